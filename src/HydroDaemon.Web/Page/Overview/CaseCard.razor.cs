using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Projection;
using HydroDaemon.Web.Page.Shared;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Overview;

/// <summary>One case at a glance: whether its plan can be trusted, and what that plan asks for.</summary>
public sealed partial class CaseCard
{
    private List<InputAge> inputs = [];

    [CascadingParameter]
    private CaseStatus Status { get; set; } = null!;

    [Inject]
    private JournalProjector Projector { get; set; } = null!;

    private DateTimeZone Zone => Status.Case.Live.TimeZone;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var ages = await Projector.ReadAsync(projection => projection.GetInputAges(Status.Case, Now), cancellation);
        inputs = [.. ages.Select(input => input.Age)];
    }

    /// <summary>Lists, for each reserve product, the first offer whose gate is still open.</summary>
    private IEnumerable<PlannedOffer> ListNextOffers(LivePlan plan)
    {
        var openOffers = plan.Offers.Where(offer => offer.Status == OfferStatus.Open && offer.GateClosure > Now);
        return openOffers.DistinctBy(offer => offer.Product);
    }

    private string DescribeAge(InputAge input)
    {
        if (input.MeasuredUntil is not { } until)
        {
            return "no values";
        }

        var direction = until > Now ? "ahead" : "behind";
        var age = $"{DurationText.Format(Now - until)} {direction}";
        return input.IsStale ? $"stale, {age}" : age;
    }
}

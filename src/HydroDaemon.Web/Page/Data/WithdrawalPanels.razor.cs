using HydroDaemon.Contracts;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Web.Page.Forms;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Data;

/// <summary>The forms that withdraw values, and the list of who decided what.</summary>
public sealed partial class WithdrawalPanels
{
    private const int MaxRows = 50;

    private static readonly List<SelectOption> ForecastOption = SelectOption.FromValues("forecasts");

    /// <summary>The case in whose zone times are shown and typed.</summary>
    private Case? firstCase;
    private List<CorrectableMessage> facts = [];
    private List<DecisionRow> decisions = [];

    [Parameter, EditorRequired]
    public required IEnumerable<string> SeriesNames { get; set; }

    [Inject]
    private JournalProjector Projector { get; set; } = null!;

    [Inject]
    private JournalLookup Lookup { get; set; } = null!;

    private DateTimeZone Zone => firstCase?.Live.TimeZone ?? DateTimeZone.Utc;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        firstCase = Projector.Catalogue.Cases is [var first, ..] ? first : null;
        facts = await Projector.ReadAsync(ListLatestFacts, cancellation);

        var entries = await Lookup.ListLatestDecisionsAsync(MaxRows, cancellation);
        decisions = entries.ConvertAll(entry => DecisionRow.Create(entry, Zone));
    }

    private List<CorrectableMessage> ListLatestFacts(JournalProjection projection) =>
        projection
            .Catalogue.Cases.SelectMany(planningCase => projection.GetCase(planningCase.Name).GetFactsInForce(Now))
            .OrderByDescending(fact => fact.Position)
            .Select(fact => fact.Message)
            .Where(message => message is not PlanOverride)
            .Take(MaxRows)
            .ToList();

    private string DescribeFact(CorrectableMessage fact) =>
        fact switch
        {
            ReservoirLevel level => $"Level of {level.Reservoir}: {level.Value:G6} {level.Unit} "
                + $"at {FormatTime(level.Time)}",
            ReserveResult result => $"Result for {result.Product}: {result.Mw:G6} MW from {FormatTime(result.Start)}",
            Outage outage => $"Outage of {outage.Machine}: {outage.AvailableMw:G6} MW left "
                + $"from {FormatTime(outage.Start)}",
            _ => "",
        };

    private string FormatTime(DateTimeOffset time) => DisplayText.FormatLocalTime(time.ToInstant(), Zone);
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Questions;
using HydroDaemon.Web.Page.Forms;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Overrides;

/// <summary>The overrides in force, and a form for each kind of override.</summary>
public sealed partial class OverridesView
{
    private List<Override> inForce = [];

    [Inject]
    private JournalProjector Projector { get; set; } = null!;

    private Instant Tomorrow => Now.PlusLocalDays(1, Zone);

    private Instant InAWeek => Now.PlusLocalDays(NodaConstants.DaysPerWeek, Zone);

    private IEnumerable<Reservoir> Lakes => Case.Portfolio.Reservoirs.Where(reservoir => !reservoir.IsIntake);

    private IEnumerable<SelectOption> LakeOptions =>
        Lakes.Select(lake => new SelectOption(lake.Name, $"{lake.Name} ({lake.Unit.Name})"));

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        inForce = await Projector.ReadAsync(projection => projection.GetOverrides(Case.Name, Now), cancellation);
    }

    private string DescribeOverride(Override active) => OverrideMessages.Describe(active, Zone);

    /// <summary>
    /// Helps to convert a shift, which is given per unit of the lake, from the more familiar price per MWh.
    /// </summary>
    private string DescribeUnit(Reservoir lake) =>
        $"In {lake.Name}, 1 per MWh is {Case.Portfolio.GetMwhPerUnit(lake.Name):#,0.##} per {lake.Unit.Name}.";
}

using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Components.Charts;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>The levels, water values, scenarios, offers and profit of a plan, beside what has been measured.</summary>
public sealed partial class PlanDetails
{
    private static readonly string[] ExportFiles =
    [
        "targets.csv",
        "water-values.csv",
        "cuts.csv",
        "release-limits.csv",
        "export.json",
    ];

    private readonly List<Chart> charts = [];
    private bool hasExports;

    /// <summary>The case that the plan belongs to. For a past plan, that is the case as it was then.</summary>
    [Parameter, EditorRequired]
    public required Case Case { get; set; }

    [CascadingParameter]
    private StoredPlan Plan { get; set; } = null!;

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    [Inject]
    private JournalProjector Projector { get; set; } = null!;

    private DateTimeZone Zone => Case.Live.TimeZone;

    private LocalDate LastDay => Zone.DateOf(Plan.Live.StageEnds[^1]);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var previous = await Plans.FindAsync(Plan.Case, Plan.Previous, cancellation);
        var shown = new NamedPlan("this plan", Plan.Live);
        var compared = previous is null ? null : new NamedPlan("the plan before", previous.Live);

        await AddLakeChartsAsync(shown, compared, cancellation);
        await AddScenarioChartsAsync(cancellation);
        charts.AddRange(OfferCharts.Create(Plan.Live, compared, Zone));
        charts.Add(ProfitDistributionChart.Create(Plan.Document.Profit, Plan.Live.ProfitPercentiles, Case.Currency));

        // The export routes always serve the latest plan.
        var state = await Plans.GetStateAsync(Plan.Case, cancellation);
        hasExports = state.Sequence == Plan.Sequence && Plan.Live.ListLakes().Count > 0;
    }

    private async Task AddLakeChartsAsync(NamedPlan shown, NamedPlan? compared, CancellationToken cancellation)
    {
        var levelCharts = new LevelCharts(shown, compared, Zone);
        var waterValueCharts = new WaterValueCharts(shown, compared, Case);
        foreach (var lake in Plan.Live.ListLakes())
        {
            var measurements = await Projector.ReadAsync(
                projection => projection.GetCase(Case.Name).GetMeasuredLevels(Case, lake.Name),
                cancellation
            );
            charts.Add(levelCharts.CreateForNextWeeks(lake, measurements));
            charts.Add(levelCharts.CreateForHorizon(lake, measurements));
            charts.Add(waterValueCharts.CreateOverTime(lake));
            charts.Add(waterValueCharts.CreateByLevel(lake, Plan.Document));
        }
    }

    private async Task AddScenarioChartsAsync(CancellationToken cancellation)
    {
        foreach (var fan in Plan.Live.Fans)
        {
            // A series may have been taken out of the case since the plan was made.
            var definition = Case.Live.FindSeries(fan.Series);
            if (definition is null)
            {
                continue;
            }

            var known = await Projector.ReadAsync(
                projection => projection.GetSeries(definition).GetKnownAt(definition, Zone, Now),
                cancellation
            );
            charts.Add(ScenarioChart.Create(Plan.Live, fan, definition.Unit, known.Measured, Zone));
        }
    }

    private string FormatMoney(double amount) => $"{DisplayText.FormatWhole(amount)} {Case.Currency}";
}

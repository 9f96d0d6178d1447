using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>What a live plan hands to short-term schedulers, as files. Values are in the case's currency, and more is better.</summary>
internal sealed class PlanExports(Case planningCase, PlanDocument plan, string planId)
{
    private readonly LivePlan live = plan.Live!.ToPlanning();

    /// <param name="time">The end of the scheduler's horizon, for the forms that hold one time only.</param>
    public IEnumerable<ReportFile> ListFiles(Instant? time) =>
        [
            ReportFile.FromBytes("targets.csv", () =>
                Csv.ToBytes(
                    ["reservoir", "unit", "time", "mean", "p10", "p50", "p90", "waterValue"],
                    live.GetLakes()
                        .SelectMany(lake =>
                            lake.Targets.Select(
                                object?[] (t) =>
                                    [lake.Name, lake.Unit, t.Time, t.Mean, t.P10, t.P50, t.P90, t.WaterValue]
                            )
                        )
                )
            ),
            ReportFile.FromBytes("water-values.csv", () =>
                Csv.ToBytes(
                    ["reservoir", "unit", "time", "level", "waterValue"],
                    Tables()
                        .SelectMany(table =>
                            table.Levels.Zip(table.WaterValues, object?[] (level, value) =>
                                [table.Reservoir, table.Unit, table.Time, level, value]
                            )
                        )
                )
            ),
            ReportFile.FromBytes("cuts.csv", () =>
                Csv.ToBytes(
                    ["time", "constant", .. live.GetLakes().Select(lake => $"slope {lake.Name}")],
                    live.Cuts.Select(
                        object?[] (cut) =>
                            [cut.Time, cut.Constant, .. live.GetLakes().Select(lake => (object)cut.Slopes[lake.Name])]
                    )
                )
            ),
            ReportFile.FromText("export.json", () => WireJson.WriteIndented(CreateDocument())),
            .. new ShopExport(live, plan.Currency).Files(time),
            .. PypsaExport.Files(planningCase, live),
        ];

    public ExportDocument CreateDocument() =>
        new(
            plan.Case,
            planId,
            live.At,
            plan.Currency,
            [
                .. live.GetLakes()
                    .Select(lake => new ExportDocument.Course(
                        lake.Name,
                        lake.Unit,
                        lake.Level,
                        [.. lake.Targets.Select(TimedTargetJson.Of)]
                    )),
            ],
            [.. Tables()],
            [.. live.Cuts.Select(TimedCutJson.Of)],
            [.. live.CutGaps.Select(EnvelopeGapJson.Of)]
        );

    private IEnumerable<ExportDocument.Table> Tables() =>
        from curve in plan.WaterValues
        join lake in live.GetLakes() on curve.Reservoir equals lake.Name
        select new ExportDocument.Table(
            lake.Name,
            lake.Unit,
            live.StageEnds[curve.Stage],
            curve.Levels,
            Array.ConvertAll(curve.Values, value => value + live.Overrides.WaterValueShiftFor(lake.Name))
        );
}

internal sealed record ExportDocument(
    string Case,
    string PlanId,
    Instant At,
    string Currency,
    IReadOnlyList<ExportDocument.Course> Reservoirs,
    IReadOnlyList<ExportDocument.Table> WaterValues,
    IReadOnlyList<TimedCutJson> Cuts,
    IReadOnlyList<EnvelopeGapJson> Envelopes
)
{
    internal sealed record Course(string Name, string Unit, double Level, IReadOnlyList<TimedTargetJson> Targets);

    internal sealed record Table(string Reservoir, string Unit, Instant Time, double[] Levels, double[] WaterValues);
}

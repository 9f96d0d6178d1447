using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Formats.Released.LivePlans;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>Writes what a live plan hands to short-term schedulers.</summary>
/// <remarks>Values are income in the case's currency, so more is better.</remarks>
internal sealed class PlanExports(Case planningCase, PlanDocument plan, string planId)
{
    private readonly LivePlan live = plan.Live!.ToPlanning();
    private readonly double? ownerShare = planningCase.Portfolio.PartialShare;

    /// <param name="time">The end of the scheduler's horizon, for the files that hold one time only.</param>
    public IEnumerable<ReportFile> ListFiles(Instant? time) =>
        [
            .. ListTables().Select(file => file.WithOwnerShare(ownerShare)),
            ReportFile.FromText("export.json", () => WireJson.WriteIndented(CreateDocument())),
            .. new ShopExport(live, plan.Currency, planningCase.Live.TimeZone, time)
            {
                OwnerShare = ownerShare,
            }.ListFiles(),
            .. new PypsaExport(planningCase, live).ListFiles(),
        ];

    public ExportDocument CreateDocument() =>
        new(
            plan.Case,
            planId,
            live.At,
            plan.Currency,
            Reservoirs: [.. live.GetLakes().Select(CreateLakeTargets)],
            WaterValues: CreateWaterValueTables(),
            Cuts: [.. live.Cuts.Select(TimedCutJson.Of)],
            Envelopes: [.. live.CutGaps.Select(EnvelopeGapJson.Of)],
            PriceResponses: [.. live.PriceResponses.Select(PriceResponseJson.Of)],
            ReleaseLimits: [.. live.ReleaseLimits.Select(ReleaseLimitJson.Of)]
        )
        {
            Schedule = plan.Schedule,
            BreakEvenPrices = plan.BreakEvenPrices,
            OwnerShare = ownerShare,
        };

    private static ExportDocument.LakeTargets CreateLakeTargets(ReservoirPlan lake) =>
        new(lake.Name, lake.Unit, lake.Level, [.. lake.Targets.Select(TimedTargetJson.Of)]);

    /// <summary>Lists the CSV files whose columns are ours. PyPSA would take a further column for a storage unit.</summary>
    private IEnumerable<ReportFile> ListTables() =>
        [
            ReportFile.FromBytes("targets.csv", CreateTargetsCsv),
            ReportFile.FromBytes("water-values.csv", CreateWaterValuesCsv),
            ReportFile.FromBytes("cuts.csv", CreateCutsCsv),
            ReportFile.FromBytes("price-responses.csv", CreatePriceResponsesCsv),
            ReportFile.FromBytes("release-limits.csv", CreateReleaseLimitsCsv),
            .. new ScheduleExport(plan).ListFiles(),
        ];

    /// <summary>The water values of the lakes, with the shifts that an operator has ordered.</summary>
    private List<ExportDocument.WaterValueTable> CreateWaterValueTables()
    {
        var lakes = live.GetLakes();
        var tables = new List<ExportDocument.WaterValueTable>();
        foreach (var curve in plan.WaterValues)
        {
            if (lakes.Find(candidate => candidate.Name == curve.Reservoir) is not { } lake)
            {
                continue;
            }

            var time = live.StageEnds[curve.Stage];
            var shift = live.Overrides.WaterValueShiftFor(lake.Name);
            var waterValues = Array.ConvertAll(curve.Values, value => value + shift);
            tables.Add(new ExportDocument.WaterValueTable(lake.Name, lake.Unit, time, curve.Levels, waterValues));
        }

        return tables;
    }

    private byte[] CreateTargetsCsv()
    {
        var rows = new List<object?[]>();
        foreach (var lake in live.GetLakes())
        {
            foreach (var target in lake.Targets)
            {
                rows.Add([
                    lake.Name,
                    lake.Unit,
                    target.Time,
                    target.Mean,
                    target.P10,
                    target.P50,
                    target.P90,
                    target.WaterValue,
                ]);
            }
        }

        return Csv.ToBytes(["reservoir", "unit", "time", "mean", "p10", "p50", "p90", "waterValue"], rows);
    }

    private byte[] CreateWaterValuesCsv()
    {
        var rows = new List<object?[]>();
        foreach (var table in CreateWaterValueTables())
        {
            foreach (var (level, waterValue) in table.Levels.Zip(table.WaterValues))
            {
                rows.Add([table.Reservoir, table.Unit, table.Time, level, waterValue]);
            }
        }

        return Csv.ToBytes(["reservoir", "unit", "time", "level", "waterValue"], rows);
    }

    private byte[] CreateCutsCsv()
    {
        var lakes = live.GetLakes();
        var rows = new List<object?[]>();
        foreach (var cut in live.Cuts)
        {
            var slopes = lakes.Select(lake => cut.Slopes[lake.Name]);
            rows.Add([cut.Time, cut.Constant, .. slopes]);
        }

        return Csv.ToBytes(["time", "constant", .. lakes.Select(lake => $"slope {lake.Name}")], rows);
    }

    private byte[] CreateReleaseLimitsCsv()
    {
        var rows = new List<object?[]>();
        foreach (var lake in live.GetLakes())
        {
            foreach (var limit in live.ReleaseLimits.Where(limit => limit.Reservoir == lake.Name))
            {
                var kind = DisplayText.GetWireName(limit.Kind.ToJson());
                var mustReach = limit.MustReach ? "true" : "false";
                rows.Add([lake.Name, lake.Unit, limit.Time, kind, limit.Level, limit.Limit, mustReach, limit.From]);
            }
        }

        return Csv.ToBytes(["reservoir", "unit", "time", "kind", "level", "limit", "mustReach", "from"], rows);
    }

    private byte[] CreatePriceResponsesCsv()
    {
        var lakes = live.GetLakes();
        var rows = new List<object?[]>();
        foreach (var response in live.PriceResponses)
        {
            var slopeChanges = lakes.Select(lake => response.SlopeChanges[lake.Name]);
            rows.Add([response.Time, response.Series, response.ExpectedPrice, .. slopeChanges]);
        }

        var lakeHeaders = lakes.Select(lake => $"slopeChange {lake.Name}");
        return Csv.ToBytes(["time", "series", "expectedPrice", .. lakeHeaders], rows);
    }
}

using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using NodaTime;

namespace HydroDaemon.Files.Exports;

/// <summary>Writes the time series of one PyPSA <c>StorageUnit</c> for each lake.</summary>
/// <remarks>
/// A storage unit counts water as the MWh that it yields on its whole way down. Snapshots are hours, named by their
/// start in UTC.
/// </remarks>
internal sealed class PypsaExport(Case planningCase, LivePlan plan)
{
    public IEnumerable<ReportFile> ListFiles() =>
        [
            ReportFile.FromBytes("storage_units-marginal_cost.csv", () => CreateCsv(GetMarginalCost)),
            ReportFile.FromBytes("storage_units-state_of_charge_set.csv", () => CreateCsv(FindStateOfCharge)),
        ];

    private static double? GetMarginalCost(PypsaStorage unit, Interval snapshot) =>
        unit.Lake.TargetAt(snapshot.End).WaterValue / unit.EnergyEquivalent;

    /// <summary>The MWh to hold at the end of a snapshot. Between targets it is null, which leaves it free.</summary>
    private static double? FindStateOfCharge(PypsaStorage unit, Interval snapshot)
    {
        var target = unit.Lake.Targets.FirstOrDefault(target => target.Time == snapshot.End);
        return target?.Mean * unit.EnergyEquivalent;
    }

    private byte[] CreateCsv(Func<PypsaStorage, Interval, double?> getValue)
    {
        var units = ListStorageUnits();
        var rows = new List<object?[]>();
        foreach (var snapshot in ListSnapshots())
        {
            var values = units.Select(unit => getValue(unit, snapshot));
            rows.Add([$"{snapshot.Start:uuuu-MM-dd HH:mm:ss}", .. values]);
        }

        return Csv.ToBytes(["snapshot", .. units.Select(unit => unit.Lake.Name)], rows);
    }

    private List<PypsaStorage> ListStorageUnits()
    {
        var portfolio = planningCase.Portfolio;
        var energyEquivalents = portfolio.ComputeEnergyEquivalents();
        var units = new List<PypsaStorage>();
        foreach (var index in portfolio.Lakes)
        {
            // The case may have changed since the plan was made, so a lake may be new or have another unit.
            var reservoir = portfolio.Reservoirs[index];
            var lake = plan.Reservoirs.FirstOrDefault(candidate => candidate.Name == reservoir.Name);
            if (lake is not null && lake.Unit == reservoir.Unit.Name)
            {
                units.Add(new PypsaStorage(lake, energyEquivalents[index]));
            }
        }

        return units;
    }

    /// <summary>The hours for which the plan has daily targets.</summary>
    private IEnumerable<Interval> ListSnapshots()
    {
        var zone = planningCase.Live.TimeZone;
        var lastDay = CalendarStep.Day.PeriodsFrom(plan.At, zone).ElementAt(Timetable.DailyTargetDays - 1);
        var end = Instant.Min(plan.StageEnds[^1], lastDay.End);
        return CalendarStep.Hour.PeriodsOverlapping(new Interval(plan.At, end), zone);
    }

    /// <param name="EnergyEquivalent">The MWh that one unit of the lake's water yields.</param>
    private sealed record PypsaStorage(ReservoirPlan Lake, double EnergyEquivalent);
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>Sums a run of booked days up into an <see cref="Account"/>.</summary>
/// <param name="portfolio">With the end values at which the water left is counted.</param>
/// <param name="levelTolerance">How far a level may lie outside its band, as a share of the reservoir.</param>
internal sealed class AccountBuilder(Portfolio portfolio, double levelTolerance)
{
    private readonly FlowLayout layout = new(portfolio);
    private readonly double[] mwhPerUnit = portfolio.ComputeEnergyEquivalents();

    /// <summary>Sums up a whole back-test, or one of its years.</summary>
    /// <param name="dayBefore">
    /// The day before the first, whose water is deducted so that the years add up to the whole. It is null at the start
    /// of the back-test, whose water every strategy gets for free.
    /// </param>
    /// <param name="boundGap">
    /// For perfect foresight, the money by which its proven bound exceeds its schedule. It counts as profit, so that no
    /// strategy can beat the benchmark. For other strategies it is 0.
    /// </param>
    /// <param name="benchmark">The account of perfect foresight for the same days, or null when building that.</param>
    public Account SumUp(IReadOnlyList<BookedDay> days, BookedDay? dayBefore, double boundGap, Account? benchmark)
    {
        var energyRevenue = days.Sum(day => day.EnergyRevenue);
        var reserveRevenue = days.Sum(day => day.ReserveRevenue);
        var charges = days.Sum(day => day.Charges);
        var startWaterValue = dayBefore is null ? 0 : ValueOfWaterAfter(dayBefore);
        var waterValueChange = ValueOfWaterAfter(days[^1]) - startWaterValue;
        var profit = energyRevenue + reserveRevenue - charges + waterValueChange + boundGap;
        var benchmarkProfit = benchmark?.Profit ?? profit;
        var producedMwh = days.Sum(TurbineOutputMwh);
        return new Account
        {
            From = days[0].Date,
            To = days[^1].Date.PlusDays(1),
            Profit = profit,
            ShareOfPerfectForesight = benchmarkProfit > 0 ? profit / benchmarkProfit : null,
            EnergyRevenue = energyRevenue,
            ReserveRevenue = reserveRevenue,
            Charges = charges,
            EndWaterValue = waterValueChange,
            BoundGap = boundGap,
            ProducedMwh = producedMwh,
            AchievedPrice = ComputeAchievedPrice(days, producedMwh),
            SpillMwh = ComputeSpillMwh(days),
            ShortfallHours = days.Sum(day => day.ShortfallHours),
            LimitsBroken = MergeBrokenLimits(days),
            ShareInBand = ComputeShareInBand(days),
            ShareInBandByLake = ComputeShareInBandByLake(days),
            TargetMove = days.Average(day => day.Instructions.TargetMove),
            PlanCount = days.Count(day => day.Instructions.WasReplanned),
        };
    }

    private static List<LimitRecord> MergeBrokenLimits(IReadOnlyList<BookedDay> days)
    {
        var merged = new List<LimitRecord>();
        foreach (var records in days.SelectMany(day => day.BrokenLimits).GroupBy(record => record.Limit))
        {
            var hours = records.Sum(record => record.Hours);
            var maxViolation = records.Max(record => record.MaxViolation);
            merged.Add(new LimitRecord(records.Key, hours, maxViolation, records.First().Unit));
        }

        return merged;
    }

    /// <summary>Values the water in each reservoir, and that on its way there, at the reservoir's end value.</summary>
    private double ValueOfWaterAfter(BookedDay day)
    {
        var value = 0.0;
        foreach (var (index, reservoir) in portfolio.Reservoirs.Index())
        {
            var inTransit = day.WaterInTransit.Where(water => water.Reservoir == index).Sum(water => water.Amount);
            value += reservoir.ValueOfWaterLeft(day.Levels[index] + inTransit);
        }

        return value;
    }

    private double? ComputeAchievedPrice(IReadOnlyList<BookedDay> days, double producedMwh)
    {
        var hasMarket = portfolio.Zones.Any(zone => zone.Price is not null);
        return hasMarket && producedMwh > Bookkeeper.Tolerance ? days.Sum(day => day.MarketValue) / producedMwh : null;
    }

    private double ComputeSpillMwh(IReadOnlyList<BookedDay> days)
    {
        var spillMwh = 0.0;
        for (var reservoir = 0; reservoir < portfolio.Reservoirs.Count; reservoir++)
        {
            var spillEntry = layout.SpillEntry(reservoir);
            spillMwh += MwhLostPerUnitSpilled(reservoir) * days.Sum(day => day.Flows[spillEntry]);
        }

        return spillMwh;
    }

    /// <summary>Water that spills into another reservoir keeps the energy that it can still yield from there.</summary>
    private double MwhLostPerUnitSpilled(int index)
    {
        var reservoir = portfolio.Reservoirs[index];
        var mwhKept = 0.0;
        if (reservoir.SpillTo is { } below)
        {
            mwhKept = mwhPerUnit[below] * reservoir.Unit.ConversionFactorTo(portfolio.Reservoirs[below].Unit);
        }

        return Math.Max(0, mwhPerUnit[index] - mwhKept);
    }

    private double? ComputeShareInBand(IReadOnlyList<BookedDay> days)
    {
        var daysWithTargets = days.Where(day => day.Instructions.Targets is not null).ToList();
        if (daysWithTargets.Count == 0)
        {
            return null;
        }

        // A basin that cycles daily may be anywhere at midnight. It counts only if the portfolio has no other lake.
        var lakes = portfolio.Lakes.Where(lake => !portfolio.CyclesDaily(lake)).ToList();
        if (lakes.Count == 0)
        {
            lakes = [.. portfolio.Lakes];
        }

        var daysInBand = daysWithTargets.Count(day =>
            lakes.TrueForAll(lake => EndsInBand(day, lake, CapacityOf(lake)))
        );
        return (double)daysInBand / daysWithTargets.Count;
    }

    private Dictionary<string, double>? ComputeShareInBandByLake(IReadOnlyList<BookedDay> days)
    {
        var daysWithTargets = days.Where(day => day.Instructions.Targets is not null).ToList();
        if (daysWithTargets.Count == 0)
        {
            return null;
        }

        var shares = new Dictionary<string, double>();
        foreach (var lake in portfolio.Lakes)
        {
            // A share of its capacity would excuse any band of a large lake that hardly moves.
            var usedRange = days.Max(day => day.Levels[lake]) - days.Min(day => day.Levels[lake]);
            var daysInBand = daysWithTargets.Count(day => EndsInBand(day, lake, usedRange));
            shares.Add(portfolio.Reservoirs[lake].Name, (double)daysInBand / daysWithTargets.Count);
        }

        return shares;
    }

    private double TurbineOutputMwh(BookedDay day) =>
        Enumerable.Range(0, portfolio.Turbines.Count).Sum(turbine => day.Flows[FlowLayout.TurbineEntry(turbine)]);

    /// <summary>A max that comes from a series has no known greatest value, so such a lake gets no allowance.</summary>
    private double CapacityOf(int lake) => portfolio.Reservoirs[lake].MaxLevel.MaxValue ?? 0;

    /// <param name="size">The amount of water of which the tolerance is a share.</param>
    private bool EndsInBand(BookedDay day, int lake, double size)
    {
        var target = day.Instructions.Targets![lake];
        var level = day.Levels[lake];
        var distanceOutsideBand = Math.Max(target.P10 - level, level - target.P90);

        return distanceOutsideBand <= Bookkeeper.Tolerance + (levelTolerance * size);
    }
}

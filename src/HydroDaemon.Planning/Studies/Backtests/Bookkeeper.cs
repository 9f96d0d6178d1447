using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>Counts the money of every strategy in a back-test by the same rules.</summary>
/// <param name="portfolio">With the end values at which the water left is counted.</param>
/// <param name="maxPricePerMwh">What a MWh of a broken limit is charged, so that breaking it never pays.</param>
/// <param name="shortfallFactor">An hour in which reserve falls short costs this multiple of the hour's pay.</param>
internal sealed class Bookkeeper(Portfolio portfolio, LiveHorizon live, double maxPricePerMwh, double shortfallFactor)
{
    /// <summary>An amount of energy or water up to this is the solver's rounding, and counts as none.</summary>
    public const double Tolerance = SoftLimit.Tolerance;

    private readonly FlowLayout layout = new(portfolio);
    private readonly double[] mwhPerUnit = portfolio.ComputeEnergyEquivalents();
    private readonly AccountBuilder accountBuilder = new(portfolio, live.Replan.LevelTolerance);

    /// <param name="dayBefore">Null on the first day.</param>
    public BookedDay BookDay(ScheduledDay day, SchedulerInstructions instructions, BookedDay? dayBefore)
    {
        var flows = SumHourlyFlows(day);
        var reserve = SettleReserve(day);

        var charges = reserve.ShortfallCharges;
        var brokenLimits = new List<LimitRecord>();
        foreach (var limit in layout.SoftLimits.Where(limit => flows[limit.Entry] > Tolerance))
        {
            var violation = RecordViolation(limit, day);
            brokenLimits.Add(violation);

            var chargePerUnit = maxPricePerMwh * (limit.Reservoir is { } reservoir ? mwhPerUnit[reservoir] : 1);
            charges += limit.Price is { } price
                ? price * flows[limit.Entry]
                : chargePerUnit * ChargeableAmount(limit, flows[limit.Entry], violation, dayBefore);
        }

        // All days are kept until the end, so the parts of the instructions that no report needs are dropped.
        var reportedInstructions = instructions with { CutSets = [], Awards = [] };
        return new BookedDay(
            day.Stage.Blocks[0].Date,
            reportedInstructions,
            flows,
            day.Levels,
            EnergyRevenue: day.Cash - reserve.Revenue,
            reserve.Revenue,
            charges,
            ComputeMarketValue(day),
            reserve.MeanMw,
            reserve.ShortfallHours,
            brokenLimits,
            day.WaterInTransit
        );
    }

    /// <summary>Sums up a strategy's days, in total and by years that run from the first day's anniversaries.</summary>
    /// <param name="boundGap">What is added to the profit of perfect foresight to reach its bound; else 0.</param>
    /// <param name="benchmark">The account of perfect foresight, or null when closing that one.</param>
    public StrategyAccount CloseAccount(
        string name,
        IReadOnlyList<BookedDay> days,
        double boundGap,
        StrategyAccount? benchmark
    )
    {
        var years = new List<Account>();
        BookedDay? lastDayOfYearBefore = null;
        foreach (var year in days.GroupBy(day => Period.Between(days[0].Date, day.Date, PeriodUnits.Years).Years))
        {
            var daysOfYear = year.ToList();
            var boundGapOfYear = boundGap * daysOfYear.Count / days.Count;
            var benchmarkYear = benchmark?.Years[years.Count];
            years.Add(accountBuilder.SumUp(daysOfYear, lastDayOfYearBefore, boundGapOfYear, benchmarkYear));
            lastDayOfYearBefore = daysOfYear[^1];
        }

        var total = accountBuilder.SumUp(days, dayBefore: null, boundGap, benchmark);
        return new StrategyAccount(name, total, years);
    }

    private static LimitRecord RecordViolation(SoftLimit limit, ScheduledDay day)
    {
        var hours = day.HourlyFlows.Count(flows => flows[limit.Entry] > Tolerance);
        var maxViolation = day.HourlyFlows.Max(flows => flows[limit.Entry]);
        if (limit is { IsPriced: true, IsOnLevel: true })
        {
            // The flows hold the depth times the share of a day.
            maxViolation *= NodaConstants.HoursPerDay;
        }

        return new LimitRecord(limit.Description, hours, maxViolation, limit.Unit);
    }

    /// <summary>The part of a day's violation that is charged by its energy, in the limit's unit.</summary>
    private static double ChargeableAmount(
        SoftLimit limit,
        double sumOverHours,
        LimitRecord today,
        BookedDay? dayBefore
    )
    {
        // Reserve that falls short is charged by its pay instead.
        if (limit.IsOnReserve)
        {
            return 0;
        }

        // A level that stays out of bounds is the same water every hour, so only its deepening is charged.
        if (limit.IsOnLevel)
        {
            var yesterday = dayBefore?.BrokenLimits.FirstOrDefault(broken => broken.Limit == limit.Description);
            var alreadyCharged = yesterday?.MaxViolation ?? 0;
            return Math.Max(0, today.MaxViolation - alreadyCharged);
        }

        return sumOverHours;
    }

    private double[] SumHourlyFlows(ScheduledDay day)
    {
        var sums = new double[layout.Width];
        foreach (var flows in day.HourlyFlows)
        {
            for (var entry = 0; entry < sums.Length; entry++)
            {
                sums[entry] += flows[entry];
            }
        }

        return sums;
    }

    /// <summary>Values the turbines' output at their zones' prices. A zone without a market adds nothing.</summary>
    private double ComputeMarketValue(ScheduledDay day)
    {
        var valueOfDay = 0.0;
        foreach (var (hour, flows) in day.HourlyFlows.Index())
        {
            var context = new BlockContext(0, hour, day.Stage.Blocks[hour].Date, day.Stage.Nodes[0]);
            var valueOfHour = 0.0;
            foreach (var (index, turbine) in portfolio.Turbines.Index())
            {
                var price = portfolio.Zones[turbine.Zone].Price?.ValueAt(context) ?? 0;
                valueOfHour += flows[FlowLayout.TurbineEntry(index)] * price;
            }

            valueOfDay += valueOfHour;
        }

        return valueOfDay;
    }

    private ReserveSettlement SettleReserve(ScheduledDay day)
    {
        var revenue = 0.0;
        var charges = 0.0;
        var shortfallHours = 0;
        var meanMw = new double[portfolio.Reserves.Count];
        foreach (var (block, flows) in day.Stage.Blocks.Zip(day.HourlyFlows))
        {
            var hasShortfall = false;
            foreach (var (product, held) in block.HeldReserves.Where(reserve => reserve.Value.Mw > 0))
            {
                var pay = held.Mw * held.Price!.Value * block.Hours;
                revenue += pay;
                meanMw[product] += held.Mw * block.Hours / day.Stage.Hours;
                if (FallsShort(product, flows))
                {
                    charges += shortfallFactor * Math.Abs(pay);
                    hasShortfall = true;
                }
            }

            if (hasShortfall)
            {
                shortfallHours++;
            }
        }

        return new ReserveSettlement(revenue, charges, shortfallHours, meanMw);
    }

    /// <summary>Whether a product's pool, or one of its turbines, fails to hold it in an hour.</summary>
    private bool FallsShort(int product, double[] flows)
    {
        if (portfolio.HasPooledReserve && flows[layout.ViolationEntry(LimitKind.Delivery, product)] > Tolerance)
        {
            return true;
        }

        var turbines = portfolio.Reserves[product].Turbines;
        return turbines.Any(turbine => flows[layout.ViolationEntry(LimitKind.Reserve, turbine)] > Tolerance);
    }

    /// <summary>This is what a day's reserve earned, and what its shortfalls cost.</summary>
    /// <param name="MeanMw">By product.</param>
    private sealed record ReserveSettlement(
        double Revenue,
        double ShortfallCharges,
        int ShortfallHours,
        double[] MeanMw
    );
}

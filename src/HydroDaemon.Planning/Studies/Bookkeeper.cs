using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>Counts the money of every strategy alike.</summary>
/// <param name="portfolio">With the values at which the water left is counted.</param>
/// <param name="dearestMwh">What a MWh of a broken limit is charged, so that breaking it never pays.</param>
/// <param name="shortfallFactor">An hour in which reserve falls short costs this multiple of the hour's pay.</param>
internal sealed class Bookkeeper(Portfolio portfolio, LiveHorizon live, double dearestMwh, double shortfallFactor)
{
    private const double Rounding = 1e-5;

    private readonly FlowLayout ledger = new(portfolio);
    private readonly double[] mwhPerUnit = portfolio.ComputeEnergyEquivalents();

    /// <param name="before">The day before, unless this is the first.</param>
    public BookedDay BookDay(ScheduledDay day, SchedulerInstructions orders, BookedDay? before)
    {
        var (flows, reserveMw) = (new double[ledger.Width], new double[portfolio.Reserves.Count]);
        double pay = 0,
            charges = 0,
            marketValue = 0;
        var shortfallHours = 0;
        foreach (var (h, hour) in day.HourlyFlows.Index())
        {
            var block = day.Stage.Blocks[h];
            var at = new BlockContext(0, h, block.Date, day.Stage.Nodes[0]);
            flows = [.. flows.Zip(hour, (sum, amount) => sum + amount)];
            marketValue += portfolio
                .Turbines.Select((turbine, i) => hour[i] * (portfolio.Zones[turbine.Zone].Price?.ValueAt(at) ?? 0))
                .Sum();
            var isShort = false;
            foreach (var (p, held) in block.HeldReserves.Where(held => held.Value.Mw > 0))
            {
                var (paid, fails) = (held.Mw * held.Price!.Value * block.Hours, Shortfall(hour, p));
                (pay, charges, isShort) = (
                    pay + paid,
                    charges + (fails ? shortfallFactor * Math.Abs(paid) : 0),
                    isShort || fails
                );
                reserveMw[p] += held.Mw * block.Hours / day.Stage.Hours;
            }

            shortfallHours += isShort ? 1 : 0;
        }

        var broken = new List<LimitRecord>();
        foreach (var limit in ledger.SoftLimits.Where(limit => flows[limit.Entry] > Rounding))
        {
            var most = day.HourlyFlows.Max(hour => hour[limit.Entry]);
            broken.Add(
                new LimitRecord(
                    limit.Description,
                    day.HourlyFlows.Count(hour => hour[limit.Entry] > Rounding),
                    most,
                    limit.Unit
                )
            );

            // A level that stays out of bounds is the same water every hour, so only its deepening is charged.
            charges +=
                dearestMwh
                * (limit.Reservoir is { } reservoir ? mwhPerUnit[reservoir] : 1)
                * limit.Kind switch
                {
                    LimitKind.Reserve or LimitKind.Delivery => 0,
                    LimitKind.MinLevel or LimitKind.FloodRoom => Math.Max(
                        0,
                        most
                            - (
                                before?.BrokenLimits.FirstOrDefault(one => one.Limit == limit.Description)?.MaxViolation
                                ?? 0
                            )
                    ),
                    _ => flows[limit.Entry],
                };
        }

        // Of the orders, only what the report needs is kept.
        return new BookedDay(
            day.Stage.Blocks[0].Date,
            orders with
            {
                CutSets = [],
                Awards = [],
            },
            flows,
            day.Levels,
            day.Cash - pay,
            pay,
            charges,
            marketValue,
            reserveMw,
            shortfallHours,
            broken,
            day.WaterInTransit
        );
    }

    /// <summary>Years run from the anniversaries of the first day.</summary>
    /// <param name="best">The account of perfect foresight, unless this is it.</param>
    public StrategyAccount CloseAccount(
        string name,
        IReadOnlyList<BookedDay> days,
        double unproven,
        StrategyAccount? best
    )
    {
        var years = days.GroupBy(day => Period.Between(days[0].Date, day.Date, PeriodUnits.Years).Years)
            .Select(year => year.ToList())
            .ToList();
        return new StrategyAccount(
            name,
            Sum(days, null, unproven, best),
            [
                .. years.Select(
                    (year, y) =>
                        Sum(year, y == 0 ? null : years[y - 1][^1], unproven * year.Count / days.Count, best?.Years[y])
                ),
            ]
        );
    }

    private bool Shortfall(double[] hour, int product) =>
        (portfolio.HasPooledReserve && hour[ledger.ViolationEntry(LimitKind.Delivery, product)] > Rounding)
        || portfolio
            .Reserves[product]
            .Turbines.Any(turbine => hour[ledger.ViolationEntry(LimitKind.Reserve, turbine)] > Rounding);

    private Account Sum(IReadOnlyList<BookedDay> days, BookedDay? before, double unproven, Account? best)
    {
        var (energy, reserve, charges) = (
            days.Sum(day => day.EnergyRevenue),
            days.Sum(day => day.ReserveRevenue),
            days.Sum(day => day.Charges)
        );
        var (water, produced) = (
            Worth(days[^1]) - Worth(before),
            days.Sum(day => day.Flows.Take(portfolio.Turbines.Count).Sum())
        );
        var profit = energy + reserve - charges + water + unproven;
        return new Account
        {
            From = days[0].Date,
            To = days[^1].Date.PlusDays(1),
            Profit = profit,
            Share = (best?.Profit ?? profit) is var whole and > 0 ? profit / whole : null,
            EnergyRevenue = energy,
            ReserveRevenue = reserve,
            Charges = charges,
            EndWaterValue = water,
            BoundGap = unproven,
            ProducedMwh = produced,
            AchievedPrice =
                produced > Rounding && portfolio.Zones.Any(zone => zone.Price is not null)
                    ? days.Sum(day => day.MarketValue) / produced
                    : null,
            SpillMwh = portfolio
                .Reservoirs.Select(
                    (reservoir, r) => LostPerUnit(reservoir, r) * days.Sum(day => day.Flows[ledger.SpillEntry(r)])
                )
                .Sum(),
            ShortfallHours = days.Sum(day => day.ShortfallHours),
            LimitsBroken =
            [
                .. days.SelectMany(day => day.BrokenLimits)
                    .GroupBy(limit => limit.Limit)
                    .Select(limit =>
                        limit.First() with
                        {
                            Hours = limit.Sum(one => one.Hours),
                            MaxViolation = limit.Max(one => one.MaxViolation),
                        }
                    ),
            ],
            ShareInBand = days.Average(day =>
                day.Instructions.Targets is null ? null : (double?)(IsInBand(day) ? 1 : 0)
            ),
            TargetMove = days.Average(day => day.Instructions.TargetMove),
            Plans = days.Count(day => day.Instructions.WasReplanned),
        };
    }

    private double Worth(BookedDay? day) =>
        day is null
            ? 0
            : portfolio
                .Reservoirs.Select(
                    (lake, r) =>
                        (lake.EndValue ?? 0)
                        * (
                            day.Levels[r]
                            + day.WaterInTransit.Where(parcel => parcel.Reservoir == r).Sum(parcel => parcel.Amount)
                        )
                )
                .Sum();

    private double LostPerUnit(Reservoir reservoir, int r) =>
        Math.Max(
            0,
            mwhPerUnit[r]
                - (
                    reservoir.SpillTo is { } below
                        ? mwhPerUnit[below] * reservoir.Unit.ConversionFactorTo(portfolio.Reservoirs[below].Unit)
                        : 0
                )
        );

    private bool IsInBand(BookedDay day) =>
        portfolio
            .Lakes.Where(lake => !portfolio.CyclesDaily(lake) || portfolio.Lakes.All(portfolio.CyclesDaily))
            .All(lake =>
                Math.Max(
                    day.Instructions.Targets![lake].P10 - day.Levels[lake],
                    day.Levels[lake] - day.Instructions.Targets[lake].P90
                )
                <= Rounding + (live.Replan.LevelTolerance * (portfolio.Reservoirs[lake].Max.MaxValue ?? 0))
            );
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Valuation;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Valuation;

public class StrategyTests
{
    private const string Storage = """
        horizon: {timeZone: Europe/Zurich, step: day, stages: 2, chronological: true}
        scenarios: {paths: 200, graph: k-means, nodes: 8}
        fuels: {gas: {price: 10, co2PerMwh: 0.2}}
        co2Price: 10
        reservoirs: {lake: {max: 60, initial: 20, endMin: 20, endValue: 0, maxSpill: 0}}
        turbines: {unit: {from: lake, maxMw: 20}}
        pumps: {pump: {to: lake, maxMw: 20, efficiency: 0.75}}
        zones: {market: {price: spot}}
        series: {spot: {kind: price, unit: EUR/MWh}, wind: {kind: wind, unit: MW}}

        """;

    private const string Park = "renewables: {park: {availableMw: wind, cost: 3}}\n";

    private static readonly ParallelOptions Threads = new();
    private static readonly Strategy[] All = Enum.GetValues<Strategy>();

    public static TheoryData<string> Plants =>
        [
            Storage,
            Storage
                .Replace(
                    "maxMw: 20}",
                    "maxMw: 20, fuel: gas, fuelPerMwh: 1.1, commitment: {minMw: 10, fuelPerHour: 2}}"
                )
                .Replace("0.75", "1.25, commitment: {minMw: 12, costPerHour: 9}"),
            Storage
                .Replace("maxMw: 20}", "maxMw: 20, commitment: {minMw: 10, startCost: 80}}")
                .Replace("0.75", "0.75, commitment: {minMw: 20, startCost: 50}"),
            Storage.Replace("price: spot", "price: spot, gridFee: 8").Replace("0.75", "1") + Park,
            Storage.Replace("price: spot", "price: spot, maxSellMw: 30, maxBuyMw: 10").Replace("0.75", "1") + Park,
        ];

    // Wind in steps of 10 MW keeps the best schedule on the grid.
    [Theory]
    [MemberData(nameof(Plants))]
    public void Perfect_foresight_equals_the_milp_over_a_change_of_the_clocks(string text) =>
        Assert.All(Enumerable.Range(0, 4), seed =>
        {
            var (exact, found) = Compare(text, seed);
            Assert.Equal(exact, found, 1e-4 * Math.Abs(exact));
        });

    // Costs of change make even loads worth while, which need not lie on the grid.
    [Fact]
    public void With_costs_of_changing_load_it_comes_close_from_below() => Assert.All(Enumerable.Range(0, 3), seed =>
        {
            var (exact, found) = Compare(
                Storage
                    .Replace("maxMw: 20}", "maxMw: 20, commitment: {changeCost: 4}}")
                    .Replace("0.75", "0.75, commitment: {changeCost: 3}"),
                seed
            );
            Assert.InRange(found, 0.98 * exact, exact + 1e-6);
        });

    [Theory]
    [InlineData("")]
    [InlineData(Park + "investment: {support: {kind: premium, tariff: 90, flexibilityPremium: 15}}")]
    [InlineData(
        "reserves: {up: {direction: up, turbines: [unit], period: 4h, price: 3, sustainHours: 1}, "
            + "down: {direction: down, pumps: [pump], period: 4h, price: 2}}"
    )]
    public void No_strategy_beats_perfect_foresight_on_any_path_and_looking_ahead_pays(string more)
    {
        var file = Synthetic.File(Storage.Replace("max: 60", "max: 400") + more);
        var calendar = new HourCalendar(Between("2025-10-01", "2025-11-12"), Zurich);
        var all = new Appraiser(calendar, 30, new SolveOptions()).ValueByStrategies(
            file.Case,
            Known(file, "2025-10-01"),
            All
        );
        Assert.All(all, one =>
            Assert.All(one.ByPath.Zip(all[0].ByPath), path => Assert.InRange(path.First, 0, path.Second + 1e-3))
        );
        Assert.True(
            all[1].Figures.Mean < all[2].Figures.Mean
                && all[2].Figures.Mean < all[3].Figures.Mean
                && all[3].Figures.Mean < all[0].Figures.Mean
        );
    }

    // 20 MW at 10 in the night store 15 MWh, sold at 90 at noon. The evening's 200 is off peak, and only the simple rule misses it.
    // To sell at 300 on the next morning, before any cheap hour, takes more than the 20 MWh that must be there in the evening.
    [Fact]
    public void The_rules_differ_as_derived()
    {
        var prices = Enumerable
            .Range(0, 48)
            .Select(hour =>
                hour switch
                {
                    3 => 10,
                    12 => 90,
                    21 => 200,
                    24 or 25 => 300,
                    _ => 60.0,
                }
            )
            .ToArray();
        var takings = Run(
            Storage,
            [Strategy.PerfectForesight, Strategy.SimpleRule, Strategy.DayByDay],
            "2025-06-02",
            prices,
            new double[48]
        );

        // Any other MWh in store costs 60 / 0.75 = 80.
        const double Night = (15 * 80) - 200,
            Noon = 20 * (90 - 80),
            Evening = 20 * (200 - 80),
            Morning = 20 * (300 - 80);
        double[] derived = [Night + Noon + Evening + (2 * Morning), Night + Noon, Night + Noon + Evening + Morning];
        Assert.Equal(derived, takings.Select(one => Math.Round(one.Return, 6)));
    }

    // At one price the machines rest. Up needs 20 MWh in store, and down room for 15: 48 hours of 20 MW at 3 and at 2, unless the lake cannot sustain it.
    [Theory]
    [InlineData(1, 4800)]
    [InlineData(4, 0)]
    public void Reserve_is_held_where_the_storage_can_sustain_it(int hours, double pay) =>
        Assert.Equal(
            pay,
            Run(
                Storage.Replace("max: 60", "max: 55")
                    + $"reserves:\n  up: {{direction: up, turbines: [unit], period: 4h, price: 3, sustainHours: {hours}}}\n"
                    + $"  down: {{direction: down, pumps: [pump], period: 4h, price: 2, sustainHours: {hours}}}",
                [Strategy.PerfectForesight],
                "2025-06-02",
                [.. Enumerable.Repeat(50.0, 48)],
                new double[48]
            )[0].Return,
            6
        );

    // 10 MW on the last day of May, at 40 but for one hour at −200, so their market value is 30. On 1 June the price is 70.
    // The premium is 90 − 30 + 5, which does not keep the park running in that hour. The tariff does.
    [Theory]
    [InlineData("tariff", 480 * (90 - 3))]
    [InlineData("premium", (230 * (40 + 65 - 3)) + (240 * (70 + 65 - 3)))]
    public void Wind_earns_its_tariff_or_the_price_and_the_premium_of_the_month_before(string kind, double money) =>
        Assert.Equal(
            money,
            Run(
                Storage + Park + $"investment: {{support: {{kind: {kind}, tariff: 90, managementPremium: 5}}}}",
                [Strategy.PerfectForesight],
                "2025-05-31",
                [
                    .. Enumerable
                        .Range(0, 48)
                        .Select(hour =>
                            hour == 5 ? -200
                            : hour < 24 ? 40.0
                            : 70
                        ),
                ],
                [.. Enumerable.Repeat(10.0, 48)],
                storage: false
            )[0].Return,
            3
        );

    private static CashFlows[] Run(
        string text,
        Strategy[] strategies,
        string day,
        double[] prices,
        double[] wind,
        bool storage = true
    )
    {
        var planningCase = Synthetic.File(text).Case;
        var plant = new StoragePlant(
            storage
                ? planningCase.Portfolio
                : planningCase.Portfolio with
                {
                    Reservoirs = [],
                    Turbines = [],
                    Pumps = [],
                }
        );
        var calendar = new HourCalendar(new Interval(At(day), At(day) + Duration.FromHours(prices.Length)), Zurich);
        return
        [
            .. new Dispatcher(plant, planningCase.Investment.Support, calendar, null, Threads)
                .Run(strategies, 1, _ => new Dictionary<string, double[]> { ["spot"] = prices, ["wind"] = wind })
                .Select(paths => paths[0]),
        ];
    }

    private static (double Exact, double Found) Compare(string text, int seed)
    {
        var random = new Random(seed);
        double[] prices =
        [
            .. Enumerable.Range(0, 49).Select(hour => 30 + (40 * Math.Sin(hour / 3.0)) + random.Next(-20, 20)),
        ];
        double[] wind = [.. prices.Select(_ => 10.0 * random.Next(5))];
        var stage = new Stage(
            [.. prices.Select(_ => new Block(1, default))],
            1,
            [new Dictionary<string, double[]> { ["spot"] = prices, ["wind"] = wind }],
            [
                [new Branch(0, 1)],
            ]
        );
        var planningCase = Synthetic.File(text).Case;
        var problem = new Problem(planningCase.Portfolio, new ScenarioGraph([stage]), planningCase.Risk, [])
        {
            Chronological = true,
        };
        return (
            SolverChoice.Extensive.Solve(problem, new SolveOptions(Gap: 1e-7))!.Objective,
            Run(text, [Strategy.PerfectForesight], "2025-10-25", prices, wind)[0].Return
        );
    }
}

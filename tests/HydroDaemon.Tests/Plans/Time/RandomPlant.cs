using HydroDaemon.Tests.Solvers;
using NodaTime;

namespace HydroDaemon.Tests.Plans.Time;

/// <summary>Draws a plant without uncertainty, its horizon, and a week of prices whose days all differ.</summary>
internal sealed class RandomPlant
{
    public const int KindCount = 5;

    // The basin holds from two hours to a season of its turbine's full load.
    private const double MinStorageHours = 2;
    private const double MaxStorageHours = 2000;

    // The turbine that the basin feeds has 100 MW at 1 kWh/m³.
    private const double Hm3PerFullLoadHour = 0.1;

    // Horizons from these days meet a clock change in the near term or after it, or none.
    private static readonly LocalDate[] FirstDays =
    [
        new(2025, 3, 3),
        new(2025, 3, 20),
        new(2025, 6, 9),
        new(2025, 10, 15),
    ];

    private readonly int kind;
    private readonly string horizon;
    private readonly double basinHm3;
    private readonly double initialHm3;
    private readonly int inflowM3s;
    private readonly int lakeHm3;
    private readonly int endPrice;
    private readonly LocalDateTime start;
    private readonly double[] priceByHourOfWeek;

    public RandomPlant(int seed)
    {
        var draws = new RandomDraws(seed);
        kind = seed % KindCount;
        priceByHourOfWeek = [.. Enumerable.Range(0, NodaConstants.DaysPerWeek).SelectMany(_ => DrawDay(draws))];

        var steps = draws.OneOf("step: week, stages: 5", "step: month, stages: 2");
        horizon = $"horizon: {{timeZone: {draws.OneOf("UTC", "Europe/Zurich", "Europe/Zurich")}, {steps}}}";
        var day = FirstDays[draws.Between(0, FirstDays.Length - 1)].PlusDays(draws.Between(0, 6));
        start = day.AtMidnight().PlusHours(draws.WithProbability(0.3) ? 0 : draws.Between(4, 23));

        var storageHours = MinStorageHours * Math.Pow(MaxStorageHours / MinStorageHours, draws.Between(0, 100) / 100.0);
        basinHm3 = storageHours * Hm3PerFullLoadHour;
        initialHm3 = basinHm3 * draws.Between(0, 100) / 100;
        inflowM3s = draws.Between(2, 15);
        lakeHm3 = draws.Between(2, 40);
        endPrice = draws.WithProbability(0.5) ? 0 : draws.Between(30, 80);
    }

    /// <param name="sizeFactor">The factor on the basin's capacity. The water in it at the start stays the same.</param>
    public CertainPlan Plan(double sizeFactor = 1) => new(Write(sizeFactor), start, PriceAt);

    /// <summary>A day has a level of its own, a peak in the morning and one in the evening, and some noise.</summary>
    private static double[] DrawDay(RandomDraws draws)
    {
        var level = draws.Between(30, 90);
        var morningPeak = draws.Between(0, 40);
        var eveningPeak = draws.Between(10, 70);
        var eveningHour = draws.Between(17, 20);

        var prices = new double[NodaConstants.HoursPerDay];
        for (var hour = 0; hour < prices.Length; hour++)
        {
            var peaks = (morningPeak * Bell(hour - 8)) + (eveningPeak * Bell(hour - eveningHour));
            prices[hour] = level + peaks + draws.Between(-5, 5);
        }

        return prices;
    }

    private static double Bell(int hoursFromPeak) => Math.Exp(-hoursFromPeak * hoursFromPeak / 8.0);

    private double PriceAt(LocalDateTime time) =>
        priceByHourOfWeek[(NodaConstants.HoursPerDay * (time.DayOfWeek - IsoDayOfWeek.Monday)) + time.Hour];

    private string Write(double sizeFactor)
    {
        var basin = $"unit: hm3, max: {sizeFactor * basinHm3}, initial: {initialHm3}, endValue: {1000 * endPrice}";
        var lakeAbovePond = $$$"""
            reservoirs:
              lake: {unit: hm3, max: 200, initial: {{{lakeHm3}}}, endValue: {{{3000
                * endPrice}}}, inflow: 3, spillTo: basin}
              basin: { {{{basin}}}, inflow: {{{inflowM3s}}} }
            turbines:
              high: {from: lake, to: basin, maxMw: 250, kwhPerM3: 2}
              unit: {from: basin, maxMw: 100, kwhPerM3: 1}
            """;
        string[] assetsByKind =
        [
            $$$"""
                reservoirs: {basin: { {{{basin}}} }}
                turbines: {unit: {from: basin, maxMw: 100, kwhPerM3: 1}}
                pumps: {pump: {to: basin, maxMw: 100, kwhPerM3: 1.28, reverses: unit}}
                """,
            $$$"""
                reservoirs:
                  basin: { {{{basin}}}, spillTo: lower}
                  lower: {unit: hm3, max: {{{2 * basinHm3}}}, initial: {{{0.8 * basinHm3}}}, endValue: 0, maxSpill: 0}
                turbines: {unit: {from: basin, to: lower, maxMw: 100, kwhPerM3: 1}}
                pumps: {pump: {from: lower, to: basin, maxMw: 100, kwhPerM3: 1.28, reverses: unit}}
                """,
            $$$"""
                reservoirs: {basin: { {{{basin}}}, inflow: {{{inflowM3s}}} }}
                turbines: {unit: {from: basin, maxMw: 100, kwhPerM3: 1}}
                """,
            lakeAbovePond,
            lakeAbovePond + "\npumps: {pump: {from: basin, to: lake, maxMw: 120, kwhPerM3: 2.6}}",
        ];
        return $$$"""
            name: plant
            {{{horizon}}}
            {{{assetsByKind[kind]}}}
            zones: {market: {price: spot}}
            series: {spot: {kind: price, unit: EUR/MWh}}
            """;
    }
}

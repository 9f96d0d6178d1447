using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Lakes that share nothing but the price have the tables that <c>dp</c> finds for each of them alone.</summary>
public class TableTrainingTests
{
    private const string Today = "2025-12-22T00:00";
    private const int TrainedWeeks = 13;

    private static readonly Lake Large = new("large", Hm3: 100, Mw: 120);
    private static readonly Lake Small = new("small", Hm3: 30, Mw: 50);

    [Fact]
    [Long]
    public void The_tables_of_a_valley_are_right_far_from_the_planned_levels()
    {
        var valley = Plan([Large, Small], new SolveOptions("benders") { TrainsTables = true });

        var errors = new List<double>();
        foreach (var lake in (Lake[])[Large, Small])
        {
            var alone = Plan([lake], new SolveOptions("dp", Gap: 1e-5));
            var exactValues = ListCells(alone, lake);
            errors.AddRange(ListCells(valley, lake).Zip(exactValues, (value, exact) => Math.Abs((value / exact) - 1)));
        }

        Assert.Equal(2 * TrainedWeeks * 11, errors.Count);
        Assert.InRange(errors.Average(), 0, 0.01);
        Assert.InRange(errors.Max(), 0, 0.03);
    }

    private static IEnumerable<double> ListCells(Plan plan, Lake lake) =>
        plan
            .WaterValues.Where(curve => curve.Reservoir == lake.Name && curve.Stage < TrainedWeeks)
            .SelectMany(curve => curve.Values);

    private static Plan Plan(Lake[] lakes, SolveOptions options)
    {
        var reservoirs = lakes.Select(lake =>
            $"{lake.Name}: {{unit: hm3, max: {lake.Hm3}, initial: {lake.Hm3 * 7 / 10}, inflow: 1, endValue: 150000}}"
        );
        var turbines = lakes.Select(lake => $"{lake.Name}-unit: {{from: {lake.Name}, maxMw: {lake.Mw}, kwhPerM3: 2}}");
        var text = $$"""
            name: lakes
            horizon: {timeZone: Europe/Zurich, step: week, stages: 18}
            reservoirs: { {{string.Join(", ", reservoirs)}} }
            turbines: { {{string.Join(", ", turbines)}} }
            zones:
              market: {price: spot}
            scenarios: {paths: 400, priceStates: 5}
            series:
              spot: {kind: price, unit: EUR/MWh}
            """;
        return Synthetic.Plan(text, Today, options: options);
    }

    private sealed record Lake(string Name, int Hm3, int Mw);
}

using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using MathNet.Numerics.Interpolation;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Compares the tables of two lakes with those of <c>dp</c>, in valleys that come down to single lakes.</summary>
public class TableTrainingTests
{
    private const string Today = "2025-12-22T00:00";
    private const int TrainedWeeks = 13;

    private static readonly SolveOptions Benders = new("benders") { TrainsTables = true };
    private static readonly SolveOptions FineDp = new("dp", Gap: 1e-5);

    [Fact]
    [Long]
    public void Lakes_that_share_only_the_price_have_the_tables_of_each_alone()
    {
        Lake[] lakes = [new("large", Hm3: 100, Mw: 120, InflowM3s: 1), new("small", Hm3: 30, Mw: 50, InflowM3s: 1)];
        var valley = Plan(lakes, Benders);

        var errors = new List<double>();
        foreach (var lake in lakes)
        {
            var exactValues = ListTables(Plan([lake], FineDp), lake).SelectMany(table => table.Values);
            var values = ListTables(valley, lake).SelectMany(table => table.Values);
            errors.AddRange(values.Zip(exactValues, RelativeError));
        }

        Assert.Equal(2 * TrainedWeeks * 11, errors.Count);
        Assert.InRange(errors.Max(), 0, 0.02);
    }

    [Fact]
    [Long]
    public void Lakes_behind_one_grid_connection_have_the_table_of_one_lake_with_all_their_water()
    {
        // Either turbine fills the connection alone and neither lake can overflow, so only their sum matters.
        Lake[] lakes = [new("east", Hm3: 60, Mw: 120, InflowM3s: 0), new("west", Hm3: 40, Mw: 120, InflowM3s: 0)];
        var united = new Lake("united", Hm3: 100, Mw: 120, InflowM3s: 0);
        var valley = Plan(lakes, Benders, connectionMw: 120);
        var exactTables = ListTables(Plan([united], FineDp), united);

        var errors = new List<double>();
        foreach (var lake in lakes)
        {
            foreach (var (table, exactTable) in ListTables(valley, lake).Zip(exactTables))
            {
                var other = valley.Targets.Single(target =>
                    target.Reservoir != lake.Name && target.Stage == table.Stage
                );
                var exact = CubicSpline.InterpolatePchip(exactTable.Levels, exactTable.Values);
                var cells = table.Levels.Zip(table.Values, (level, value) => (Total: level + other.Mean, Value: value));

                // The first step of the exact table bends too sharply to be interpolated.
                var comparable = cells.Where(cell => cell.Total >= exactTable.Levels[1]);
                errors.AddRange(comparable.Select(cell => RelativeError(cell.Value, exact.Interpolate(cell.Total))));
            }
        }

        Assert.InRange(errors.Count, 250, 2 * TrainedWeeks * 11);
        Assert.InRange(errors.Count(error => error > 0.02), 0, errors.Count / 20);
        Assert.InRange(errors.Max(), 0, 0.04);
    }

    [Fact]
    [Long]
    public void Published_cuts_have_the_slopes_of_the_tables()
    {
        Lake[] lakes = [new("east", Hm3: 60, Mw: 120, InflowM3s: 2), new("west", Hm3: 40, Mw: 60, InflowM3s: 1)];
        var valley = Plan(lakes, Benders, connectionMw: 150);

        var table = ListTables(valley, lakes[0])[0];
        var westLevel = valley.Targets.Single(target => target.Reservoir == "west" && target.Stage == 0).Mean;
        var firstStageEnd = valley.Live!.StageEnds[0];
        var cuts = valley.Live.Cuts.Where(cut => cut.Time == firstStageEnd).ToList();
        foreach (var (level, value) in table.Levels.Zip(table.Values))
        {
            var lowest = cuts.MinBy(cut =>
                cut.Constant + (cut.Slopes["east"] * level) + (cut.Slopes["west"] * westLevel)
            )!;
            Assert.InRange(RelativeError(lowest.Slopes["east"], value), 0, 0.02);
        }
    }

    [Theory]
    [Long]
    [InlineData("risk: {kind: total, weight: 0.5, alpha: 0.2}")]
    [InlineData("reserves: {secondary: {turbines: [east-unit], period: week, price: 15, minMw: 5, stepMw: 5}}")]
    public void With_more_than_water_in_the_state_the_value_at_the_planned_levels_stays_that_of_the_policy(
        string fields
    )
    {
        Lake[] lakes = [new("east", Hm3: 60, Mw: 120, InflowM3s: 2), new("west", Hm3: 40, Mw: 60, InflowM3s: 1)];

        var refined = Plan(lakes, Benders, connectionMw: 150, fields).Targets.Where(target => target.Stage == 0);
        var closelySolved = Plan(lakes, new SolveOptions("benders", Gap: 0.002), connectionMw: 150, fields);

        var expected = closelySolved.Targets.Where(target => target.Stage == 0).Select(target => target.WaterValue);
        var errors = refined.Select(target => target.WaterValue).Zip(expected, RelativeError);
        Assert.InRange(errors.Max(), 0, 0.03);
    }

    private static double RelativeError(double value, double exact) => Math.Abs((value / exact) - 1);

    private static List<WaterValueCurve> ListTables(Plan plan, Lake lake) =>
        [.. plan.WaterValues.Where(curve => curve.Reservoir == lake.Name && curve.Stage < TrainedWeeks)];

    private static Plan Plan(Lake[] lakes, SolveOptions options, int? connectionMw = null, string fields = "")
    {
        var reservoirs = lakes.Select(lake =>
            $"{lake.Name}: {{unit: hm3, max: {lake.Hm3}, initial: {lake.Hm3 * 7 / 10}, inflow: {lake.InflowM3s}, endValue: 150000}}"
        );
        var turbines = lakes.Select(lake => $"{lake.Name}-unit: {{from: {lake.Name}, maxMw: {lake.Mw}, kwhPerM3: 2}}");
        var connection = connectionMw is null ? "" : $", maxSellMw: {connectionMw}";
        var text = $$"""
            name: lakes
            horizon: {timeZone: Europe/Zurich, step: week, stages: 18}
            reservoirs: { {{string.Join(", ", reservoirs)}} }
            turbines: { {{string.Join(", ", turbines)}} }
            zones:
              market: {price: spot{{connection}}}
            scenarios: {paths: 400, priceStates: 5}
            series:
              spot: {kind: price, unit: EUR/MWh}
            {{fields}}
            """;
        return Synthetic.Plan(text, Today, options: options);
    }

    private sealed record Lake(string Name, int Hm3, int Mw, int InflowM3s);
}

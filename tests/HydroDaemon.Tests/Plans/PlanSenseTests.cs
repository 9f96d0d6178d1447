using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Tests.Solvers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>These tests check what any hydro planner expects of a plan, on synthetic series and on real ones.</summary>
public class PlanSenseTests
{
    public static TheoryData<bool> RealOrNot => [false, new TheoryDataRow<bool>(true).Needing(Prerequisite.SharedData)];

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void The_lake_fills_by_autumn_and_is_low_by_spring(bool isReal)
    {
        var plant = AlpinePlant.Create(isReal);

        var targets = plant.Solve("05-02", levelHm3: 5).Live!.Reservoirs[0].Targets;

        var autumn = targets.Single(target => target.Time == At($"{plant.Year}-10-01"));
        var spring = targets.Single(target => target.Time == At($"{plant.Year + 1}-05-01"));
        Assert.InRange(autumn.Mean, 75, 100);
        Assert.InRange(spring.Mean, 0, 25);

        // The percentiles lie in their order between the empty and the full lake.
        Assert.All(targets, target =>
        {
            Assert.InRange(target.P10, 0, target.P50);
            Assert.InRange(target.P90, target.P50, 100);
        });
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void Without_reserve_more_inflow_never_raises_the_water_value(bool isReal)
    {
        var plant = AlpinePlant.Create(isReal).WithoutReserve();
        double[] risingScales = [0.3, 0.6, 0.65, 1, 2];

        var plans = Array.ConvertAll(risingScales, scale => plant.WithInflowScale(scale).Solve("06-10", levelHm3: 30));

        foreach (var (drier, wetter) in plans.Zip(plans.Skip(1)))
        {
            Assert.True(wetter.Targets[0].WaterValue < drier.Targets[0].WaterValue);
            AssertNoWaterValueRises(drier, wetter);
        }
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void A_higher_reserve_price_for_a_delivery_never_lowers_its_offer(bool isReal)
    {
        var plant = AlpinePlant.Create(isReal);
        double[] risingPrices = [0, 10, 15, 20, 25, 30, 40, 60, 90, 200];

        var offers = Array.ConvertAll(risingPrices, price => PlanJanuaryOffer(plant, price));

        var offeredMw = Array.ConvertAll(offers, offer => offer.Mw);
        Assert.Equal(offeredMw.Order(), offeredMw);
        Assert.Equal(0, offeredMw[0]);
        Assert.Equal((120 - 24) / 2, offeredMw[^1]);

        // The plan offers something exactly where the price is above the minimum price that it names.
        foreach (var (price, offer) in risingPrices.Zip(offers))
        {
            Assert.Equal(price > offer.MinPrice, offer.Mw > 0);
        }
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void Wind_leaves_the_water_value_alone_where_the_connection_has_room_for_both(bool isReal)
    {
        var ratio = WaterValueWithWindOverWithout(isReal, connectionMw: 1000);

        Assert.Equal(1, ratio, tolerance: 0.002);
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void Wind_lowers_the_water_value_where_the_turbine_alone_fills_the_connection(bool isReal)
    {
        var ratio = WaterValueWithWindOverWithout(isReal, connectionMw: 120);

        Assert.InRange(ratio, 0.5, 0.99);
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void An_award_binds_and_water_balances_in_every_path(bool isReal)
    {
        var plant = AlpinePlant.Create(isReal);
        var file = plant.Load();
        var now = $"{plant.Year}-10-28T14:00";
        var november = Between($"{plant.Year}-11-01", $"{plant.Year}-12-01");
        var inputs = Known(file, now) with
        {
            Levels = [new MeasuredLevel("lake", At(now), Value: 80)],
            Awards = [new ReserveAward("secondary", november, Mw: 40, Price: 0.01)],
        };
        var live = new LiveProblem(file.Case, inputs, new ParallelOptions());
        var problem = KeepBlockFlowsUntil(november.End, live.ToProblem(GraphShape.Lattice));

        var policy = SolverChoice.Dynamic.Solve(problem, new SolveOptions())!.Policy;
        var simulation = new Simulation(problem, policy, new RandomStreams("", Seed: 0), new ParallelOptions());

        // The turbine keeps 40 MW from both ends of its range in each block of November, however little that pays.
        var novemberStages = problem.CalendarStages[1].Stages;
        var loadsMw = novemberStages.SelectMany(stage => ListTurbineLoadsMw(problem, simulation, stage)).ToList();
        Assert.InRange(loadsMw.Min(), 24 + 40 - 1e-6, 120 - 40 + 1e-6);
        Assert.InRange(loadsMw.Max(), 24 + 40 - 1e-6, 120 - 40 + 1e-6);
        WaterBalance.AssertHolds(problem, simulation);
    }

    [Theory]
    [MemberData(nameof(RealOrNot))]
    public void A_plan_is_the_same_whatever_the_files_say_of_later_times_and_on_any_number_of_threads(bool isReal)
    {
        var plant = AlpinePlant.Create(isReal);
        var file = plant.Load();
        var now = $"{plant.Year}-03-12T14:00";

        // By then, prices have been published to the end of tomorrow, and measurements to the end of yesterday.
        var tripledLater = new Dictionary<string, TimeSeries>();
        foreach (var (name, history) in file.Histories)
        {
            var isPrice = name.StartsWith("spot", StringComparison.Ordinal);
            var knownUntil = At(isPrice ? $"{plant.Year}-03-14" : $"{plant.Year}-03-12");
            tripledLater[name] = history.EndingBy(knownUntil).FillGapsFrom(history.ScaledBy(3));
        }

        var original = PlanAsJson(file, now, threads: 1);
        var withOtherFuture = PlanAsJson(file with { Histories = tripledLater }, now, threads: 4);

        Assert.Equal(original, withOtherFuture);
    }

    /// <summary>Compares the water values at every stage and level, allowing 0.1 % for the solver's error.</summary>
    private static void AssertNoWaterValueRises(Plan drier, Plan wetter)
    {
        foreach (var (drierStage, wetterStage) in drier.WaterValues.Zip(wetter.WaterValues))
        {
            foreach (var (drierValue, wetterValue) in drierStage.Values.Zip(wetterStage.Values))
            {
                Assert.True(wetterValue <= drierValue * 1.001, $"{drierValue} rose to {wetterValue}.");
            }
        }
    }

    private static PlannedOffer PlanJanuaryOffer(AlpinePlant plant, double reservePrice)
    {
        var plan = plant.WithJanuaryReservePrice(reservePrice).Solve("12-10", levelHm3: 45);
        return plan.Live!.Offers.First(offer => offer.Status == OfferStatus.Open);
    }

    private static double WaterValueWithWindOverWithout(bool isReal, int connectionMw)
    {
        var plant = AlpinePlant.Create(isReal).WithoutReserve().WithLargePark().WithConnection(connectionMw);
        var withWind = plant.Solve("11-10", levelHm3: 80);
        var withoutWind = plant.WithIdlePark().Solve("11-10", levelHm3: 80);
        return withWind.Targets[0].WaterValue / withoutWind.Targets[0].WaterValue;
    }

    private static string PlanAsJson(CaseFile file, string now, int threads)
    {
        var plan = Planner.Solve(file.Case, Known(file, now), new SolveOptions(Threads: threads));
        return WireJson.Write(PlanDocument.FromPlan(plan, "EUR"));
    }

    /// <summary>Copies a problem so that its simulation records what happens in each block up to some time.</summary>
    private static Problem KeepBlockFlowsUntil(Instant end, Problem problem)
    {
        var stages = new List<Stage>();
        foreach (var stage in problem.Stages)
        {
            var nodesBefore = Enumerable.Range(0, stages.Count == 0 ? 1 : stages[^1].Nodes.Count);
            var copy = new Stage(stage.Blocks, stage.Discount, stage.Nodes, [.. nodesBefore.Select(stage.SuccessorsOf)])
            {
                Time = stage.Time,
                IsOrdered = stage.IsOrdered,
                EndsCalendarStage = stage.EndsCalendarStage,
                KeepsBlockFlows = stage.Time!.Value.End <= end,
            };
            stages.Add(copy);
        }

        var hard = new Problem(problem.Portfolio, new ScenarioGraph(stages), problem.Risk, problem.Offers)
        {
            IsLive = true,
        };
        return hard.WithSoftLimits();
    }

    private static IEnumerable<double> ListTurbineLoadsMw(Problem problem, Simulation simulation, int stage)
    {
        foreach (var path in simulation.Paths)
        {
            foreach (var (index, block) in problem.Stages[stage].Blocks.Index())
            {
                var turbineEntry = (index * problem.FlowLayout.Width) + FlowLayout.TurbineEntry(0);
                yield return path.BlockFlowsIn(stage)[turbineEntry] / block.Hours;
            }
        }
    }
}

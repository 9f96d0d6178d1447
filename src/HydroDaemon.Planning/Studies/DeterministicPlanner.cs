using System.Collections.Concurrent;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;

namespace HydroDaemon.Planning.Studies;

/// <summary>A single-path plan covers the whole horizon, and takes one course of events for certain.</summary>
/// <param name="Profit">The money that it earns, less the <see cref="ViolationCharges"/>.</param>
/// <param name="Objective">What the solver maximises: the money less the penalties for broken limits.</param>
/// <param name="OfferMw">By offer decision of the original problem.</param>
/// <param name="Levels">By stage and reservoir, at the end of the stage.</param>
internal sealed record SinglePathPlan(
    double Profit,
    double Objective,
    double Penalty,
    double[] OfferMw,
    double[][] Levels
);

/// <summary>Plans on a single path: the nodes that are known so far, and after them an assumed future.</summary>
/// <remarks>
/// A history lists the known node of each of the first stages. Every plan covers the whole horizon, with the levels and
/// offers of the past fixed as the plan before left them. So the last plan along a scenario tells what all the plans
/// along it have earned together.
/// </remarks>
internal sealed class DeterministicPlanner(
    Problem problem,
    AssumedFuture future,
    ViolationCharges charges,
    SolveOptions options
)
{
    // Scenarios that begin alike share their first plans. They may be followed on several threads at once.
    private readonly ConcurrentDictionary<int[], Lazy<SinglePathPlan>> plansByHistory = new(
        ArrayComparer<int>.Instance
    );

    /// <summary>Plans at the start, again at each node of a history, and returns the last plan.</summary>
    public SinglePathPlan ReplanAlong(int[] history) =>
        plansByHistory.GetOrAdd(history, _ => new Lazy<SinglePathPlan>(() => ReplanAtLastNode(history))).Value;

    /// <summary>Plans once, knowing the node of every stage from the start.</summary>
    public SinglePathPlan PlanWithForesight(int[] scenario) => Solve(scenario, previousPlan: null);

    private static double[] CertaintyOf(int node, Stage stage)
    {
        var probabilities = new double[stage.Nodes.Count];
        probabilities[node] = 1;
        return probabilities;
    }

    private SinglePathPlan ReplanAtLastNode(int[] history)
    {
        if (history.Length == 0)
        {
            return Solve(history, previousPlan: null);
        }

        var previousPlan = ReplanAlong(history[..^1]);

        // A node that was certain to come tells nothing new.
        var previousNode = history.Length >= 2 ? history[^2] : 0;
        var wasCertain = problem.Stages[history.Length - 1].SuccessorsOf(previousNode).Length == 1;
        return wasCertain ? previousPlan : Solve(history, previousPlan);
    }

    /// <param name="previousPlan">The plan that was followed until the last node came. Null leaves all open.</param>
    private SinglePathPlan Solve(int[] history, SinglePathPlan? previousPlan)
    {
        // An offer is made before the node of its stage is known, so those up to the last known node are settled.
        var allOffers = Enumerable.Range(0, problem.Offers.Count).ToList();
        var madeOffers = allOffers.FindAll(offer =>
            previousPlan is not null && problem.Offers[offer].DecidedAt < history.Length
        );
        var openOffers = allOffers.Except(madeOffers).ToList();
        double[] offerMw = previousPlan is null ? new double[problem.Offers.Count] : [.. previousPlan.OfferMw];
        var fixedLevels = previousPlan is null ? [] : previousPlan.Levels[..(history.Length - 1)];

        var singlePath = CreateProblem(CreateStages(history, madeOffers, offerMw), openOffers, fixedLevels);
        var policy = SolverChoice.Choose(singlePath, "auto").Solver.SolveWithSoftLimits(singlePath, options).Policy;

        // There is only one path, so the random streams are never drawn from.
        var simulation = new Simulation(singlePath, policy, new RandomStreams("", 0), options.Parallel);
        var path = simulation.Paths[0];
        foreach (var (offer, mw) in openOffers.Zip(path.Offers))
        {
            offerMw[offer] = mw;
        }

        var profit = simulation.ProfitOf(path) - charges.ChargesOn(path, offerMw);
        var newLevels = problem.Stages.Select((_, stage) => path.LevelsAfter(stage).ToArray()).Skip(fixedLevels.Length);
        double[][] levels = [.. fixedLevels, .. newLevels];
        return new SinglePathPlan(profit, path.Objective, simulation.PenaltyOf(path), offerMw, levels);
    }

    /// <summary>Creates stages of one node each: the known one, or the one that is assumed.</summary>
    private List<Stage> CreateStages(int[] history, List<int> madeOffers, double[] offerMw)
    {
        var stages = new List<Stage>();
        double[] probabilities = [1];
        foreach (var (t, stage) in problem.Stages.Index())
        {
            probabilities = t < history.Length ? CertaintyOf(history[t], stage) : stage.PropagateWeights(probabilities);
            var offersInStage = madeOffers.FindAll(offer => problem.Offers[offer].CoversStage(t));
            var blocks = stage.Blocks.Select(block => HoldOffers(block, offersInStage, offerMw)).ToList();
            stages.Add(stage.WithCertainNode(blocks, future.CreateNode(stage, probabilities)));
        }

        return stages;
    }

    /// <summary>Turns offers into reserve that a block must hold, for the products that it does not hold yet.</summary>
    private Block HoldOffers(Block block, List<int> offers, double[] offerMw)
    {
        var heldReserves = block.HeldReserves.ToDictionary();
        foreach (var offer in offers)
        {
            heldReserves.TryAdd(problem.Offers[offer].Product, new HeldReserve(offerMw[offer], Price: null));
        }

        return block with
        {
            HeldReserves = heldReserves,
        };
    }

    private Problem CreateProblem(List<Stage> stages, List<int> openOffers, double[][] fixedLevels)
    {
        var offers = openOffers.ConvertAll(offer => problem.Offers[offer]);
        var singlePath = new Problem(problem.Portfolio, new ScenarioGraph(stages), problem.Risk, offers)
        {
            IsLive = problem.IsLive,
            Chronological = problem.Chronological,
            WaterInTransit = problem.WaterInTransit,
            HeadReference = problem.HeadReference?.WithoutNodes(),
            PinnedLevels = problem.PinnedLevels,
            ShortProducts = problem.ShortProducts,
            FixedLevels = fixedLevels,
        };

        // Planning on an assumed future can lead to a state from which no plan keeps all limits.
        return singlePath.WithSoftLimits();
    }
}

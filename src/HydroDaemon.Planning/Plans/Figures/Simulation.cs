using System.Collections.Concurrent;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>
/// A simulation follows a policy through every scenario of the graph or, where there are too many, through a stratified
/// sample of them.
/// </summary>
internal sealed class Simulation
{
    private readonly Problem problem;
    private readonly ConcurrentDictionary<LevelKey, Distribution> levelDistributions = new();

    /// <param name="maxPaths">The most scenarios to follow. By default that depends on the case and the policy.</param>
    public Simulation(
        Problem problem,
        IPolicy policy,
        RandomStreams randomStreams,
        ParallelOptions parallel,
        int? maxPaths = null
    )
    {
        this.problem = problem;
        var exceedsMaxPaths = maxPaths is not null && problem.Graph.ScenarioCount > maxPaths.Value;
        IsSampled = exceedsMaxPaths || !problem.Graph.IsEnumerable;
        if (IsSampled)
        {
            var sampleSize = maxPaths ?? PathSelection.DefaultSampleSize(problem, policy);
            Paths = PathSelection.Sample(problem, sampleSize, randomStreams);
        }
        else
        {
            Paths = PathSelection.EnumerateAll(problem);
        }

        policy.Simulate(Paths, parallel);
    }

    public IReadOnlyList<Trajectory> Paths { get; }

    /// <summary>Whether the paths are a sample, and not all scenarios that there are.</summary>
    public bool IsSampled { get; }

    /// <summary>The mean of what the true heads and efficiencies add to the profit of the linear model.</summary>
    public double MeanYieldCorrection => Paths.Sum(path => path.Probability * path.YieldCorrection);

    public Distribution DistributionOf(Func<Trajectory, double> figure) =>
        new(Paths.Select(figure), Paths.Select(path => path.Probability));

    /// <summary>By reservoir, the mean level at the end of a stage.</summary>
    public double[] MeanLevelsAfter(int stage)
    {
        var reservoirs = Enumerable.Range(0, problem.Portfolio.Reservoirs.Count);
        return [.. reservoirs.Select(reservoir => LevelAfter(stage, reservoir).Mean)];
    }

    /// <summary>A reservoir's level at the end of a stage, over the scenarios.</summary>
    public Distribution LevelAfter(int stage, int reservoir) =>
        levelDistributions.GetOrAdd(new LevelKey(stage, reservoir), ComputeLevelDistribution);

    /// <summary>Computes the case's objective over the paths. With nested risk, they must not be a sample.</summary>
    public double ComputeObjective()
    {
        if (problem.Risk.Kind == RiskKind.Nested && !problem.Risk.IsNeutral)
        {
            return ComputeNestedObjective(Paths, fromStage: 0);
        }

        double[] objectives = [.. Paths.Select(path => path.Objective)];
        double[] probabilities = [.. Paths.Select(path => path.Probability)];
        return problem.Risk.Evaluate(objectives, probabilities);
    }

    /// <summary>
    /// The discounted penalties on a path that steer the plan, and are not money.
    /// </summary>
    public double PenaltyOf(Trajectory path)
    {
        if (problem.Penalties is not { } penalties)
        {
            return 0;
        }

        double total = 0;
        for (var t = 0; t < problem.Stages.Count; t++)
        {
            total += problem.Stages[t].Discount * penalties.SteeringCostOf(t, path.FlowsIn(t));
        }

        return total;
    }

    /// <summary>The money that a path earns: its objective with the true yields, and without the penalties.</summary>
    public double ProfitOf(Trajectory path) => path.Objective + path.YieldCorrection + PenaltyOf(path);

    /// <summary>Lists the mean discounted penalty of each limit that some path violates, the highest first.</summary>
    public List<ExpectedPenalty> ListExpectedPenalties()
    {
        var amountByEntry = new double[problem.FlowLayout.Width];
        var limits = problem.Penalties is null ? [] : problem.FlowLayout.SoftLimits;
        foreach (var path in Paths)
        {
            for (var t = 0; t < problem.Stages.Count; t++)
            {
                var flows = path.FlowsIn(t);
                for (var i = 0; i < limits.Count; i++)
                {
                    var entry = limits[i].Entry;
                    if (flows[entry] > SoftLimit.Tolerance)
                    {
                        var penalty = problem.Stages[t].Discount * problem.Penalties!.CostOf(t, entry) * flows[entry];
                        amountByEntry[entry] += path.Probability * penalty;
                    }
                }
            }
        }

        var penalties = limits.Select(limit => new ExpectedPenalty(
            limit.Description,
            amountByEntry[limit.Entry],
            limit.IsPriced
        ));
        return [.. penalties.Where(penalty => penalty.Amount > 0).OrderByDescending(penalty => penalty.Amount)];
    }

    /// <summary>
    /// Finds the limits that some path violates. The earliest comes first and, within a stage, the one that a plan is
    /// most reluctant to give up.
    /// </summary>
    public List<LimitViolation> FindViolations()
    {
        var violations = problem.FlowLayout.SoftLimits.Select(FindViolationOf).OfType<LimitViolation>();
        return
        [
            .. violations
                .OrderBy(violation => violation.FirstStage)
                .ThenByDescending(violation => violation.Limit.Kind),
        ];
    }

    private Distribution ComputeLevelDistribution(LevelKey key) =>
        DistributionOf(path => path.LevelsAfter(key.Stage)[key.Reservoir]);

    /// <summary>How the paths violate one limit, or null if they all keep it.</summary>
    private LimitViolation? FindViolationOf(SoftLimit limit)
    {
        var firstStage = int.MaxValue;
        double probability = 0;
        double maxAmount = 0;
        foreach (var path in Paths)
        {
            var isViolated = false;
            for (var t = 0; t < problem.CalendarStages.Count; t++)
            {
                var amount = problem.CalendarStages[t].ViolationOn(path, limit, problem);
                if (amount > SoftLimit.Tolerance)
                {
                    isViolated = true;
                    firstStage = Math.Min(firstStage, t);
                    maxAmount = Math.Max(maxAmount, amount);
                }
            }

            if (isViolated)
            {
                probability += path.Probability;
            }
        }

        // Rounding can take the sum of all paths' probabilities just above 1.
        return maxAmount > 0 ? new LimitViolation(limit, firstStage, Math.Min(1, probability), maxAmount) : null;
    }

    /// <summary>
    /// Applies the risk measure at every branching of some paths that share their nodes before a stage.
    /// </summary>
    /// <remarks>
    /// A sure amount c passes through the measure: ρ[c + X] = c + ρ[X]. The result is therefore the same whether each
    /// stage's profit is added on the way or, as here, a path's whole objective at its end.
    /// </remarks>
    private double ComputeNestedObjective(IReadOnlyList<Trajectory> paths, int fromStage)
    {
        if (paths.Count == 1)
        {
            return paths[0].Objective;
        }

        var branchingStage = fromStage;
        while (paths.All(path => path.Nodes[branchingStage] == paths[0].Nodes[branchingStage]))
        {
            branchingStage++;
        }

        var branches = paths.GroupBy(path => path.Nodes[branchingStage]).ToList();
        var totalProbability = paths.Sum(path => path.Probability);
        var objectives = new double[branches.Count];
        var conditionalProbabilities = new double[branches.Count];
        foreach (var (b, branchPaths) in branches.Index())
        {
            objectives[b] = ComputeNestedObjective([.. branchPaths], branchingStage + 1);
            conditionalProbabilities[b] = branchPaths.Sum(path => path.Probability) / totalProbability;
        }

        var risk = problem.Risk.WithWeightTimes(problem.Stages[branchingStage].RiskWeightFactor);
        return risk.Evaluate(objectives, conditionalProbabilities);
    }

    private readonly record struct LevelKey(int Stage, int Reservoir);
}

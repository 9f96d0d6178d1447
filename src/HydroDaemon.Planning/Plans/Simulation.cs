using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>A policy followed through every scenario of the graph, or through a stratified sample where there are too many.</summary>
internal sealed class Simulation
{
    private const int LiveSteps = 40_000;
    private const int CostlySteps = 22_000;

    private readonly Problem problem;

    /// <param name="most">How many scenarios to follow, if not the usual number.</param>
    public Simulation(Problem problem, IPolicy policy, RandomStreams seeds, ParallelOptions parallel, int? most = null)
    {
        this.problem = problem;
        IsSampled = !problem.Graph.IsEnumerable || problem.Graph.ScenarioCount > most;
        var count = problem.IsLive ? Math.Clamp(LiveSteps / problem.Stages.Count / 100 * 100, 400, 1000) : 4000;
        Paths = IsSampled
            ? Sample(
                most
                    ?? (
                        !policy.IsExpensiveToSimulate ? count
                        : problem.IsLive ? Math.Clamp(CostlySteps / problem.Stages.Count, 20, 100)
                        : 1000
                    ),
                seeds
            )
            : All();
        policy.Simulate(Paths, parallel);
    }

    public IReadOnlyList<Trajectory> Paths { get; }

    public bool IsSampled { get; }

    public Distribution DistributionOf(Func<Trajectory, double> figure) =>
        new(Paths.Select(figure), Paths.Select(path => path.Probability));

    /// <summary>The case's objective over the paths. For nested risk they must be all that there are.</summary>
    public double ComputeObjective() =>
        problem.Risk.Kind == RiskKind.Total || problem.Risk.IsNeutral
            ? problem.Risk.Evaluate(
                [.. Paths.Select(path => path.Objective)],
                [.. Paths.Select(path => path.Probability)]
            )
            : Nested(Paths, 0);

    /// <summary>The discounted cost of the limits that a path breaks. It steers the plan, and is no money.</summary>
    public double PenaltyOf(Trajectory path)
    {
        double sum = 0;
        for (var t = 0; t < problem.Stages.Count && problem.Penalties is { } penalties; t++)
        {
            sum += problem.Stages[t].Discount * penalties.CostOf(t, path.FlowsIn(t));
        }

        return sum;
    }

    /// <summary>The money of a path: its gain without the penalties.</summary>
    public double ProfitOf(Trajectory path) => path.Objective + PenaltyOf(path);

    /// <summary>The limits that some path breaks, the earliest first.</summary>
    public List<(SoftLimit Limit, int Stage, double Probability, double Most)> FindViolations()
    {
        var found = new List<(SoftLimit Limit, int Stage, double Probability, double Most)>();
        foreach (var limit in problem.FlowLayout.SoftLimits)
        {
            var (first, probability, most) = (int.MaxValue, 0.0, 0.0);
            foreach (var path in Paths)
            {
                var broken = false;
                for (var t = 0; t < problem.Stages.Count; t++)
                {
                    if (path.FlowsIn(t)[limit.Entry] is var amount and > 1e-5)
                    {
                        (first, most, broken) = (Math.Min(first, t), Math.Max(most, amount), true);
                    }
                }

                probability += broken ? path.Probability : 0;
            }

            if (most > 0)
            {
                found.Add((limit, first, Math.Min(1, probability), most));
            }
        }

        return [.. found.OrderBy(breach => breach.Stage).ThenByDescending(breach => breach.Limit.Kind)];
    }

    // The measure is the same whether each stage's profit is added on the way or all of it at the end.
    private double Nested(IReadOnlyList<Trajectory> paths, int stage)
    {
        if (paths.Count == 1)
        {
            return paths[0].Objective;
        }

        while (paths.All(path => path.Nodes[stage] == paths[0].Nodes[stage]))
        {
            stage++;
        }

        var (branches, total) = (
            paths.GroupBy(path => path.Nodes[stage]).ToList(),
            paths.Sum(path => path.Probability)
        );
        return problem.Risk.Evaluate(
            [.. branches.Select(branch => Nested([.. branch], stage + 1))],
            [.. branches.Select(branch => branch.Sum(path => path.Probability) / total)]
        );
    }

    private List<Trajectory> All()
    {
        List<(int[] Nodes, double Probability)> paths = [(new int[problem.Stages.Count], 1)];
        foreach (var (t, stage) in problem.Stages.Index())
        {
            paths =
            [
                .. paths.SelectMany(path =>
                    stage
                        .SuccessorsOf(t == 0 ? 0 : path.Nodes[t - 1])
                        .Select(
                            (branch, i) =>
                            {
                                var nodes = i == 0 ? path.Nodes : [.. path.Nodes];
                                nodes[t] = branch.Node;
                                return (nodes, path.Probability * branch.Probability);
                            }
                        )
                ),
            ];
        }

        return paths.ConvertAll(path => new Trajectory(problem, path.Nodes, path.Probability));
    }

    // A Latin hypercube: in each stage the paths' draws are spread evenly, and dealt out at random.
    private List<Trajectory> Sample(int count, RandomStreams seeds)
    {
        var paths = Enumerable
            .Range(0, count)
            .Select(_ => new Trajectory(problem, new int[problem.Stages.Count], 1.0 / count))
            .ToList();
        foreach (var (t, stage) in problem.Stages.Index())
        {
            double[] draws = [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];
            seeds.CreateRandom("simulation", stage.Time?.End.ToUnixTimeSeconds() ?? t).Shuffle(draws);
            for (var i = 0; i < count; i++)
            {
                var fan = stage.SuccessorsOf(t == 0 ? 0 : paths[i].Nodes[t - 1]);
                paths[i].Nodes[t] = fan[Search.SampleIndex(fan.Length, k => fan[k].Probability, draws[i])].Node;
            }
        }

        return paths;
    }
}

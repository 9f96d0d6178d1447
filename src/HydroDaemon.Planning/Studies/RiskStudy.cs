using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>The profit of the whole horizon under the plan for one weight of the CVaR.</summary>
/// <param name="Efficient">Whether no other weight gives more of both the mean and the CVaR.</param>
internal sealed record FrontierPoint(
    double Weight,
    double ExpectedProfit,
    double StandardDeviation,
    double ValueAtRisk,
    double Cvar,
    bool Efficient = true
);

/// <summary>The risk figures of Abgottspon's chapter 6.</summary>
/// <param name="Percentiles">Of the profit under the case's own plan, in the middle of each hundredth.</param>
internal sealed record RiskStudy(
    ProfitDistribution Profit,
    double[] Percentiles,
    IReadOnlyList<FrontierPoint> Frontier,
    InformationValue Information
)
{
    /// <param name="scenarios">How many to follow for the values of information; by default as many as take some seconds.</param>
    public static RiskStudy Run(
        Case planningCase,
        PlanningInputs? inputs,
        IEnumerable<double> weights,
        int? scenarios,
        SolveOptions options,
        Action progress
    )
    {
        var (points, alpha) = (new List<FrontierPoint>(), planningCase.Risk.Alpha);
        var (profit, percentiles, information) = (
            (ProfitDistribution?)null,
            Array.Empty<double>(),
            (InformationValue?)null
        );
        foreach (var weight in weights.Append(0).Append(planningCase.Risk.Weight).Distinct().Order())
        {
            var solved = Planner.SolveWithPolicy(
                planningCase.With(planningCase.Risk with { Weight = weight }),
                inputs,
                options
            );
            var outcomes = solved.Simulation.DistributionOf(solved.Simulation.ProfitOf);
            points.Add(
                new FrontierPoint(
                    weight,
                    outcomes.Mean,
                    outcomes.StandardDeviation,
                    outcomes.Quantile(alpha),
                    outcomes.MeanOfWorst(alpha)
                )
            );
            information ??= InformationValue.Compute(solved, scenarios ?? Affordable(solved), options);
            if (weight == planningCase.Risk.Weight)
            {
                (profit, percentiles) = (solved.Plan.Profit, outcomes.Percentiles(100));
            }

            progress();
        }

        return new RiskStudy(
            profit!,
            percentiles,
            points.ConvertAll(point => point with { Efficient = !points.Exists(other => Beats(other, point)) }),
            information!
        );
    }

    // Each scenario takes a plan for each stage, and each plan has all stages.
    private static int Affordable(SolvedPlan solved) =>
        (int)
            Math.Clamp(
                (
                    solved.Policy.IsExpensiveToSimulate ? 2e3
                    : solved.Problem.IsLive ? 25e3
                    : 1e5
                ) / Math.Pow(solved.Problem.Stages.Count, 2),
                8,
                1000
            );

    private static bool Beats(FrontierPoint a, FrontierPoint b) =>
        (a.ExpectedProfit - b.ExpectedProfit, a.Cvar - b.Cvar) is var (mean, tail)
        && 1e-7 * Math.Abs(b.ExpectedProfit) is var noise
        && Math.Min(mean, tail) > -noise
        && Math.Max(mean, tail) > noise;
}

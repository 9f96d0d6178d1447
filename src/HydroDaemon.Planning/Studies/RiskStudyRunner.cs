using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>Makes a <see cref="RiskStudy"/> by planning a case once for each weight of the CVaR.</summary>
internal sealed class RiskStudyRunner(Case planningCase, PlanningInputs? inputs, SolveOptions options)
{
    private const int PercentileCount = 100;

    // Two plans whose figures differ by less than this share of the profit differ by the solver's rounding.
    private const double RelativeTolerance = 1e-7;

    // How many stages are solved in all for the values of information, unless the caller sets the scenarios. These
    // budgets trade the sampling error against time, and are set for some seconds of work.
    private const double StageBudgetForExpensivePolicy = 2_000;
    private const double StageBudgetForLiveCase = 25_000;
    private const double StageBudgetForExplicitCase = 100_000;
    private const int MinScenarios = 8;
    private const int MaxScenarios = 1000;

    /// <inheritdoc cref="RiskStudy.Run"/>
    public RiskStudy Run(IEnumerable<double> weights, int? scenarios, Action progress)
    {
        var points = new List<FrontierPoint>();
        InformationValue? information = null;
        ProfitDistribution? profitOfOwnPlan = null;
        double[] percentilesOfOwnPlan = [];
        foreach (var weight in weights.Append(0).Append(planningCase.Risk.Weight).Distinct().Order())
        {
            var weightedCase = planningCase.With(planningCase.Risk with { Weight = weight });
            var solved = Planner.SolveWithPolicy(weightedCase, inputs, options);
            var profit = solved.Simulation.DistributionOf(solved.Simulation.ProfitOf);
            points.Add(CreatePoint(weight, profit));

            // The first weight is 0, which gives the plan that is neutral to risk.
            information ??= EstimateInformationValue(solved, scenarios ?? CountAffordableScenarios(solved));
            if (weight == planningCase.Risk.Weight)
            {
                profitOfOwnPlan = solved.Plan.Profit;
                percentilesOfOwnPlan = profit.Percentiles(PercentileCount);
            }

            progress();
        }

        return new RiskStudy(profitOfOwnPlan!, percentilesOfOwnPlan, MarkEfficientPoints(points), information!);
    }

    private static int CountAffordableScenarios(SolvedPlan solved)
    {
        var stageBudget = solved.Problem.IsLive ? StageBudgetForLiveCase : StageBudgetForExplicitCase;
        if (solved.Policy.IsExpensiveToSimulate)
        {
            stageBudget = StageBudgetForExpensivePolicy;
        }

        // Each scenario takes a plan for each stage, and each plan has all stages.
        var stagesPerScenario = Math.Pow(solved.Problem.Stages.Count, 2);
        return (int)Math.Clamp(stageBudget / stagesPerScenario, MinScenarios, MaxScenarios);
    }

    private static List<FrontierPoint> MarkEfficientPoints(List<FrontierPoint> points) =>
        points.ConvertAll(point => point with { IsEfficient = !points.Exists(other => Dominates(other, point)) });

    /// <summary>Whether a point is clearly better than another in mean or CVaR, and no worse in either.</summary>
    private static bool Dominates(FrontierPoint point, FrontierPoint other)
    {
        var leadInMean = point.ExpectedProfit - other.ExpectedProfit;
        var leadInCvar = point.Cvar - other.Cvar;
        var tolerance = RelativeTolerance * Math.Abs(other.ExpectedProfit);
        var isNoWorseInEither = Math.Min(leadInMean, leadInCvar) > -tolerance;
        var isBetterInOne = Math.Max(leadInMean, leadInCvar) > tolerance;
        return isNoWorseInEither && isBetterInOne;
    }

    private FrontierPoint CreatePoint(double weight, Distribution profit)
    {
        var valueAtRisk = profit.Quantile(planningCase.Risk.Alpha);
        var cvar = profit.MeanOfWorst(planningCase.Risk.Alpha);
        return new FrontierPoint(weight, profit.Mean, profit.StandardDeviation, valueAtRisk, cvar);
    }

    private InformationValue EstimateInformationValue(SolvedPlan solved, int maxScenarios) =>
        Planner.UnwrapParallelErrors(() =>
            new InformationValueEstimator(solved, maxScenarios, options).EstimateValues()
        );
}

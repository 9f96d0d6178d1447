using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>What a forward pass says of the policy's value, in the unit of the cuts.</summary>
/// <param name="Root">The root of the pass, which holds the first offers.</param>
/// <param name="PathEnds">The last step of each path.</param>
/// <param name="IsExact">Whether all scenarios were followed.</param>
/// <param name="Error">Half the 95 % confidence interval of a value that is estimated.</param>
/// <param name="BellmanResidual">The most that further cuts could still gain.</param>
internal sealed record PolicyEvaluation(
    ForwardStep Root,
    List<ForwardStep> PathEnds,
    bool IsExact,
    double Value,
    double Error,
    double BellmanResidual
)
{
    // The half-width of a 95 % confidence interval, in standard errors.
    private const double ConfidenceFactor = 2;

    /// <summary>
    /// What the policy pays in tie-break costs. The cuts include those, and <see cref="Value"/> does not.
    /// </summary>
    public double TieBreakCost { get; private init; }

    /// <summary>Evaluates a pass over all scenarios: V(step) = reward(step) + ρ[V(child) over its children].</summary>
    public static PolicyEvaluation FromAllScenarios(
        FutureValueFunctions futureValues,
        ForwardStep root,
        List<ForwardStep> pathEnds
    )
    {
        // This goes back one stage at a time, because a chain of hours is too long for recursion.
        var subtrees = new Dictionary<ForwardStep, SubtreeValue>();
        var steps = pathEnds;
        while (steps.Count > 0)
        {
            foreach (var step in steps)
            {
                subtrees[step] = EvaluateSubtree(futureValues, step, subtrees);
            }

            steps = [.. steps.Select(step => step.Parent).OfType<ForwardStep>().Distinct()];
        }

        var whole = subtrees[root];
        return new PolicyEvaluation(root, pathEnds, IsExact: true, whole.Value, Error: 0, whole.BellmanResidual)
        {
            TieBreakCost = whole.Value - whole.ValueAfterTieBreaks,
        };
    }

    /// <summary>Estimates the value from sampled paths, with the cuts as a control variate.</summary>
    /// <remarks>
    /// Along a path, the rewards add up to
    /// <code>
    /// (the root's estimate) − Σ regret(step) + Σ (cuts' value of the node drawn − their mean over its siblings)
    /// </code>
    /// The last sum is the path's luck, and its expectation is 0. Leaving it out keeps the mean and removes nearly
    /// all the noise of prices and inflow.
    /// </remarks>
    /// <param name="pathCount">How many of the first paths count. Any others were drawn by other probabilities.</param>
    public static PolicyEvaluation FromSample(ForwardStep root, List<ForwardStep> pathEnds, int pathCount)
    {
        var sample = pathEnds[..pathCount];
        var regret = EstimateSumAlongPaths(sample, step => step.Regret);
        var residual = EstimateSumAlongPaths(sample, step => step.BellmanResidual);
        var value = root.Solution!.ValueEstimate - regret.Mean;
        return new PolicyEvaluation(root, pathEnds, IsExact: false, value, regret.Error, residual.Mean + residual.Error)
        {
            TieBreakCost = EstimateSumAlongPaths(sample, step => step.Solution!.TieBreakCost).Mean,
        };
    }

    private static SubtreeValue EvaluateSubtree(
        FutureValueFunctions futureValues,
        ForwardStep step,
        Dictionary<ForwardStep, SubtreeValue> subtrees
    )
    {
        var successors =
            step.Children.Count == 0 ? [] : futureValues.Problem.Stages[step.Stage + 1].SuccessorsOf(step.Node);
        var probabilities = Array.ConvertAll(successors, branch => branch.Probability);
        var children = step.Children.Select(child => subtrees[child]).ToArray();
        var residuals = Array.ConvertAll(children, child => child.BellmanResidual);
        var solution = step.Solution!;

        return new SubtreeValue(
            solution.Reward + Measure(child => child.Value),
            solution.Reward - solution.TieBreakCost + Measure(child => child.ValueAfterTieBreaks),
            Math.Max(0, step.BellmanResidual) + Vectors.Dot(probabilities, residuals)
        );

        double Measure(Converter<SubtreeValue, double> valueOf)
        {
            var values = Array.ConvertAll(children, valueOf);
            var risk = children.Length == 0 ? null : futureValues.NestedRiskOver(step.Stage + 1);
            return risk?.Evaluate(values, probabilities) ?? Vectors.Dot(values, probabilities);
        }
    }

    private static SampleMean EstimateSumAlongPaths(List<ForwardStep> pathEnds, Func<ForwardStep, double> termOf)
    {
        var (mean, standardDeviation) = pathEnds.Select(end => end.PathToRoot().Sum(termOf)).MeanStandardDeviation();
        return new SampleMean(mean, ConfidenceFactor * standardDeviation / Math.Sqrt(pathEnds.Count));
    }

    /// <summary>
    /// The value of a step with all that follows it, and the expected sum of their Bellman residuals.
    /// </summary>
    private readonly record struct SubtreeValue(double Value, double ValueAfterTieBreaks, double BellmanResidual);

    /// <summary>A mean, and half its confidence interval.</summary>
    private readonly record struct SampleMean(double Mean, double Error);
}

using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>What a forward pass says of the policy, in the unit of the cuts.</summary>
/// <param name="Error">Half the 95 % interval of a value that is estimated.</param>
/// <param name="BellmanResidual">The most that more cuts could still gain.</param>
internal sealed record PolicyEvaluation(
    ForwardStep Root,
    List<ForwardStep> Ends,
    bool IsExact,
    double Value,
    double Error,
    double BellmanResidual
)
{
    public static PolicyEvaluation FromAllScenarios(
        FutureValueFunctions futures,
        ForwardStep root,
        List<ForwardStep> ends
    )
    {
        // A stage at a time, since a chain of hours is too long for recursion.
        var known = new Dictionary<ForwardStep, (double Value, double Surprise)>();
        for (
            var steps = ends;
            steps.Count > 0;
            steps = [.. steps.Select(step => step.Parent).OfType<ForwardStep>().Distinct()]
        )
        {
            foreach (var step in steps)
            {
                double[] chances =
                    step.Children.Count == 0
                        ? []
                        :
                        [
                            .. futures
                                .Problem.Stages[step.Stage + 1]
                                .SuccessorsOf(step.Node)
                                .Select(one => one.Probability),
                        ];
                double[] values = [.. step.Children.Select(child => known[child].Value)];
                known[step] = (
                    step.Solution!.Reward
                        + (futures.NestedRisk?.Evaluate(values, chances) ?? Vectors.Dot(values, chances)),
                    Math.Max(0, step.BellmanResidual)
                        + step.Children.Zip(chances, (child, p) => p * known[child].Surprise).Sum()
                );
            }
        }

        return new PolicyEvaluation(root, ends, true, known[root].Value, 0, known[root].Surprise);
    }

    /// <summary>
    /// A path's profit is what the root promised, less its regrets, plus its luck: by how much each node was worth more than its fan.
    /// Luck averages to nothing, so leaving it out keeps the mean and removes nearly all the noise.
    /// </summary>
    public static PolicyEvaluation FromSample(ForwardStep root, List<ForwardStep> ends, int counted)
    {
        var (regret, error) = Mean(step => step.Regret);
        var (surprise, doubt) = Mean(step => step.BellmanResidual);
        return new PolicyEvaluation(root, ends, false, root.Solution!.ValueEstimate - regret, error, surprise + doubt);

        (double Mean, double Error) Mean(Func<ForwardStep, double> part)
        {
            var (mean, deviation) = ends.Take(counted)
                .Select(end => end.PathToRoot().Sum(part))
                .MeanStandardDeviation();
            return (mean, 2 * deviation / Math.Sqrt(counted));
        }
    }
}

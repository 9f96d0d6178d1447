namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Decides when training has converged, and when it has to end all the same.</summary>
/// <param name="RelativeGap">The gap to reach, as a share of the upper bound.</param>
/// <param name="TimeLimit">A safety net. Only the count of iterations gives the same plan on every machine.</param>
internal sealed record StoppingRule(double RelativeGap, int MaxIterations, TimeSpan TimeLimit)
{
    public const int DefaultMaxIterations = 2000;

    /// <summary>Whether the problem has integer decisions, which leave a gap that no cut can close.</summary>
    public required bool HasIntegers { get; init; }

    /// <summary>Whether there are few enough scenarios to follow the policy through all of them.</summary>
    public required bool IsEnumerable { get; init; }

    /// <summary>
    /// The gap to reach as an amount, in the unit of the cuts. A bound near 0 counts as 1 in the currency.
    /// </summary>
    /// <param name="moneyUnit">How much of the case's currency one unit of the cuts is.</param>
    public double AbsoluteGap(double upperBound, double moneyUnit) =>
        RelativeGap * Math.Max(1 / moneyUnit, Math.Abs(upperBound));

    public bool IsOverTime(TimeSpan elapsed) => elapsed > TimeLimit;

    /// <summary>Whether the iterations or the time are used up, so that the next feasible policy must do.</summary>
    public bool IsOutOfBudget(int iteration, TimeSpan elapsed) => IsOverTime(elapsed) || iteration >= MaxIterations;

    /// <summary>
    /// Whether the search for any feasible policy has gone on so long past the budget that it is given up.
    /// </summary>
    public bool IsHopeless(int iteration) => iteration > MaxIterations + DefaultMaxIterations;

    /// <summary>
    /// Whether the policy's value, at the low end of its confidence interval, is within the gap of the bound.
    /// Integers may keep that gap open, so with them it is enough that further cuts have no more than the gap to give.
    /// </summary>
    /// <param name="evaluation">Null if the policy was infeasible on some path.</param>
    public bool HasConverged(PolicyEvaluation? evaluation, double upperBound, double absoluteGap)
    {
        if (evaluation is null)
        {
            return false;
        }

        var lowerBound = evaluation.Value - evaluation.Error;
        return upperBound - lowerBound <= absoluteGap || (HasIntegers && evaluation.BellmanResidual <= absoluteGap);
    }

    /// <summary>
    /// Whether convergence in a phase ends the training. The policy must have been the real one, with its integers,
    /// and have been followed through all scenarios where that is possible.
    /// </summary>
    public bool AcceptsConvergenceIn(TrainingPhase phase) =>
        phase.Integrality == Integrality.Enforced && (phase.Coverage == ScenarioCoverage.Exhaustive || !IsEnumerable);
}

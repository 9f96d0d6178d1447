namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Whether offers and commitments may be fractions, or must be whole numbers as in real operation.</summary>
internal enum Integrality
{
    Relaxed,
    Enforced,
}

/// <summary>Whether a forward pass follows a sample of the scenarios, or all of them.</summary>
internal enum ScenarioCoverage
{
    Sampled,
    Exhaustive,
}

/// <summary>How many scenarios a graph has, measured by what it costs to follow them all.</summary>
internal enum GraphSize
{
    /// <summary>All scenarios can be followed in every iteration.</summary>
    Small,

    /// <summary>All scenarios can be followed a few times, to confirm what a sample has shown.</summary>
    Enumerable,

    /// <summary>Only a sample can be followed.</summary>
    Large,
}

/// <summary>What an iteration achieved, as far as it decides the next phase.</summary>
internal enum IterationOutcome
{
    /// <summary>The cuts improved, and have much more to give.</summary>
    Improving,

    /// <summary>The cuts improved, and have no more than a few times the gap left to give.</summary>
    NearlyConverged,

    /// <summary>The gap is still open, but no new cut was found.</summary>
    Stalled,

    /// <summary>The gap is reached, by this phase's way of evaluating the policy.</summary>
    Converged,
}

/// <summary>How thorough the forward pass of an iteration is.</summary>
/// <remarks>
/// Training starts relaxed and sampled, which is cheapest. Once the end is near it enforces integrality for good.
/// When such a sample has converged, all scenarios are followed to confirm it, unless there are too many. If they do
/// not confirm it, sampling resumes. A small graph is never sampled.
/// </remarks>
internal readonly record struct TrainingPhase(Integrality Integrality, ScenarioCoverage Coverage)
{
    /// <summary>The most thorough phase, which finds the exact value of the real policy.</summary>
    public static readonly TrainingPhase Exact = new(Integrality.Enforced, ScenarioCoverage.Exhaustive);

    public static TrainingPhase Initial(GraphSize size, bool hasIntegers)
    {
        // Without integers there is nothing to relax, so the first policy is already the real one.
        var integrality = hasIntegers ? Integrality.Relaxed : Integrality.Enforced;
        var coverage = size == GraphSize.Small ? ScenarioCoverage.Exhaustive : ScenarioCoverage.Sampled;
        return new TrainingPhase(integrality, coverage);
    }

    public TrainingPhase Next(IterationOutcome outcome, GraphSize size)
    {
        var needsConfirming = outcome == IterationOutcome.Converged && Integrality == Integrality.Enforced;
        var followsAll = size == GraphSize.Small || (size == GraphSize.Enumerable && needsConfirming);

        // Iterations on a small graph are cheap, so its relaxation is solved to the end first.
        var isRelaxationDone =
            outcome is IterationOutcome.Converged or IterationOutcome.Stalled
            || (outcome == IterationOutcome.NearlyConverged && size != GraphSize.Small);

        return new TrainingPhase(
            isRelaxationDone ? Integrality.Enforced : Integrality,
            followsAll ? ScenarioCoverage.Exhaustive : ScenarioCoverage.Sampled
        );
    }
}

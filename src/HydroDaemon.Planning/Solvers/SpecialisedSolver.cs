using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers;

/// <summary>
/// A solver that handles only some portfolios. It declares their features, and refuses any other feature.
/// </summary>
/// <remarks>
/// The general solvers build the whole stage model, so they learn of a new field with it. A specialised solver has
/// its own view of the plant, or needs a certain structure, and would get a new field wrong without noticing.
/// </remarks>
internal abstract class SpecialisedSolver : ISolver
{
    public abstract string Name { get; }

    protected abstract FeatureSet SupportedFeatures { get; }

    public string? Refusal(Problem problem)
    {
        if (FindStructuralRefusal(problem) is { } refusal)
        {
            return refusal;
        }

        var unsupported = SupportedFeatures.FindUnsupported(problem.Portfolio);
        return unsupported is null ? null : $"it does not support {unsupported.Description}";
    }

    public abstract Solution? Solve(Problem problem, SolveOptions options);

    /// <summary>
    /// Says why the horizon, the risk or the number of assets does not suit the method, or returns null.
    /// </summary>
    protected abstract string? FindStructuralRefusal(Problem problem);
}

using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers;

/// <summary>Holds a solution to the rule that no policy can achieve more than the bound.</summary>
/// <remarks>
/// Objective and bound are computed separately and reported as they are. If they cross by more than rounding and
/// sampling can explain, one of them is wrong, for example through an invalid cut. The plan then fails, because its
/// gap would otherwise look closed.
/// </remarks>
internal static class BoundCheck
{
    // The solvers' tolerances and the tie-break costs stay well below this share, which is a tenth of the default gap.
    private const double RelativeTolerance = 1e-5;

    // An objective's error is about two standard errors. Twice that is almost never exceeded by chance.
    private const double ErrorsAllowed = 2;

    /// <summary>Returns the solution if its objective and its bound are consistent.</summary>
    /// <exception cref="InvalidOperationException">The objective lies too far above the bound.</exception>
    public static Solution Verify(Solution solution, Problem problem, string method)
    {
        if (solution.Bound is not { } bound || solution.Objective <= bound)
        {
            return solution;
        }

        // Revenues and costs may cancel to an objective near 0, so the scale includes the most that 1 MW could earn.
        var maxPrice = Penalties.MaxPricePerMwh(
            problem.Portfolio,
            problem.Graph,
            problem.Portfolio.ComputeEnergyEquivalents()
        );
        var scale = Math.Abs(bound) + (maxPrice * problem.Stages.Sum(stage => stage.Hours));
        var allowedExcess = (RelativeTolerance * scale) + (ErrorsAllowed * solution.Error);
        if (solution.Objective - bound > allowedExcess)
        {
            throw new InvalidOperationException(
                $"'{method}' found an objective of {solution.Objective:N2} ± {solution.Error:N2}, "
                    + $"above its own bound of {bound:N2}. "
                    + "This is a fault in the solver, so no plan is given. Try another --method, and report the case."
            );
        }

        return solution;
    }
}

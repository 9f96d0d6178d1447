using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// Improves the cuts of the stages in which the first offers are delivered, until the offers' value stands.
/// </summary>
/// <remarks>
/// The first offers are the ones that are published, yet an iteration over the whole horizon tries only one set of
/// them. Short forward and backward passes over their few stages try many sets cheaply.
/// </remarks>
internal sealed class FirstOfferRefinement(FutureValueFunctions futureValues, NodeSolver nodeSolver)
{
    private const int MaxIterations = 30;
    private const int PathsPerIteration = 3;

    // The value stands once the bound has failed to fall in this many iterations in a row.
    private const int StalledIterationsToStop = 2;

    // A fall of the bound counts if it exceeds this share of the cut tolerance, plus the LP solver's own tolerance.
    private const double MinImprovementShare = 0.1;
    private const double SolverTolerance = 1e-7;

    private readonly Problem problem = futureValues.Problem;
    private readonly ForwardPass forwardPass = new(futureValues, nodeSolver);
    private readonly BackwardPass backwardPass = new(futureValues, nodeSolver);

    /// <summary>Returns the first stage as solved against the improved cuts, or null if it is infeasible.</summary>
    /// <param name="fixedOffers">MW by offer decision, for those first offers that are not to be chosen.</param>
    public FirstStageSolution? Run(IReadOnlyDictionary<int, double>? fixedOffers = null)
    {
        var deliveryStages = problem.StagesWithFirstOffers;
        var firstStage = nodeSolver.SolveFirstStage(fixedOffers);
        if (firstStage is null || deliveryStages == 0)
        {
            return firstStage;
        }

        var stalledIterations = 0;
        for (var iteration = 0; iteration < MaxIterations && stalledIterations < StalledIterationsToStop; iteration++)
        {
            // The main loop's seeds are positive, so these samples differ from its own.
            var pathEnds = forwardPass.Explore(firstStage.Root.Repeat(PathsPerIteration), deliveryStages, -iteration);
            backwardPass.Run(TrialPoints.AlongPaths(problem.Stages, pathEnds));

            var boundBefore = firstStage.Bound;
            firstStage = nodeSolver.SolveFirstStage(fixedOffers);
            if (firstStage is null)
            {
                return null;
            }

            var boundToBeat = boundBefore - (MinImprovementShare * nodeSolver.Tolerance.Absolute) - SolverTolerance;
            stalledIterations = firstStage.Bound > boundToBeat ? stalledIterations + 1 : 0;
        }

        return firstStage;
    }
}

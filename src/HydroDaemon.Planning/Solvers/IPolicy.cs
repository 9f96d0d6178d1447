namespace HydroDaemon.Planning.Solvers;

/// <summary>Says what to do in every node and state, and what water and offers are worth under that rule.</summary>
internal interface IPolicy
{
    /// <summary>Whether each step of a simulation solves a program, so that a sample should be small.</summary>
    bool IsExpensiveToSimulate => false;

    /// <summary>Follows the policy along the nodes of each path, and records in the path what it does.</summary>
    void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel);

    /// <summary>Improves the water values far from the planned levels, if the method has left them rough there.</summary>
    /// <param name="meanLevelsAfter">Gives for a stage the mean level of each reservoir at its end.</param>
    /// <returns>False if they stay rough, because the problem is too large.</returns>
    bool TrainTables(Func<int, double[]> meanLevelsAfter) => true;

    /// <summary>Computes the value of the water that is left at the end of a stage.</summary>
    /// <param name="paths">Paths that this policy has simulated.</param>
    /// <param name="meanLevels">By reservoir, the mean level of those paths at the end of the stage.</param>
    /// <param name="levels">By reservoir, the levels at which a value is wanted.</param>
    StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    );

    /// <summary>
    /// By reservoir, the value of one more unit at some levels after a stage, given all that is known there on one
    /// simulated path. It is null if the method cannot tell.
    /// </summary>
    /// <param name="stage">Any stage but the last.</param>
    double[]? WaterValuesOn(Trajectory path, int stage, double[] levels) => null;

    /// <summary>Finds the best plan for each of several choices of the first offers.</summary>
    /// <param name="firstOffers">
    /// The choices, each as MW by offer decision. A first offer that a choice leaves out is still optimised.
    /// </param>
    /// <returns>
    /// For each choice its plan, or null if those offers cannot be held. The values can be compared with each other.
    /// </returns>
    ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers);

    /// <summary>
    /// The price per MW and hour at which an offer just pays for what it displaces, or null if the method cannot tell.
    /// </summary>
    double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths);
}

/// <summary>Holds the best policy when some of the first offers are given, and the objective that it reaches.</summary>
internal sealed record ConditionalPlan(double Value, IPolicy Policy);

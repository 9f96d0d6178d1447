namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Holds the primal and the dual solution of a program.</summary>
/// <param name="Values">The value of each column.</param>
/// <param name="Duals">For each row, what a rise of its bounds by one adds to the objective.</param>
internal readonly record struct ProgramSolution(double[] Values, double[] Duals);

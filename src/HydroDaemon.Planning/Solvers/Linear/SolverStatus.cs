namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Says how the solving of a program ended.</summary>
internal enum SolverStatus
{
    Optimal,
    Infeasible,
    OutOfTime,
}

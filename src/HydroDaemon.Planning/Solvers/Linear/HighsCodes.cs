namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Names the numbers that the C interface of HiGHS takes and returns, after <c>highs_c_api.h</c>.</summary>
internal static class HighsCodes
{
    /// <summary>What a call returns when all went well. An error is less, and a warning is more.</summary>
    public const int StatusOk = 0;

    public const int MatrixFormatRowWise = 2;
    public const int ObjectiveSenseMaximise = -1;

    public const int ColumnTypeContinuous = 0;
    public const int ColumnTypeInteger = 1;

    public const int ModelStatusEmpty = 6;
    public const int ModelStatusOptimal = 7;
    public const int ModelStatusInfeasible = 8;
    public const int ModelStatusUnboundedOrInfeasible = 9;
    public const int ModelStatusTimeLimit = 13;

    /// <summary>The <c>primal_solution_status</c> of a solution that meets all constraints.</summary>
    public const int SolutionStatusFeasible = 2;

    /// <summary>The <c>basis_validity</c> of a basis that can be read.</summary>
    public const int BasisValid = 1;
}

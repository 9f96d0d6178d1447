using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Extensive;

internal enum SolverStatus { Optimal, Infeasible, OutOfTime }

/// <summary>
/// The HiGHS solver that OR-Tools ships, through its own C interface.
/// Through MPSolver it returns wrong duals, and no solution at a time limit.
/// </summary>
internal sealed partial class Highs : IDisposable
{
    private const string Library = "highs";
    private const int RowWise = 2;
    private const int Maximise = -1;

    private readonly nint handle = Highs_create();

    static Highs() => NativeLibrary.SetDllImportResolver(typeof(Highs).Assembly, (name, assembly, path) => name != Library ? 0 : NativeLibrary.Load(
        OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1", assembly, path));

    public Highs(SparseProgram program, double[] objective)
    {
        Check(Highs_setBoolOptionValue(handle, "output_flag", 0));
        Check(Highs_setIntOptionValue(handle, "threads", 1));
        Set("mip_abs_gap", 1e-9);

        // Costs deep in a tree are weighted by tiny probabilities.
        Set("dual_feasibility_tolerance", 1e-9);
        var (starts, columns, values) = program.ByRow();
        Check(Highs_passMip(
            handle, program.Lower.Count, program.RowLower.Count, values.Length, RowWise, Maximise, 0, objective, [.. program.Lower], [.. program.Upper],
            [.. program.RowLower], [.. program.RowUpper], starts, columns, values, [.. program.Lower.Select((_, j) => program.Integers.Contains(j) ? 1 : 0)]));
    }

    public double Objective => Highs_getObjectiveValue(handle);

    public double IntegerBound => Highs_getDoubleInfoValue(handle, "mip_dual_bound", out var bound) == 0 ? bound : double.PositiveInfinity;

    public bool HasSolution => Highs_getIntInfoValue(handle, "primal_solution_status", out var status) == 0 && status == 2;

    public void Set(string option, double value) => Check(Highs_setDoubleOptionValue(handle, option, value));

    public void Presolve(bool on) => Check(Highs_setStringOptionValue(handle, "presolve", on ? "choose" : "off"));

    /// <summary>For a linear program over thousands of consecutive hours, on which the simplex method crawls.</summary>
    public void SuitLongChains() => Check(Highs_setStringOptionValue(handle, "solver", "ipm"));

    public SolverStatus Run(TimeSpan limit)
    {
        // The solver's clock runs on from one call to the next.
        Set("time_limit", limit == Timeout.InfiniteTimeSpan ? double.PositiveInfinity : Highs_getRunTime(handle) + Math.Max(0, limit.TotalSeconds));
        if (Highs_run(handle) < 0 || Highs_getModelStatus(handle) is not (6 or 7 or 8 or 9 or 13))
        {
            // Numerical trouble, as when a stage lasts seconds: once more from nothing, at the usual tolerance.
            Check(Highs_clearSolver(handle));
            Set("dual_feasibility_tolerance", 1e-7);
            Check(Highs_run(handle));
        }

        return Highs_getModelStatus(handle) switch
        {
            6 or 7 => SolverStatus.Optimal,
            8 or 9 => SolverStatus.Infeasible,
            13 => SolverStatus.OutOfTime,
            var other => throw new InvalidOperationException($"HiGHS ended with model status {other}."),
        };
    }

    /// <summary>The columns' values, and for each row what a rise of its bounds by one adds to the objective.</summary>
    public (double[] Values, double[] Duals) Read()
    {
        var (values, duals) = (new double[Highs_getNumCol(handle)], new double[Highs_getNumRow(handle)]);
        Check(Highs_getSolution(handle, values, new double[values.Length], new double[duals.Length], duals));
        return (values, duals);
    }

    public void Bound(int column, double lower, double upper) => Check(Highs_changeColBounds(handle, column, lower, upper));

    public void SetInteger(int column, bool integer) => Check(Highs_changeColIntegrality(handle, column, integer ? 1 : 0));

    public void SetObjective(double[] objective) => Check(Highs_changeColsCostByRange(handle, 0, objective.Length - 1, objective));

    public void StartFrom(double[] values) => Check(Highs_setSolution(handle, values, null, null, null));

    public void Dispose() => Highs_destroy(handle);

    private static void Check(int status)
    {
        if (status < 0)
        {
            throw new InvalidOperationException("HiGHS reported an error. The case may hold numbers too large or too small for it.");
        }
    }

    [LibraryImport(Library)]
    private static partial nint Highs_create();

    [LibraryImport(Library)]
    private static partial void Highs_destroy(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_passMip(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset, double[] cost, double[] lower, double[] upper,
        double[] rowLower, double[] rowUpper, int[] starts, int[] indices, double[] values, int[] integrality);

    [LibraryImport(Library)]
    private static partial int Highs_run(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_clearSolver(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getNumCol(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getNumRow(nint highs);

    [LibraryImport(Library)]
    private static partial double Highs_getObjectiveValue(nint highs);

    [LibraryImport(Library)]
    private static partial double Highs_getRunTime(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getSolution(nint highs, [Out] double[] values, [Out] double[] reduced, [Out] double[] rows, [Out] double[] duals);

    [LibraryImport(Library)]
    private static partial int Highs_setSolution(nint highs, double[] values, double[]? rows, double[]? reduced, double[]? duals);

    [LibraryImport(Library)]
    private static partial int Highs_changeColBounds(nint highs, int column, double lower, double upper);

    [LibraryImport(Library)]
    private static partial int Highs_changeColIntegrality(nint highs, int column, int integrality);

    [LibraryImport(Library)]
    private static partial int Highs_changeColsCostByRange(nint highs, int first, int last, double[] cost);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setStringOptionValue(nint highs, string option, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setIntOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_getDoubleInfoValue(nint highs, string info, out double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_getIntInfoValue(nint highs, string info, out int value);
}

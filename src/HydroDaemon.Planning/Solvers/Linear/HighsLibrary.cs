using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>The C interface of the HiGHS library that OR-Tools ships.</summary>
internal static partial class HighsLibrary
{
    private const string Library = "highs";

    static HighsLibrary() => NativeLibrary.SetDllImportResolver(typeof(Highs).Assembly, (name, assembly, path) => name
            != Library
                ? 0
                : NativeLibrary.Load(
                    OperatingSystem.IsWindows() ? "highs.dll"
                        : OperatingSystem.IsMacOS() ? "libhighs.1.dylib"
                        : "libhighs.so.1",
                    assembly,
                    path
                ));

    [LibraryImport(Library)]
    public static partial nint Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_passLp(
        nint highs,
        int columns,
        int rows,
        int entries,
        int format,
        int sense,
        double offset,
        double[] cost,
        double[] lower,
        double[] upper,
        double[] rowLower,
        double[] rowUpper,
        int[] starts,
        int[] indices,
        double[] values
    );

    [LibraryImport(Library)]
    public static partial int Highs_addRow(
        nint highs,
        double lower,
        double upper,
        int entries,
        int[] indices,
        double[] values
    );

    [LibraryImport(Library)]
    public static partial int Highs_getBasis(nint highs, Span<int> columns, Span<int> rows);

    [LibraryImport(Library)]
    public static partial int Highs_setBasis(nint highs, ReadOnlySpan<int> columns, ReadOnlySpan<int> rows);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsBoundsByRange(
        nint highs,
        int first,
        int last,
        double[] lower,
        double[] upper
    );

    [LibraryImport(Library)]
    public static partial int Highs_run(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_clearSolver(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getNumCol(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getNumRow(nint highs);

    [LibraryImport(Library)]
    public static partial double Highs_getObjectiveValue(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_zeroAllClocks(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(
        nint highs,
        [Out] double[] values,
        [Out] double[] reduced,
        [Out] double[]? rows,
        [Out] double[] duals
    );

    [LibraryImport(Library)]
    public static partial int Highs_setSolution(
        nint highs,
        double[] values,
        double[]? rows,
        double[]? reduced,
        double[]? duals
    );

    [LibraryImport(Library)]
    public static partial int Highs_changeColBounds(nint highs, int column, double lower, double upper);

    [LibraryImport(Library)]
    public static partial int Highs_changeColIntegrality(nint highs, int column, int integrality);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsCostByRange(nint highs, int first, int last, double[] cost);

    /// <summary>Takes an option of any type as text.</summary>
    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setOptionValue(nint highs, string option, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(nint highs, string info, out double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(nint highs, string info, out int value);
}

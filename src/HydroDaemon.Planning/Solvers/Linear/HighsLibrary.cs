using System.Reflection;
using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Declares the C interface of the HiGHS library that OR-Tools ships.</summary>
/// <remarks>
/// The functions keep their names from <c>highs_c_api.h</c>. Those that return no number of their own return a status:
/// see <see cref="HighsCodes"/>.
/// </remarks>
internal static partial class HighsLibrary
{
    private const string Library = "highs";

    static HighsLibrary() => NativeLibrary.SetDllImportResolver(typeof(Highs).Assembly, ResolveLibrary);

    [LibraryImport(Library)]
    public static partial nint Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_passLp(
        nint highs,
        int columnCount,
        int rowCount,
        int entryCount,
        int matrixFormat,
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
        int entryCount,
        int[] indices,
        double[] values
    );

    [LibraryImport(Library)]
    public static partial int Highs_getBasis(nint highs, Span<int> columnStatus, Span<int> rowStatus);

    [LibraryImport(Library)]
    public static partial int Highs_setBasis(nint highs, ReadOnlySpan<int> columnStatus, ReadOnlySpan<int> rowStatus);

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
        [Out] double[] reducedCosts,
        [Out] double[]? rowValues,
        [Out] double[] duals
    );

    [LibraryImport(Library)]
    public static partial int Highs_setSolution(
        nint highs,
        double[] values,
        double[]? rowValues,
        double[]? reducedCosts,
        double[]? duals
    );

    [LibraryImport(Library)]
    public static partial int Highs_changeColBounds(nint highs, int column, double lower, double upper);

    [LibraryImport(Library)]
    public static partial int Highs_changeColIntegrality(nint highs, int column, int integrality);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsCostByRange(nint highs, int first, int last, double[] cost);

    /// <summary>Sets an option of any type, from its value as text.</summary>
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setStringOptionValue(nint highs, string option, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(nint highs, string info, out double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(nint highs, string info, out int value);

    /// <summary>Loads HiGHS by its file name, which has a version that the default search does not try.</summary>
    /// <returns>The handle of the library, or zero to leave any other library to the default search.</returns>
    private static nint ResolveLibrary(string name, Assembly assembly, DllImportSearchPath? searchPath) =>
        name == Library ? NativeLibrary.Load(GetFileName(), assembly, searchPath) : nint.Zero;

    private static string GetFileName()
    {
        if (OperatingSystem.IsWindows())
        {
            return "highs.dll";
        }

        return OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
    }
}

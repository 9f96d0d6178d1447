using System.Runtime.InteropServices;

namespace HydroDaemon.Commands;

/// <summary>Keeps the standard output clean of what native libraries print.</summary>
internal static class StandardOutput
{
    private const int OutputDescriptor = 1;
    private const int ErrorDescriptor = 2;

    /// <summary>Returns the writer for results. Whatever else is written to the standard output goes to the errors.</summary>
    /// <remarks>
    /// HiGHS now and then prints, whatever it is told. The console keeps its own copy of the descriptor, so the original
    /// can be pointed elsewhere.
    /// </remarks>
    public static TextWriter ReserveForResults()
    {
        var output = Console.Out;
        if (!OperatingSystem.IsWindows())
        {
            _ = DuplicateDescriptor(ErrorDescriptor, onto: OutputDescriptor);
        }

        return output;
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int DuplicateDescriptor(int descriptor, int onto);
}

namespace HydroDaemon.Files.Formats;

internal static class NumberExtensions
{
    /// <summary>Turns −0, which solvers and rounding produce and which prints as "-0", into 0.</summary>
    public static double WithoutNegativeZero(this double number) => number == 0 ? 0 : number;
}

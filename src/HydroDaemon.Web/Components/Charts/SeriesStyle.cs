namespace HydroDaemon.Web.Components.Charts;

/// <summary>The colour of a series, with a dash pattern that tells it apart without colour.</summary>
/// <remarks>The numbers are those of the classes <c>s0</c> to <c>s5</c> in <c>report.css</c>.</remarks>
public enum SeriesStyle
{
    /// <summary>A thin line in the colour of the text.</summary>
    Ink = 0,
    Blue = 1,
    Orange = 2,
    Green = 3,
    Pink = 4,
    Red = 5,
}

internal static class SeriesStyles
{
    private static readonly SeriesStyle[] All = Enum.GetValues<SeriesStyle>();

    /// <summary>Gives the style for a series in a row of any length. After the last style the first comes again.</summary>
    public static SeriesStyle Advance(this SeriesStyle first, int steps) => All[((int)first + steps) % All.Length];
}

namespace HydroDaemon.Web.Page.Valley;

/// <summary>
/// The shapes of a <see cref="ValleyDiagram"/>. All positions are in pixels from its top left corner.
/// </summary>
public sealed record ValleyDrawing(
    int Width,
    int Height,
    IReadOnlyList<ValleyDrawing.Curve> Curves,
    IReadOnlyList<ValleyDrawing.Basin> Basins,
    ValleyDrawing.Label River
)
{
    /// <summary>The line for all waterways between two places.</summary>
    /// <param name="Path">The line as SVG path data.</param>
    public sealed record Curve(string Path, bool HasMachine, IReadOnlyList<Label> Labels);

    /// <summary>The box of a reservoir.</summary>
    /// <param name="Filling">The level as a share of the capacity.</param>
    public sealed record Basin(int Left, int Top, string Name, string LevelText, double Filling)
    {
        public const int Width = 190;
        public const int Height = 52;
    }

    public sealed record Label(int X, int Y, string Text);
}

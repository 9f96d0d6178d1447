using Microsoft.AspNetCore.Components;

namespace HydroDaemon.Web.Page.Questions;

/// <summary>The move of one figure between two plans, with a bar for the part of each cause.</summary>
public sealed partial class CauseBars
{
    private const int Width = 600;
    private const int RowHeight = 26;
    private const int ZeroLine = 360;
    private const int MaxBarWidth = 150;
    private const int NumberRight = Width - 4;

    // Parts are shown with two decimals. One that rounds to nothing must not get a long bar.
    private const double MinFullScale = 0.01;

    [Parameter, EditorRequired]
    public required string Title { get; set; }

    [Parameter, EditorRequired]
    public double From { get; set; }

    [Parameter, EditorRequired]
    public double To { get; set; }

    /// <summary>What each cause adds to the move.</summary>
    [Parameter, EditorRequired]
    public required IReadOnlyDictionary<string, double> Parts { get; set; }

    private int Height => RowHeight * Parts.Count;

    private double GetBarLeft(double part) => part < 0 ? ZeroLine - GetBarWidth(part) : ZeroLine;

    private double GetBarWidth(double part)
    {
        var fullScale = Math.Max(MinFullScale, Parts.Values.Max(Math.Abs));
        return MaxBarWidth * Math.Abs(part) / fullScale;
    }
}

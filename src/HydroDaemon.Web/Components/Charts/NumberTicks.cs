namespace HydroDaemon.Web.Components.Charts;

/// <summary>Chooses round ticks for an axis of numbers.</summary>
internal static class NumberTicks
{
    // The values span at most this many steps. Rounding the ends outwards may add one.
    private const int MaxSteps = 6;

    // A series that is constant, or nearly so, still needs a range whose ticks have different labels.
    private const double MinSpan = 1e-3;
    private const double MinRelativeSpan = 1e-4;

    // A value that passes a tick by a rounding error, as a share of the step, does not add a step.
    private const double StepTolerance = 1e-6;

    // From here on the labels count millions, because seven digits do not fit beside the plot.
    private const double Million = 1e6;

    private static readonly int[] RoundFactors = [1, 2, 5, 10, 20];

    /// <summary>Gives a range that starts and ends at a tick.</summary>
    public static AxisRange FitRange(double min, double max, string unit)
    {
        var step = ChooseStep(min, max);
        var firstMultiple = Math.Floor((min / step) + StepTolerance);
        var lastMultiple = Math.Max(Math.Ceiling((max / step) - StepTolerance), firstMultiple + 1);

        var countsMillions = Math.Max(lastMultiple, -firstMultiple) * step >= Million;
        var divisor = countsMillions ? Million : 1;
        var caption = countsMillions ? $"million {unit}" : unit;

        var ticks = new List<Tick>();
        for (var i = 0; i <= (int)(lastMultiple - firstMultiple); i++)
        {
            var value = (firstMultiple + i) * step;
            ticks.Add(new Tick(value, FormatLabel(value / divisor)));
        }

        return new AxisRange(firstMultiple * step, lastMultiple * step, caption, ticks);
    }

    /// <summary>Chooses 1, 2 or 5 times a power of ten.</summary>
    private static double ChooseStep(double min, double max)
    {
        var minSpan = Math.Max(MinSpan, MinRelativeSpan * Math.Abs(max));
        var span = Math.Max(max - min, minSpan);
        var powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(span / MaxSteps)));
        return powerOfTen * Array.Find(RoundFactors, factor => factor * powerOfTen * MaxSteps >= span);
    }

    // Adding zero turns a negative zero, which would be written as "-0", into a positive one.
    private static string FormatLabel(double value) => $"{value + 0.0:#,0.######}";
}

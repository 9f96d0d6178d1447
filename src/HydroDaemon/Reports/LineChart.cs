using NodaTime;

namespace HydroDaemon.Reports;

/// <summary>A line keeps its colour from one chart to the next.</summary>
internal sealed record ChartLine(string Name, int Colour, double[] Values);

/// <summary>Lines as inline SVG.</summary>
internal static class LineChart
{
    private const int Left = 80;
    private const int Right = 930;
    private const int Top = 10;
    private const int Bottom = 270;

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly string[] Colours = ["#000000", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00"];

    /// <param name="days">Where each value stands, in days from the first.</param>
    public static string OverDays(string title, LocalDate first, double[] days, IReadOnlyList<ChartLine> lines)
    {
        var count = (int)days[^1] + 1;
        var months = Array.Find([1, 2, 3, 6, 12, 24, 60, 1200], every => count <= 8 * 31 * every);
        var ticks = Enumerable.Range(0, count).Where(day => count < 70
            ? day % ((count / 8) + 1) == 0
            : first.PlusDays(day) is { Day: 1 } date && ((12 * date.Year) + date.Month - 1) % months == 0);
        return Of(title, days, ticks.Select(day => ((double)day, $"{first.PlusDays(day):R}")), lines);
    }

    /// <param name="places">Where each value stands, from 0 on.</param>
    public static string Of(string title, double[] places, IEnumerable<(double Place, string Label)> ticks, IReadOnlyList<ChartLine> lines)
    {
        if (lines.Count == 0)
        {
            return "";
        }

        var (least, most) = (Math.Min(0, lines.Min(line => line.Values.Min())), Math.Max(0, lines.Max(line => line.Values.Max())));
        var step = Step(Math.Max(most - least, 1e-3));
        var low = (int)Math.Floor((least / step) + 1e-6);
        var high = Math.Max((int)Math.Ceiling((most / step) - 1e-6), low + 1);
        var grid = Enumerable.Range(low, high - low + 1).Select(tick => tick * step).Select(value =>
            $"<path d=\"M{Left} {Y(value):0.#}H{Right}\" stroke=\"#dde2e8\"/>"
            + $"<text x=\"{Left - 6}\" y=\"{Y(value) + 4:0.#}\" text-anchor=\"end\">{value:#,0.####}</text>");
        var labels = ticks.Select(tick =>
            $"<path d=\"M{X(tick.Place):0.#} {Bottom}v5\" stroke=\"#4a5664\"/>"
            + $"<text x=\"{X(tick.Place):0.#}\" y=\"{Bottom + 20}\" text-anchor=\"middle\">{Html.Text(tick.Label)}</text>");
        var paths = lines.Select(line =>
            $"<polyline fill=\"none\" stroke=\"{Colours[line.Colour]}\" stroke-width=\"1.4\" stroke-linejoin=\"round\" "
            + $"points=\"{string.Join(' ', line.Values.Zip(places, (value, place) => $"{X(place):0.#},{Y(value):0.#}"))}\">"
            + $"<title>{Html.Text(line.Name)}</title></polyline>");
        var legend = lines.Select(line => $"<span><i style=\"background:{Colours[line.Colour]}\"></i>{Html.Text(line.Name)}</span> ");
        return $"<h2>{Html.Text(title)}</h2><div class=\"legend\">{string.Concat(legend)}</div>\n"
            + $"<svg viewBox=\"0 0 980 300\" role=\"img\" aria-label=\"{Html.Text(title)}\">{string.Join('\n', grid.Concat(labels).Concat(paths))}</svg>";

        double X(double place) => Left + ((Right - Left) * place / Math.Max(1, places[^1]));

        double Y(double value) => Bottom - ((Bottom - Top) * ((value / step) - low) / (high - low));
    }

    // 1, 2 or 5 times a power of ten, for about five ticks.
    private static double Step(double range)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(range / 6)));
        return power * Array.Find([1, 2, 5, 10], factor => factor * power * 6 >= range);
    }
}

using HydroDaemon.Files.Tables;
using NodaTime;

namespace HydroDaemon.Web.Reports;

internal enum Mark
{
    Line,
    Steps,
    Dots,
    Bars,
    Band,
}

/// <param name="Style">Picks the colour, and a dash or a shape that says the same without it. A series keeps it from one chart to the next.</param>
/// <param name="Y">NaN is a gap. For steps, each holds until the next x. For a band, the lower edge.</param>
internal sealed record ChartSeries(string Name, int Style, double[] X, double[] Y, Mark Mark = Mark.Line)
{
    /// <summary>The upper edge of a band.</summary>
    public double[] Upper { get; init; } = [];

    /// <summary>Written beside dots.</summary>
    public string[] Labels { get; init; } = [];
}

/// <summary>Series as inline SVG, which takes its colours from the page's style.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<ChartSeries> Series)
{
    private const int Styles = 6;
    private const int Width = 600;
    private const int Height = 260;
    private const int Left = 64;
    private const int Right = Width - 34;
    private const int Top = 26;
    private const int Bottom = Height - 42;
    private const int MostTips = 400;

    public string Figure()
    {
        var shown = Series.Where(series => series.Y.Any(double.IsFinite)).ToList();
        if (shown.Count == 0)
        {
            return "";
        }

        var x = X.Over(shown.SelectMany(series => series.X), Left, Right);
        var y = Y.Over(shown.SelectMany(series => series.Y.Concat(series.Upper)), Bottom, Top);
        IEnumerable<string> parts =
        [
            .. y.Ticks.Select(tick =>
                $"<path class=\"grid\" d=\"M{Left} {y.At(tick.Value):0.#}H{Right}\"/>{Label(Left - 6, y.At(tick.Value) + 4, "end", tick.Label)}"
            ),
            .. x.Ticks.Select(tick =>
                $"<path class=\"grid\" d=\"M{x.At(tick.Value):0.#} {Top}V{Bottom + 4}\"/>{Label(x.At(tick.Value), Bottom + 18, "middle", tick.Label)}"
            ),
            Label(2, 12, "start", y.Caption),
            Label(Right, Height - 4, "end", x.Caption),
            .. shown
                .OrderBy(series => series.Mark is not (Mark.Band or Mark.Bars))
                .Select(series => $"<g class=\"{Class(series)}\">{Draw(series, x, y)}</g>"),
            .. Tips(shown, x),
        ];
        var legend = shown
            .Where(_ => shown.Count > 1)
            .Select(series =>
                $"<span><svg viewBox=\"0 0 28 12\" aria-hidden=\"true\"><g class=\"{Class(series)}\">{Key(series.Mark)}</g></svg>{Html.Text(series.Name)}</span> "
            );
        var data = Html.Of(
            $"""
            <a class="data" download="{Title}.csv" aria-label="The data of {Title}"
            href="data:text/csv;base64,{Convert.ToBase64String(Data(shown)):raw}">CSV</a>
            """
        );
        return $"<figure>{data}<figcaption>{Html.Text(Title)}</figcaption><div class=\"legend\">{string.Concat(legend)}</div>\n"
            + $"<svg class=\"chart\" viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"{Html.Text(Title)}\">{string.Join('\n', parts)}</svg></figure>";
    }

    private static double At(double[] values, int i, double share) =>
        share > 0 ? double.Lerp(values[i], values[i + 1], share) : values[i];

    private static string Class(ChartSeries series) =>
        $"{DisplayText.GetWireName(series.Mark)} s{series.Style % Styles}";

    private static string Label(double x, double y, string anchor, string text) =>
        $"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\">{Html.Text(text)}</text>";

    private static string Key(Mark mark) =>
        mark switch
        {
            Mark.Dots => "<circle cx=\"14\" cy=\"6\" r=\"3.5\"/>",
            Mark.Band or Mark.Bars => "<path d=\"M0 1H28V11H0Z\"/>",
            _ => "<path d=\"M0 6H28\"/>",
        };

    private static string Draw(ChartSeries series, Scale x, Scale y)
    {
        var known = Enumerable.Range(0, series.X.Length).Where(i => double.IsFinite(series.Y[i])).ToList();
        if (series.Mark == Mark.Dots || series.X.Length == 1)
        {
            return string.Concat(
                known.Select(i =>
                    $"<circle cx=\"{x.At(series.X[i]):0.#}\" cy=\"{y.At(series.Y[i]):0.#}\" r=\"{(known.Count > 30 ? 2 : 3.5)}\"/>"
                    + (
                        i < series.Labels.Length
                            ? Label(x.At(series.X[i]), y.At(series.Y[i]) - 8, "middle", series.Labels[i])
                            : ""
                    )
                )
            );
        }

        var path = series.Mark switch
        {
            Mark.Band =>
                $"M{string.Join('L', known.Select(i => Point(i, series.Y)).Concat(known.Select(i => Point(i, series.Upper)).Reverse()))}Z",
            Mark.Bars => string.Concat(
                known
                    .Where(i => i + 1 < series.X.Length)
                    .Select(i => $"M{Point(i, series.Y)}H{Next(i)}V{y.At(0):0.#}H{x.At(series.X[i]):0.#}Z")
            ),
            _ => string.Concat(
                known.Select(i =>
                    (i > 0 && double.IsFinite(series.Y[i - 1]) ? "L" : "M")
                    + Point(i, series.Y)
                    + (series.Mark == Mark.Steps && i + 1 < series.X.Length ? $"H{Next(i)}" : "")
                )
            ),
        };
        return $"<path d=\"{path}\"/>";

        string Point(int i, double[] values) => $"{x.At(series.X[i]):0.#} {y.At(values[i]):0.#}";

        string Next(int i) => $"{x.At(series.X[i + 1]):0.#}";
    }

    private byte[] Data(List<ChartSeries> shown) =>
        Csv.ToBytes(
            ["series", X.Zone is null ? $"x [{X.Unit}]" : "time", $"value [{Y.Unit}]", $"upper [{Y.Unit}]"],
            from series in shown
            from i in Enumerable.Range(0, series.X.Length)
            where double.IsFinite(series.Y[i])
            let x = X.Zone is null ? (object)series.X[i] : Instant.FromUnixTimeSeconds((long)series.X[i])
            select (object?[])[series.Name, x, series.Y[i], series.Mark == Mark.Band ? series.Upper[i] : double.NaN]
        );

    // A strip for each x, which tells the values there to whoever points at it.
    private IEnumerable<string> Tips(List<ChartSeries> shown, Scale x)
    {
        var all = shown.SelectMany(series => series.X).Distinct().Order().ToList();
        double[] places = [.. all.Where((_, i) => i % ((all.Count / MostTips) + 1) == 0)];
        return places.Select(
            (place, k) =>
            {
                var (from, to) = (
                    k == 0 ? Left : x.At((places[k - 1] + place) / 2),
                    k + 1 == places.Length ? Right : x.At((place + places[k + 1]) / 2)
                );
                var values =
                    from series in shown
                    let i = Array.FindLastIndex(series.X, at => at <= place)
                    where i >= 0 && (series.X[i] == place || (series.Mark != Mark.Dots && i + 1 < series.X.Length))
                    let share = series.X[i] < place && series.Mark is Mark.Line or Mark.Band
                        ? (place - series.X[i]) / (series.X[i + 1] - series.X[i])
                        : 0
                    where double.IsFinite(At(series.Y, i, share))
                    let upper = series.Mark == Mark.Band ? $" to {Y.Show(At(series.Upper, i, share))}" : ""
                    select $"{series.Name}: {Y.Show(At(series.Y, i, share))}{upper}";
                return $"<rect class=\"tip\" x=\"{from:0.#}\" y=\"{Top}\" width=\"{to - from:0.#}\" height=\"{Bottom - Top}\">"
                    + $"<title>{string.Join('\n', values.Prepend(X.Show(place)).Select(Html.Text))}</title></rect>";
            }
        );
    }
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Web.Reports;

namespace HydroDaemon.Web.Page;

/// <summary>The reservoirs from the highest down, and the ways of the water between them.</summary>
internal sealed class ValleyDiagram
{
    private const int Box = 190;
    private const int Tall = 52;
    private const int Column = 330;
    private const int Storey = 150;

    private readonly Portfolio portfolio;
    private readonly LivePlan plan;
    private readonly List<Way> ways;
    private readonly int[] depths;

    public ValleyDiagram(Portfolio portfolio, LivePlan plan)
    {
        // One past the last reservoir is the river below them all.
        var river = portfolio.Reservoirs.Count;
        (this.portfolio, this.plan, depths) = (portfolio, plan, new int[river + 1]);
        ways =
        [
            .. portfolio.Turbines.SelectMany(turbine =>
                turbine
                    .To.Select(to => to.Reservoir)
                    .DefaultIfEmpty(river)
                    .Select(to => new Way(turbine.From, to, $"▼ {turbine.Name} {turbine.MaxMw.MaxValue:0.# MW}", true))
            ),
            .. portfolio.Pumps.Select(pump => new Way(
                pump.To.Reservoir,
                pump.From?.Reservoir ?? river,
                $"▲ {pump.Name} {pump.MaxMw.MaxValue:0.# MW}",
                true
            )),
            .. portfolio.Gates.Select(gate => new Way(gate.From, gate.To ?? river, $"gate {gate.Name}", false)),
            .. portfolio
                .Reservoirs.Index()
                .Where(lake => lake.Item.SpillTo is not null)
                .Select(lake => new Way(lake.Index, lake.Item.SpillTo!.Value, "spill", false)),
        ];
        for (var sweep = 0; sweep < river; sweep++)
        {
            ways.ForEach(way => depths[way.To] = Math.Min(river, Math.Max(depths[way.To], depths[way.From] + 1)));
        }

        depths[river] = depths[..river].DefaultIfEmpty().Max() + 1;
    }

    private int Width => Column * depths.CountBy(depth => depth).Max(level => level.Value);

    public string Svg() =>
        portfolio.Reservoirs.Count == 0
            ? Html.Paragraph("The case has no reservoir.")
            : Html.Of(
                $"""
                <div class="wide"><svg class="valley" role="img" aria-label="Reservoirs and waterways" width="{Width
                    + 60}" height="{(Storey * depths[^1]) + 34}">
                {ways.GroupBy(way => (way.From, way.To)).Select(Line):raw}{plan.Reservoirs.Select(Lake):raw}
                <text x="{X(depths.Length - 1)}" y="{Y(depths.Length - 1)
                    + 18}" text-anchor="middle">the river below</text></svg></div>
                """
            );

    private int X(int node) =>
        (int)(
            Width
            * (depths[..node].Count(depth => depth == depths[node]) + 0.5)
            / depths.Count(depth => depth == depths[node])
        );

    private int Y(int node) => 4 + (Storey * depths[node]);

    private string Lake(ReservoirPlan lake, int r) =>
        Html.Of(
            $"""
            <g transform="translate({X(r) - (Box / 2)} {Y(
                r
            )})"><rect class="basin" width="{Box}" height="{Tall}" rx="6"/>
            <rect class="water" y="{Tall - 7}" width="{(
                lake.Capacity > 0 ? Box * Math.Min(1, lake.Level / lake.Capacity) : 0
            ):0.#}" height="7"/>
            <text class="name" x="{Box / 2}" y="19" text-anchor="middle">{lake.Name}</text>
            <text x="{Box / 2}" y="37" text-anchor="middle">{(
                lake.Capacity > 0 ? $"{lake.Level:#,0.#} of {lake.Capacity:#,0.#} {lake.Unit}" : "intake"
            )}</text></g>
            """
        );

    // A way that skips a storey bends around it.
    private string Line(IGrouping<(int From, int To), Way> same)
    {
        var (x, y, toX, toY) = (X(same.Key.From), Y(same.Key.From) + Tall, X(same.Key.To), Y(same.Key.To));
        var bend =
            depths[same.Key.To] - depths[same.Key.From] > 1 ? x + ((x > Width / 2 ? 1 : -1) * Column * 6 / 10) : x;
        var labels = same.Select(way =>
            Html.Of(
                $"<text x=\"{x + 8}\" y=\"{y + 18 + (16 * ways.FindAll(one => one.From == way.From).IndexOf(way))}\">{way.Label}</text>"
            )
        );
        var style = same.Any(way => way.IsMachine) ? "way" : "way idle";
        return Html.Of(
            $"<path class=\"{style}\" d=\"M{x} {y}C{bend} {y + 90} {(bend == x ? toX : bend)} {toY - 30} {toX} {toY}\"/>{labels:raw}"
        );
    }

    private sealed record Way(int From, int To, string Label, bool IsMachine);
}

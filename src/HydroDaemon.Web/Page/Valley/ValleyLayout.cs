using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using static HydroDaemon.Web.Page.Valley.ValleyDrawing;

namespace HydroDaemon.Web.Page.Valley;

/// <summary>
/// Arranges the reservoirs in rows, each below those that feed it, and joins them by their waterways.
/// </summary>
internal sealed class ValleyLayout
{
    private const int ColumnWidth = 330;
    private const int RowHeight = 150;
    private const int TopMargin = 4;

    // These margins leave room for the labels of the last column, and for that of the river.
    private const int RightMargin = 60;
    private const int BottomMargin = 34;

    // These distances suit the font size that report.css gives to the text in a drawing.
    private const int LabelIndent = 8;
    private const int FirstBaseline = 18;
    private const int LineHeight = 16;

    // The control points of a curve lie this far below its start and above its end, so that it clears its labels.
    private const int StartHandle = 90;
    private const int EndHandle = 30;

    // A curve that skips a row swings out this far, to pass the basin in that row.
    private const int Detour = 198;

    private readonly List<Waterway> waterways;
    private readonly int river;
    private readonly int[] rowOfPlace;
    private readonly int width;

    private ValleyLayout(Portfolio portfolio)
    {
        waterways = Waterway.ListAll(portfolio);
        river = portfolio.Reservoirs.Count;
        rowOfPlace = AssignRows(waterways, river);
        width = ColumnWidth * rowOfPlace.CountBy(row => row).Max(placesInRow => placesInRow.Value);
    }

    /// <summary>Draws a portfolio that has at least one reservoir, with the levels from which a plan starts.</summary>
    public static ValleyDrawing DrawValley(Portfolio portfolio, LivePlan plan) =>
        new ValleyLayout(portfolio).CreateDrawing(plan);

    /// <summary>
    /// Gives each place the length of the longest way down to it. The river has the last row to itself.
    /// </summary>
    private static int[] AssignRows(List<Waterway> waterways, int reservoirCount)
    {
        var rows = new int[reservoirCount + 1];
        for (var sweep = 0; sweep < reservoirCount; sweep++)
        {
            foreach (var waterway in waterways)
            {
                // The limit keeps the drawing small if the waterways form a circle.
                var rowBelow = Math.Min(rows[waterway.Upper] + 1, reservoirCount);
                rows[waterway.Lower] = Math.Max(rows[waterway.Lower], rowBelow);
            }
        }

        rows[reservoirCount] = rows[..reservoirCount].Max() + 1;
        return rows;
    }

    private ValleyDrawing CreateDrawing(LivePlan plan)
    {
        var parallelWaterways = waterways.GroupBy(waterway => (waterway.Upper, waterway.Lower));
        var curves = parallelWaterways.Select(parallel => DrawCurve([.. parallel])).ToList();
        var basins = plan.Reservoirs.Select(DrawBasin).ToList();
        var riverLabel = new Label(GetCentre(river), GetTop(river) + FirstBaseline, "the river below");
        var height = (RowHeight * rowOfPlace[river]) + BottomMargin;
        return new ValleyDrawing(width + RightMargin, height, curves, basins, riverLabel);
    }

    private Basin DrawBasin(ReservoirPlan reservoir, int place)
    {
        var left = GetCentre(place) - (Basin.Width / 2);
        if (reservoir.Capacity <= 0)
        {
            return new Basin(left, GetTop(place), reservoir.Name, "intake", Filling: 0);
        }

        var levelText = $"{reservoir.Level:#,0.#} of {reservoir.Capacity:#,0.#} {reservoir.Unit}";
        var filling = Math.Min(1, reservoir.Level / reservoir.Capacity);
        return new Basin(left, GetTop(place), reservoir.Name, levelText, filling);
    }

    private Curve DrawCurve(List<Waterway> parallel)
    {
        var path = TracePath(parallel[0].Upper, parallel[0].Lower);
        var hasMachine = parallel.Exists(waterway => waterway.IsMachine);
        return new Curve(path, hasMachine, parallel.ConvertAll(PlaceLabel));
    }

    private string TracePath(int upper, int lower)
    {
        var startX = GetCentre(upper);
        var startY = GetBottom(upper);
        var endX = GetCentre(lower);
        var endY = GetTop(lower);

        var startHandleX = startX;
        var endHandleX = endX;
        var skipsRow = rowOfPlace[lower] - rowOfPlace[upper] > 1;
        if (skipsRow)
        {
            startHandleX = startX > width / 2 ? startX + Detour : startX - Detour;
            endHandleX = startHandleX;
        }

        var handles = $"{startHandleX} {startY + StartHandle} {endHandleX} {endY - EndHandle}";
        return $"M{startX} {startY}C{handles} {endX} {endY}";
    }

    /// <summary>
    /// Places a label below its upper reservoir, where each waterway from there has a line of its own.
    /// </summary>
    private Label PlaceLabel(Waterway waterway)
    {
        var line = waterways.FindAll(other => other.Upper == waterway.Upper).IndexOf(waterway);
        var x = GetCentre(waterway.Upper) + LabelIndent;
        var y = GetBottom(waterway.Upper) + FirstBaseline + (LineHeight * line);
        return new Label(x, y, waterway.Label);
    }

    /// <summary>Gives the middle of a place. The places of a row share its width equally.</summary>
    private int GetCentre(int place)
    {
        var placesInRow = rowOfPlace.Count(row => row == rowOfPlace[place]);
        var placesToTheLeft = rowOfPlace[..place].Count(row => row == rowOfPlace[place]);
        return (int)(width * (placesToTheLeft + 0.5) / placesInRow);
    }

    private int GetTop(int place) => TopMargin + (RowHeight * rowOfPlace[place]);

    private int GetBottom(int place) => GetTop(place) + Basin.Height;
}

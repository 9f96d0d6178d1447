using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>Why a plan differs from an earlier one. <c>why --json</c> prints it, so its names are a released format.</summary>
/// <param name="From">The id of the earlier plan.</param>
/// <param name="To">The id of the later plan.</param>
internal sealed record ChangeDocument(
    string Case,
    string TimeZone,
    string From,
    string To,
    IReadOnlyList<MoveJson> Moves
)
{
    public const string Method =
        "Each part is what one more input of the later plan changes, in the order shown. "
        + "Another order would split it otherwise.";

    public static string DescribeCause(string cause) =>
        cause switch
        {
            "time" => "The passing of time",
            "wind" => "Wind and sun",
            "level" => "The level",
            "auctions" => "Bids and their results",
            "case" => "An edit of the case",
            _ => char.ToUpperInvariant(cause[0]) + cause[1..],
        };

    public string DescribeMove(MoveJson move)
    {
        var figure = move.Kind switch
        {
            "waterValue" => $"Water value of {move.Name} on",
            "offer" => $"Offer of {move.Name} from",
            _ => $"Min price of {move.Name} from",
        };
        var date = move.Time.InZone(DateTimeZoneProviders.Tzdb[TimeZone]).Date;
        return $"{figure} {date:R}, {move.Unit}";
    }

    /// <summary>A table with a column for each figure, and a row for each cause between its old and its new value.</summary>
    public ReportTable ToTable()
    {
        // Every figure is split by the same causes.
        var causes = Moves.Count == 0 ? [] : Moves[0].Parts.Keys;

        List<string[]> rows = [CreateRow("Before", move => $"{move.From:N2}")];
        foreach (var cause in causes)
        {
            rows.Add(CreateRow(DescribeCause(cause), move => DisplayText.FormatSignedDecimal(move.Parts[cause])));
        }

        rows.Add(CreateRow("After", move => $"{move.To:N2}"));
        return new ReportTable($"From {From} to {To}", CreateRow("", DescribeMove), rows);
    }

    private string[] CreateRow(string label, Func<MoveJson, string> formatCell) => [label, .. Moves.Select(formatCell)];
}

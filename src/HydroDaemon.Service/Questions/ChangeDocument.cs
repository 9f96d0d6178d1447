using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>Why a plan differs from an earlier one: what <c>why --json</c> prints.</summary>
internal sealed record ChangeDocument(
    string Case,
    string TimeZone,
    string From,
    string To,
    IReadOnlyList<MoveJson> Moves
)
{
    public const string Method =
        "Each part is what one more input of the later plan changes, in the order shown. Another order would split it otherwise.";

    /// <param name="earlier">The plan before, if none is named.</param>
    public static ChangeDocument Of(Database database, StoredPlan later, StoredPlan? earlier, SolveOptions options)
    {
        earlier ??= new PlanStore(database).Get(later.Case, later.Sequence - 1)
            ?? throw new InputException($"no plan before '{later.Id}' is kept.");
        if (earlier.Case != later.Case || earlier.Sequence >= later.Sequence)
        {
            throw new InputException($"'{earlier.Id}' is not an earlier plan of the case of '{later.Id}'.");
        }

        if (later.Time >= earlier.Live.StageEnds[^1])
        {
            throw new InputException($"'{earlier.Id}' ends before '{later.Id}' starts.");
        }

        var plans = PastPlans.Recall(database, earlier, later);
        return new(
            later.Case,
            plans[1].Case.Live.TimeZone.Id,
            earlier.Id,
            later.Id,
            [.. PlanChange.Explain(plans[0], plans[1], options).Select(MoveJson.Of)]
        );
    }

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

    public string DescribeMove(MoveJson move) =>
        move.Kind switch
        {
            "waterValue" => $"Water value of {move.Name} on",
            "offer" => $"Offer of {move.Name} from",
            _ => $"Min price of {move.Name} from",
        } + $" {DateTimeZoneProviders.Tzdb[TimeZone].DateOf(move.Time):R}, {move.Unit}";

    public ReportTable ToTable() =>
        new(
            $"From {From} to {To}",
            ["", .. Moves.Select(DescribeMove)],
            [
                ["Before", .. Moves.Select(move => $"{move.From:N2}")],
                .. Moves
                    .Take(1)
                    .SelectMany(move => move.Parts.Keys)
                    .Select(
                        string[] (cause) =>
                            [
                                DescribeCause(cause),
                                .. Moves.Select(move => DisplayText.FormatSignedDecimal(move.Parts[cause])),
                            ]
                    ),
                ["After", .. Moves.Select(move => $"{move.To:N2}")],
            ]
        );
}

using System.Globalization;
using NodaTime;

namespace HydroDaemon.Planning.Cases;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>What a user says of a data file where the file itself leaves it open. It counts more than what the file says.</summary>
/// <param name="StampsEnd">Whether a row's time is the end of its interval.</param>
internal sealed record FileHints(
    DateTimeZone? Zone = null,
    DateOrder? DateOrder = null,
    char? DecimalMark = null,
    bool? StampsEnd = null,
    string? Unit = null
)
{
    /// <summary>As a case spells them. A command has them as <c>--time-zone</c> and so on.</summary>
    public static readonly string[] Names = ["timeZone", "dateOrder", "decimalMark", "stamps", "fileUnit"];

    /// <param name="given">The text for one of the <see cref="Names"/>.</param>
    /// <param name="error">From a name and a cause.</param>
    public static FileHints Read(Func<string, string?> given, Func<string, string, InputException> error)
    {
        return new(
            Text("timeZone") is { } id ? FindZone(id) ?? throw error("timeZone", DescribeUnknownZone(id)) : null,
            Choice(
                "dateOrder",
                ("dmy", Cases.DateOrder.Dmy),
                ("mdy", Cases.DateOrder.Mdy),
                ("ymd", Cases.DateOrder.Ymd)
            ),
            Choice("decimalMark", ("point", '.'), ("comma", ','), (".", '.'), (",", ',')),
            Choice("stamps", ("start", false), ("end", true)),
            Text("fileUnit")
        );

        string? Text(string name) => given(name)?.Trim() is { Length: > 0 } text ? text : null;

        T? Choice<T>(string name, params (string Word, T Value)[] choices)
            where T : struct =>
            Text(name) is not { } text ? null
            : Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase))
                is var index
                    and >= 0
                ? choices[index].Value
            : throw error(
                name,
                $"'{text}' is not one of {string.Join(", ", choices.Select(choice => choice.Word).Where(word => word.Length > 1))}."
            );
    }

    /// <summary>By its IANA name in any letter case, or an offset such as <c>UTC+1</c>.</summary>
    public static DateTimeZone? FindZone(string id) =>
        id.ToUpperInvariant().Replace("UTC", "").Replace("GMT", "").Split(':', 2)
            is [['+' or '-', ..] hours, .. ([] or ["00"])]
        && int.TryParse(hours, CultureInfo.InvariantCulture, out var offset)
        && offset is >= -14 and <= 14
            ? DateTimeZone.ForOffset(Offset.FromHours(offset))
            : DateTimeZoneProviders
                .Tzdb.Ids.Where(known => known.Equals(id, StringComparison.OrdinalIgnoreCase))
                .Select(known => DateTimeZoneProviders.Tzdb[known])
                .FirstOrDefault();

    public static string DescribeUnknownZone(string id) =>
        $"unknown time zone '{id}'. "
        + (
            Spelling.Suggest(id, DateTimeZoneProviders.Tzdb.Ids) is { Length: > 0 } hint
                ? hint
                : "Name one such as Europe/Zurich."
        );

    public static string OptionNameOf(string name) =>
        "--" + string.Concat(name.Select(c => char.IsUpper(c) ? $"-{char.ToLowerInvariant(c)}" : $"{c}"));

    /// <summary>The sentence that tells how to settle a doubt.</summary>
    public static string DescribeHowToSpecify(string name, string values) =>
        $"Settle it with {OptionNameOf(name)} {values} ({name} in a case or an upload).";
}

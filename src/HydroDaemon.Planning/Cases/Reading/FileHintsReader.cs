using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads <see cref="FileHints"/> from named texts, wherever the user gave them.</summary>
/// <param name="getText">Returns the text that was given for a hint's name, or null.</param>
/// <param name="createError">Creates the exception for a wrong hint, from the hint's name and the cause.</param>
internal sealed class FileHintsReader(Func<string, string?> getText, Func<string, string, InputException> createError)
{
    private static readonly OrderedDictionary<string, DateOrder> DateOrders = new()
    {
        ["dmy"] = DateOrder.Dmy,
        ["mdy"] = DateOrder.Mdy,
        ["ymd"] = DateOrder.Ymd,
    };

    private static readonly OrderedDictionary<string, char> DecimalMarks = new()
    {
        ["point"] = '.',
        ["comma"] = ',',
        ["."] = '.',
        [","] = ',',
    };

    private static readonly OrderedDictionary<string, bool> StampsAreEnds = new() { ["start"] = false, ["end"] = true };

    public FileHints Read() =>
        new(
            TimeZone: ReadTimeZone("timeZone"),
            DateOrder: ReadChoice("dateOrder", DateOrders),
            DecimalMark: ReadChoice("decimalMark", DecimalMarks),
            StampsEnd: ReadChoice("stamps", StampsAreEnds),
            Unit: ReadText("fileUnit")
        );

    // A blank hint counts as not given.
    private string? ReadText(string name)
    {
        var text = getText(name);
        return string.IsNullOrWhiteSpace(text) ? null : text.Trim();
    }

    private DateTimeZone? ReadTimeZone(string name)
    {
        if (ReadText(name) is not { } id)
        {
            return null;
        }

        return FileHints.FindZone(id) ?? throw createError(name, FileHints.DescribeUnknownZone(id));
    }

    private T? ReadChoice<T>(string name, OrderedDictionary<string, T> choices)
        where T : struct
    {
        if (ReadText(name) is not { } text)
        {
            return null;
        }

        foreach (var (word, meaning) in choices)
        {
            if (word.Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                return meaning;
            }
        }

        // The bare marks "." and "," would be lost among the punctuation of the message.
        var words = choices.Keys.Where(word => word.Length > 1);
        throw createError(name, $"'{text}' is not one of {string.Join(", ", words)}.");
    }
}

using System.Globalization;
using System.Text.Json;
using HydroDaemon.Contracts;

namespace HydroDaemon.Service.Messaging;

/// <summary>Reads the field <c>quality</c>: one flag, or one for each value with commas between them.</summary>
/// <remarks>No flag is refused, since a sender may have a field of this name with words of its own.</remarks>
internal static class QualityFlags
{
    public const string FieldName = "quality";

    // The highest bit of an OPC UA status code marks it as bad, and the next as uncertain.
    private const uint BadStatusBit = 0x8000_0000;
    private const uint UncertainStatusBit = 0x4000_0000;

    // The codes of OPC DA for a bad value with a cause. Its plain 0 is what OPC UA sends for a good value.
    private static readonly uint[] BadClassicCodes = [4, 8, 12, 16, 20, 24, 28, 32];
    private const uint FirstUncertainClassicCode = 64;
    private const uint LastUncertainClassicCode = 127;

    // These are beginnings, so that names such as BadSensorFailure and Good_LocalOverride are read too.
    private static readonly string[] GoodWords = ["good", "ok", "valid", "true"];
    private static readonly string[] BadWords = ["bad", "invalid", "error", "fault", "fail", "false"];

    /// <summary>The worst of the flags in a text. Without any, a measurement is good.</summary>
    public static Quality ReadWorst(string? text) => text is null ? Quality.Good : text.Split(',').Max(ReadFlag);

    /// <summary>Whether a field of any name holds a word for bad data.</summary>
    public static bool SaysBad(JsonElement field) =>
        field.ValueKind == JsonValueKind.String && StartsWithAny(field.GetString()!, BadWords);

    public static int CountBadValues(this SeriesMessage message) =>
        message.Quality is null ? 0 : CountPresent(message.Values) - CountPresent(BlankBadValues(message));

    public static bool HasOnlyBadValues(this SeriesMessage message)
    {
        var badCount = message.CountBadValues();
        return badCount > 0 && badCount == CountPresent(message.Values);
    }

    /// <summary>
    /// The values, with a gap for each bad one. If all are bad they stay, since the message is held back as a whole.
    /// </summary>
    public static IReadOnlyList<double?> ListValuesToStore(this SeriesMessage message) =>
        message.Quality is null || message.HasOnlyBadValues() ? message.Values : BlankBadValues(message);

    /// <summary>Says how many values are left out of a message that also has good ones, or returns null.</summary>
    public static string? DescribeLeftOutValues(this SeriesMessage message)
    {
        var badCount = message.CountBadValues();
        if (badCount == 0 || message.HasOnlyBadValues())
        {
            return null;
        }

        return $"its sender marks {badCount} of its {message.Values.Count} values as bad, and those do not count";
    }

    private static int CountPresent(IReadOnlyList<double?> values) => values.Count(value => value is not null);

    // Flags that cannot be matched with the values say nothing of which are bad, so the worst holds for all.
    private static IReadOnlyList<double?> BlankBadValues(SeriesMessage message)
    {
        var flags = message.Quality!.Split(',');
        if (flags.Length != message.Values.Count)
        {
            return ReadWorst(message.Quality) == Quality.Bad ? [] : message.Values;
        }

        return [.. message.Values.Zip(flags, (value, flag) => ReadFlag(flag) == Quality.Bad ? null : value)];
    }

    private static Quality ReadFlag(string text)
    {
        var flag = text.Trim();
        if (ParseCode(flag) is { } code)
        {
            return ReadCode(code);
        }

        if (flag.Length == 0 || StartsWithAny(flag, GoodWords))
        {
            return Quality.Good;
        }

        return StartsWithAny(flag, BadWords) ? Quality.Bad : Quality.Uncertain;
    }

    private static bool StartsWithAny(string flag, string[] words) =>
        Array.Exists(words, word => flag.StartsWith(word, StringComparison.OrdinalIgnoreCase));

    // A sender without unsigned numbers writes a bad status code as a negative number.
    private static uint? ParseCode(string flag)
    {
        var culture = CultureInfo.InvariantCulture;
        if (flag.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
        {
            return uint.TryParse(flag.AsSpan(2), NumberStyles.HexNumber, culture, out var hex) ? hex : null;
        }

        return long.TryParse(flag, culture, out var number) ? unchecked((uint)number) : null;
    }

    private static Quality ReadCode(uint code)
    {
        if ((code & BadStatusBit) != 0 || BadClassicCodes.Contains(code))
        {
            return Quality.Bad;
        }

        var isUncertainClassicCode = code is >= FirstUncertainClassicCode and <= LastUncertainClassicCode;
        return (code & UncertainStatusBit) != 0 || isUncertainClassicCode ? Quality.Uncertain : Quality.Good;
    }
}

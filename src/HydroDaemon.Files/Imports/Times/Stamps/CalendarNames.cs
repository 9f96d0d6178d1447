namespace HydroDaemon.Files.Imports.Times.Stamps;

/// <summary>Recognises the names of months and weekdays, in full or cut short.</summary>
internal static class CalendarNames
{
    // Two letters would not tell March from May, but are the usual German abbreviation of a weekday.
    private const int MinMonthLetters = 3;
    private const int MinWeekdayLetters = 2;

    // English, German, Norwegian, French and Italian.
    private static readonly string[][] Months =
    [
        ["january", "januar", "jänner", "janvier", "gennaio"],
        ["february", "februar", "février", "febbraio"],
        ["march", "märz", "maerz", "mrz", "mars", "marzo"],
        ["april", "avril", "aprile"],
        ["may", "mai", "maggio"],
        ["june", "juni", "juin", "giugno"],
        ["july", "juli", "juillet", "luglio"],
        ["august", "août", "agosto"],
        ["september", "septembre", "settembre"],
        ["october", "oktober", "octobre", "ottobre"],
        ["november", "novembre"],
        ["december", "dezember", "desember", "décembre", "dicembre"],
    ];

    private static readonly string[][] Weekdays =
    [
        ["monday", "montag"],
        ["tuesday", "dienstag"],
        ["wednesday", "mittwoch"],
        ["thursday", "donnerstag"],
        ["friday", "freitag"],
        ["saturday", "samstag"],
        ["sunday", "sonntag"],
    ];

    /// <summary>The month, from 1 to 12, that a word such as "Okt" names.</summary>
    public static int? FindMonth(ReadOnlySpan<char> word) =>
        word.Length >= MinMonthLetters ? FindNumber(Months, word) : null;

    public static bool IsWeekday(ReadOnlySpan<char> word) =>
        word.Length >= MinWeekdayLetters && FindNumber(Weekdays, word) is not null;

    /// <summary>The number, counted from 1, of the first entry with a name that starts with the word.</summary>
    private static int? FindNumber(string[][] entries, ReadOnlySpan<char> word)
    {
        for (var index = 0; index < entries.Length; index++)
        {
            foreach (var name in entries[index])
            {
                if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                {
                    return index + 1;
                }
            }
        }

        return null;
    }
}

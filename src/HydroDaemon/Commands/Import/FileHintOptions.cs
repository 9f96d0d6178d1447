using System.CommandLine;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Commands.Import;

/// <summary>The options that give the <see cref="FileHints"/>.</summary>
internal static class FileHintOptions
{
    private static readonly OrderedDictionary<string, Option<string>> OptionsByHint = new([
        Define(
            "timeZone",
            "ZONE",
            "The zone of times without an offset, such as Europe/Oslo or UTC+1. [the file's, else CET]"
        ),
        Define("dateOrder", "ORDER", "dmy, mdy or ymd, where the dates leave it open."),
        Define("decimalMark", "MARK", "point or comma, where the numbers leave it open."),
        Define("stamps", "WHICH", "start or end: what a row's time is of its interval."),
        Define("fileUnit", "UNIT", "The unit, where the file has none or a wrong one."),
    ]);

    /// <summary>All of them, in the order in which the help lists them.</summary>
    public static IEnumerable<Option> All => OptionsByHint.Values;

    public static FileHints Read(ParseResult parsed) =>
        FileHints.Read(
            hint => GetText(parsed, hint),
            (hint, cause) => new InputException($"{OptionsByHint[hint].Name}: {cause}")
        );

    /// <summary>Returns what the user gave for one of <see cref="FileHints.Names"/>, or null.</summary>
    public static string? GetText(ParseResult parsed, string hint) => parsed.GetValue(OptionsByHint[hint]);

    private static KeyValuePair<string, Option<string>> Define(string hint, string helpName, string description)
    {
        var option = new Option<string>(FileHints.OptionNameOf(hint))
        {
            Description = description,
            HelpName = helpName,
        };
        return KeyValuePair.Create(hint, option);
    }
}

using System.CommandLine;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Commands.Options;

/// <summary>Arguments that several commands share, and the reading of their values.</summary>
internal static class Arguments
{
    public static readonly Argument<string> Case = new("CASE") { Description = "A case file, YAML or JSON." };
    public static readonly Option<bool> AsJson = new("--json")
    {
        Description = "Print one JSON document instead of tables.",
    };
    public static readonly Option<string> At = new("--at")
    {
        Description = "The instant, such as 2024-03-31T12:00Z. Without an offset, it is in the case's zone. [now]",
        HelpName = "TIME",
    };

    public static readonly Option<string> TimeLimit = new("--time-limit")
    {
        Description = "When a solve settles for the best so far. [300]",
        HelpName = "SECONDS",
    };

    public static readonly Option<string> Method = new("--method")
    {
        Description = "auto, extensive, dp, benders, descent or lagrange. [auto]",
        HelpName = "M",
    };
    public static readonly Option<string> Gap = new("--gap")
    {
        Description = "The relative gap between plan and bound to reach. [1e-4]",
        HelpName = "G",
    };

    /// <summary>Writes files to the folder that an option names, if it is given.</summary>
    public static void Write(ParseResult parsed, Option<string> option, IEnumerable<ReportFile> files) =>
        WriteFilesAsync(parsed, option, files).GetAwaiter().GetResult();

    public static async Task WriteFilesAsync(ParseResult parsed, Option<string> option, IEnumerable<ReportFile> files)
    {
        if (parsed.GetValue(option) is { } folder)
        {
            await ReportFile.WriteAllAsync(
                files,
                folder.Length == 0 || File.Exists(folder)
                    ? throw new InputException($"{option.Name}: '{folder}' is no folder.")
                    : folder
            );
        }
    }

    /// <summary>From <c>--time-limit</c> and <c>--threads</c>.</summary>
    public static SolveOptions Solving(ParseResult parsed, CancellationToken cancellation) =>
        new(
            TimeLimit: Number(parsed, TimeLimit, 0.001, 1e6) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Threads: new Settings(parsed).Count(Settings.Threads)
        )
        {
            Cancellation = cancellation,
        };

    public static LocalDate Date(ParseResult parsed, Option<string> option) =>
        NodaTime.Text.LocalDatePattern.Iso.Parse(parsed.GetRequiredValue(option).Trim())
            is { Success: true, Value: { Year: >= 1800 and <= 2200 } date }
            ? date
            : throw new InputException($"{option.Name}: '{parsed.GetValue(option)}' is not a date such as 2024-03-31.");

    public static int? Count(ParseResult parsed, Option<string> option, int least, int most) =>
        parsed.GetValue(option) is { } text ? UserInput.ParseWholeNumber(text, option.Name, least, most) : null;

    public static Instant? Time(ParseResult parsed, Option<string> option, DateTimeZone zone) =>
        parsed.GetValue(option) is { } text ? UserInput.ParseTime(text, option.Name, zone) : null;

    public static double? Number(ParseResult parsed, Option<string> option, double least, double most) =>
        parsed.GetValue(option) is { } text ? UserInput.ParseNumber(text, option.Name, least, most) : null;
}

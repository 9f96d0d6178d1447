using System.CommandLine;

namespace HydroDaemon.Commands.Options;

/// <summary>
/// The options that say what a plan of a live case knows beside the case's files. <see cref="PlanningInputReader"/>
/// reads them.
/// </summary>
internal static class PlanningInputOptions
{
    public static readonly Option<string> At = new("--at")
    {
        Description = "The instant, such as 2024-03-31T12:00Z. Without an offset, it is in the case's zone. [now]",
        HelpName = "TIME",
    };

    public static readonly Option<bool> Synthetic = new("--synthetic")
    {
        Description = "To try a case: give series without a file a synthetic history.",
    };

    public static readonly Option<string> RecordingFile = new("--recording")
    {
        Description = "Messages to know, up to the instant.",
        HelpName = "FILE",
    };

    public static readonly Option<string> Data = new("--data")
    {
        Description = "Also know what a daemon has stored there.",
        HelpName = "DIR",
    };

    /// <summary>All of them, in the order in which the help lists them.</summary>
    public static IEnumerable<Option> All =>
        [At, LevelOption.Levels, Synthetic, RecordingFile, Data, Settings.Postgres];
}

using System.CommandLine;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Commands.Options;

/// <summary>The argument and the options that many commands share.</summary>
internal static class CommonOptions
{
    private const double MinTimeLimitSeconds = 0.001;
    private const double MaxTimeLimitSeconds = 1e6;

    public static readonly Argument<string> CasePath = new("CASE") { Description = "A case file, YAML or JSON." };

    public static readonly Option<bool> AsJson = new("--json")
    {
        Description = "Print one JSON document instead of tables.",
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

    /// <summary>
    /// Reads <c>--time-limit</c>, <c>--threads</c>, <c>--method</c> and <c>--gap</c>. Those that the command does not
    /// have keep their defaults.
    /// </summary>
    public static SolveOptions ReadSolveOptions(ParseResult parsed, CancellationToken cancellation)
    {
        var seconds = parsed.GetNumber(TimeLimit, MinTimeLimitSeconds, MaxTimeLimitSeconds);
        return new SolveOptions
        {
            TimeLimit = seconds is null ? null : TimeSpan.FromSeconds(seconds.Value),
            Threads = SettingsConfiguration.Build(parsed).GetCount(Settings.Threads),
            Method = parsed.GetValue(Method)?.ToLowerInvariant() ?? "auto",
            Gap = parsed.GetNumber(Gap, min: 0, max: 1),
            Cancellation = cancellation,
        };
    }
}

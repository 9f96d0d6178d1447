using System.CommandLine;
using HydroDaemon.Daemon;
using HydroDaemon.Formats;
using HydroDaemon.Messaging;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Storage;
using NodaTime;

namespace HydroDaemon.Commands;

/// <summary>What a command knows of a live case: its files, and a daemon's data or a recording where given.</summary>
internal static class KnowledgeOptions
{
    public static readonly Option<string> RecordingFile = new("--recording") { Description = "Messages to know, up to the instant.", HelpName = "FILE" };
    public static readonly Option<string[]> Levels = new("--level") { Description = "Sets a reservoir's level.", HelpName = "NAME=VALUE" };

    public static IEnumerable<Option> All => [Arguments.At, Levels, RecordingFile, Settings.Data, Settings.Postgres];

    public static Knowledge Read(ParseResult parsed, CaseFile file, Terminal terminal)
    {
        var (planned, site) = (file.Case, Site.Of(file));
        var at = Arguments.Time(parsed, Arguments.At, planned.Live.Zone) ?? Instant.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        LivePlan? previous = null;
        if ((parsed.GetValue(Settings.Data) ?? parsed.GetValue(Settings.Postgres)) is not null)
        {
            using var database = new Settings(parsed).OpenDatabase(terminal, create: false);
            previous = new PlanStore(database).LastBy(planned.Name, at)?.Live;
            foreach (var entry in new Journal(database).After(0).Where(entry => entry.Time <= at && MessageTypes.Inbound.ContainsKey(entry.Type)))
            {
                site.Apply(entry);
            }
        }

        if (parsed.GetValue(RecordingFile) is { } path)
        {
            Apply(site, path, at, terminal);
        }

        var known = site.KnownAt(planned, at).Known;
        var set = LevelsOf(parsed, planned).Select(level => new MeasuredLevel(level.Key, at, level.Value));
        return known with { Levels = [.. set.Concat(known.Levels).DistinctBy(level => level.Reservoir)], Previous = previous };
    }

    /// <summary>The case with the levels of <c>--level</c> as its initial ones.</summary>
    public static Case StartingFrom(ParseResult parsed, Case planned)
    {
        var levels = LevelsOf(parsed, planned);
        return planned.With(planned.Portfolio with
        {
            Reservoirs = [.. planned.Portfolio.Reservoirs.Select(lake => lake with { Initial = levels.GetValueOrDefault(lake.Name, lake.Initial) })],
        });
    }

    private static Dictionary<string, double> LevelsOf(ParseResult parsed, Case planned)
    {
        var (levels, reservoirs) = (new Dictionary<string, double>(), planned.Portfolio.Reservoirs);
        foreach (var text in parsed.GetValue(Levels) ?? [])
        {
            var name = text.LastIndexOf('=') is var sign and > 0 ? text[..sign].Trim() : throw new InputException($"--level: '{text}' is not NAME=VALUE.");
            var reservoir = reservoirs.FirstOrDefault(one => one.Name == name)
                ?? throw new InputException($"--level: there is no reservoir '{name}'. {Spelling.Suggest(name, reservoirs.Select(one => one.Name))}");
            var (number, most) = (text[(sign + 1)..].Trim(), reservoir.Max.Highest ?? 1e15);
            levels[name] = reservoir.Curve is { } curve && number.EndsWith('m')
                ? Math.Clamp(curve.ContentAt(Arguments.Number(number[..^1], $"--level {name}", curve.MetresAt(0), curve.MetresAt(most))), 0, most)
                : Arguments.Number(number, $"--level {name}", 0, most);
        }

        return levels;
    }

    private static void Apply(Site site, string path, Instant at, Terminal terminal)
    {
        var ids = new HashSet<string>();
        foreach (var line in Recording.Read(path).TakeWhile(line => line.Time <= at).Where(line => !MessageTypes.Outbound.ContainsKey(line.Type)))
        {
            try
            {
                var entry = site.Catalogue.Admit(MessageReader.Read(line.Type, line.Bytes()), line.Time, site);
                if (entry.Held is not null)
                {
                    terminal.Complain($"warning: {path}:{line.Line}: held: {entry.Held}");
                }

                if (ids.Add(entry.Id))
                {
                    site.Apply(entry with { Position = site.Position + 1 });
                }
            }
            catch (InputException mistake)
            {
                terminal.Complain($"warning: {path}:{line.Line}: left out: {mistake.Message}");
            }
        }
    }
}

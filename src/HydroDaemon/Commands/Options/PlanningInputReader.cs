using System.CommandLine;
using HydroDaemon.Commands.Composition;
using HydroDaemon.Demo;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Storage.Databases;
using Microsoft.Extensions.Configuration;
using NodaTime;

namespace HydroDaemon.Commands.Options;

/// <summary>
/// Gathers the planning inputs of a case as <see cref="PlanningInputOptions"/> say: from its files, a daemon's
/// database, a recording and <c>--level</c>. All cases that one reader reads are planned for the same instant.
/// </summary>
internal sealed class PlanningInputReader(ParseResult parsed, Terminal terminal)
{
    private readonly Instant now = SystemClock.Instance.GetCurrentInstant().TruncateToSeconds();

    private bool hasWarnedOfSyntheticData;

    /// <summary>Reads the inputs of a live case. An explicit case takes only <c>--level</c>.</summary>
    public async Task<CaseWithInputs> ReadForAnyCaseAsync(CaseFile file, CancellationToken cancellation)
    {
        if (file.Case.Horizon is LiveHorizon)
        {
            return new CaseWithInputs(file.Case, await ReadAsync(file, cancellation));
        }

        RefuseLiveOptions(file.Case);
        return new CaseWithInputs(LevelOption.ApplyAsInitialLevels(parsed, file.Case), Inputs: null);
    }

    /// <summary>Reads the inputs of a live case, and refuses an explicit one.</summary>
    public async Task<PlanningInputs> ReadAsync(CaseFile file, CancellationToken cancellation)
    {
        var planningCase = file.Case;
        var at = parsed.GetTime(PlanningInputOptions.At, planningCase.Live.TimeZone) ?? now;
        var recordingPath = parsed.GetValue(PlanningInputOptions.RecordingFile);
        var settings = SettingsConfiguration.Build(parsed);
        using var database = OpenDatabase(settings);
        if (database is null && recordingPath is null)
        {
            WarnOfUnusedDatabase(settings);
        }

        var builder = new PlanningInputsBuilder(AddSyntheticHistories(file, at), at);
        if (database is not null)
        {
            await builder.AddDatabaseAsync(database, cancellation);
        }

        if (recordingPath is not null)
        {
            await AddRecordingAsync(builder, recordingPath, at, cancellation);
        }

        return ReplaceLevels(builder.Build(), planningCase, at);
    }

    private void RefuseLiveOptions(Case explicitCase)
    {
        foreach (var option in PlanningInputOptions.All)
        {
            var isGiven = parsed.GetResult(option) is { Implicit: false };
            if (isGiven && option != LevelOption.Levels)
            {
                throw new InputException(
                    $"{option.Name} is for live cases. '{explicitCase.Name}' is explicit: its scenarios are in the file."
                );
            }
        }
    }

    private CaseFile AddSyntheticHistories(CaseFile file, Instant at)
    {
        if (!parsed.GetValue(PlanningInputOptions.Synthetic))
        {
            return file;
        }

        if (!hasWarnedOfSyntheticData && file.Case.Live.Series.Any(series => series.File is null))
        {
            terminal.PrintWarning(SyntheticValley.Warning);
            hasWarnedOfSyntheticData = true;
        }

        return SyntheticValley.FillHistories(file, at);
    }

    /// <summary>Puts the levels of <c>--level</c> in place of the measured ones.</summary>
    private PlanningInputs ReplaceLevels(PlanningInputs inputs, Case planningCase, Instant at)
    {
        var given = LevelOption
            .Read(parsed, planningCase)
            .Select(level => new MeasuredLevel(level.Key, at, level.Value));
        return inputs with { Levels = [.. given.Concat(inputs.Levels).DistinctBy(level => level.Reservoir)] };
    }

    /// <summary>Opens the database that the command line names. One that only a setting names is not used.</summary>
    private Database? OpenDatabase(IConfiguration settings)
    {
        if (parsed.GetValue(Settings.Postgres) is not null)
        {
            var connection = settings.GetPostgres(terminal);
            return connection is null ? null : new PostgresDatabase(connection);
        }

        var folder = parsed.GetValue(PlanningInputOptions.Data);
        return folder is null ? null : SqliteDatabase.Open(folder, create: false);
    }

    /// <summary>Warns a user who plans beside a daemon's database, and may expect it to be used.</summary>
    private void WarnOfUnusedDatabase(IConfiguration settings)
    {
        var folder = settings.GetDataFolder();
        if (File.Exists(Path.Combine(folder, SqliteDatabase.FileName)))
        {
            terminal.PrintWarning($"the daemon's levels and messages are left out. To use them, add --data {folder}");
        }
    }

    private async Task AddRecordingAsync(
        PlanningInputsBuilder builder,
        string path,
        Instant at,
        CancellationToken cancellation
    )
    {
        var linesUntilNow = Recording.Read(path).TakeWhile(line => line.Time <= at);
        foreach (var line in linesUntilNow.Where(line => !MessageTypes.Outbound.ContainsKey(line.Type)))
        {
            try
            {
                if (await builder.AddMessageAsync(line, cancellation) is { } heldReason)
                {
                    terminal.PrintWarning($"{path}:{line.Line}: held: {heldReason}");
                }
            }
            catch (InputException exception)
            {
                terminal.PrintWarning($"{path}:{line.Line}: left out: {exception.Message}");
            }
        }
    }
}

using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Writes cases and their history files into the journal, where they differ from what it has.</summary>
internal sealed class CaseInstaller(JournalProjector projector, Journal journal, HistoryStore histories, IClock clock)
{
    /// <param name="shouldRetire">Says by name which of the running cases go, of those that are not in the files.</param>
    /// <exception cref="InputException">A file gives a series another kind or unit than a case that stays.</exception>
    public Task InstallAsync(
        IReadOnlyList<CaseFile> files,
        Func<string, bool> shouldRetire,
        CancellationToken cancellation
    ) => AppendAsync(projection => ListEdits(projection, files, shouldRetire), cancellation);

    public Task RetireAsync(string caseName, CancellationToken cancellation) =>
        InstallAsync(files: [], shouldRetire: name => name == caseName, cancellation);

    /// <summary>Notes that an edit of a case file was not taken. The case runs as before, with an alert.</summary>
    public Task RecordEditErrorAsync(string caseName, string error, CancellationToken cancellation)
    {
        return AppendAsync(ListEditsForError, cancellation);

        List<Edit> ListEditsForError(JournalProjection projection)
        {
            var running = projection.GetCase(caseName);
            return running.EditError == error ? [] : [EditCase(running, new CaseEntry(caseName, running.Text, error))];
        }
    }

    private static void RefuseConflictingSeries(CaseFile file, IEnumerable<Case> runningCases)
    {
        foreach (var running in runningCases)
        {
            foreach (var series in file.Case.Live.Series)
            {
                if (running.Live.FindSeries(series.Name) is { } other && !other.IsCompatibleWith(series))
                {
                    var cause = $"the running case '{running.Name}' gives this series another kind or unit.";
                    throw new InputException(file.Path, series.Line, $"series.{series.Name}: {cause}");
                }
            }
        }
    }

    // Each id names the entry that it follows. Two instances with the same edit therefore write one entry, and with
    // different edits the later one meets a conflict and looks again.
    private async Task AppendAsync(Func<JournalProjection, List<Edit>> listEdits, CancellationToken cancellation)
    {
        AppendResult[] results;
        do
        {
            var edits = await projector.ReadAsync(listEdits, cancellation);
            foreach (var history in edits.Select(edit => edit.History).OfType<TimeSeries>())
            {
                await histories.PutAsync(history, cancellation);
            }

            results = await journal.AppendAsync(edits.ConvertAll(edit => edit.Entry), cancellation);
        } while (results.Any(result => result.Status == AppendStatus.Conflict));

        await projector.CatchUpAsync(cancellation);
    }

    private List<Edit> ListEdits(
        JournalProjection projection,
        IReadOnlyList<CaseFile> files,
        Func<string, bool> shouldRetire
    )
    {
        var edits = new List<Edit>();
        var stayingCases = new List<Case>();
        var installedNames = files.Select(file => file.Case.Name).ToHashSet();
        foreach (var other in projection.Catalogue.Cases.Where(running => !installedNames.Contains(running.Name)))
        {
            if (shouldRetire(other.Name))
            {
                edits.Add(EditCase(projection.GetCase(other.Name), new CaseEntry(other.Name, Text: null)));
            }
            else
            {
                stayingCases.Add(other);
            }
        }

        var seriesWithHistory = new HashSet<string>();
        foreach (var file in files)
        {
            RefuseConflictingSeries(file, stayingCases);
            var running = projection.GetCase(file.Case.Name);
            if (running.Text != file.Text || running.EditError is not null)
            {
                edits.Add(EditCase(running, new CaseEntry(file.Case.Name, file.Text)));
            }

            foreach (var (name, history) in file.Histories)
            {
                // Cases that share a series have the same history for it.
                var isFirstMention = seriesWithHistory.Add(name);
                if (isFirstMention && EditHistory(projection, file.Case.Live.FindSeries(name)!, history) is { } edit)
                {
                    edits.Add(edit);
                }
            }
        }

        return edits;
    }

    private Edit EditCase(CaseProjection running, CaseEntry content) =>
        new(CreateEntry(CaseEntry.Type, content.Name, running.Position, content), History: null);

    /// <summary>Returns null if the series has this history already.</summary>
    private Edit? EditHistory(JournalProjection projection, SeriesDefinition series, TimeSeries history)
    {
        var digest = HistoryStore.ComputeDigest(history);
        var source = projection.GetSeries(series).HistorySource;
        if (source?.Digest == digest)
        {
            return null;
        }

        var content = new HistoryEntry(series.Name, series.Unit, digest);
        var entry = CreateEntry(HistoryEntry.Type, $"{series.Name}/{series.Unit}", source?.Position ?? 0, content);
        return new Edit(entry, history);
    }

    // The tabs keep these ids apart from those of messages, which hold no control characters.
    private JournalEntry CreateEntry(string type, string subject, long previousPosition, object content) =>
        new(clock.GetCurrentInstant(), type, $"{type}\t{subject}\t{previousPosition}", WireJson.Write(content));

    /// <param name="History">The values that must be stored before the entry that names them.</param>
    private sealed record Edit(JournalEntry Entry, TimeSeries? History);
}

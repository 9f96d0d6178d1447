using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Writes cases and their histories into the journal, where they differ from what it has.</summary>
internal sealed class CaseInstaller(JournalProjector follower, Journal journal, HistoryStore histories, IClock clock)
{
    /// <param name="retire">Says by name which of the other running cases go.</param>
    public void Install(IReadOnlyList<CaseFile> files, Func<string, bool> retire) =>
        Append(site =>
        {
            var others = site
                .Catalogue.Cases.Where(planningCase => files.All(file => file.Case.Name != planningCase.Name))
                .ToLookup(planningCase => retire(planningCase.Name));
            var entries = others[true].Select(planningCase => Edit(site, planningCase.Name, null)).ToList();
            var seen = new HashSet<string>();
            foreach (var file in files)
            {
                RefuseClashes(file, others[false]);
                entries.AddRange(
                    site.GetCase(file.Case.Name) is { Mistake: null } record && record.Text == file.Text
                        ? []
                        : [Edit(site, file.Case.Name, file.Text)]
                );
                foreach (var (name, history) in file.Histories.Where(history => seen.Add(history.Key)))
                {
                    var (unit, digest) = (file.Case.Live.FindSeries(name)!.Unit, HistoryStore.ComputeDigest(history));
                    if (site.GetSeries(name, unit).Source is var source && source?.Digest != digest)
                    {
                        histories.Put(history);
                        entries.Add(
                            Entry(
                                HistoryEntry.Type,
                                $"{name}/{unit}",
                                source?.Position ?? 0,
                                new HistoryEntry(name, unit, digest)
                            )
                        );
                    }
                }
            }

            return entries;
        });

    public void NoteMistake(string name, string mistake) =>
        Append(site =>
            site.GetCase(name) is var record && record.Mistake == mistake
                ? []
                : [Edit(site, name, record.Text, mistake)]
        );

    private static void RefuseClashes(CaseFile file, IEnumerable<Planning.Cases.Case> running)
    {
        foreach (var other in running)
        {
            if (
                file.Case.Live.Series.FirstOrDefault(mine =>
                    other.Live.FindSeries(mine.Name)?.IsCompatibleWith(mine) == false
                ) is
                { } clash
            )
            {
                throw new InputException(
                    file.Path,
                    clash.Line,
                    $"series.{clash.Name}: the running case '{other.Name}' gives this series another kind or unit."
                );
            }
        }
    }

    // An id names the entry that it follows, so two instances with the same edit write one entry. With different edits, the later looks again.
    private void Append(Func<JournalProjection, List<JournalEntry>> changes)
    {
        while (journal.Append(follower.Read(changes)).Contains(AppendStatus.Conflict)) { }

        follower.CatchUp();
    }

    private JournalEntry Edit(JournalProjection site, string name, string? text, string? mistake = null) =>
        Entry(CaseEntry.Type, name, site.GetCase(name).Position, new CaseEntry(name, text, mistake));

    // No sender's id can hold a control character.
    private JournalEntry Entry(string type, string name, long after, object content) =>
        new(clock.GetCurrentInstant(), type, $"{type}\t{name}\t{after}", WireJson.Write(content));
}

using HydroDaemon.Formats;
using HydroDaemon.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Storage;
using NodaTime;

namespace HydroDaemon.Sites;

/// <summary>Writes cases and their histories into the journal, where they differ from what it has.</summary>
internal sealed class CaseInstaller(SiteFollower follower, Journal journal, Histories histories, IClock clock)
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
                    site.Case(file.Case.Name) is { Mistake: null } record && record.Text == file.Text
                        ? []
                        : [Edit(site, file.Case.Name, file.Text)]
                );
                foreach (var (name, history) in file.Histories.Where(history => seen.Add(history.Key)))
                {
                    var (unit, digest) = (file.Case.Live.FindSeries(name)!.Unit, Histories.DigestOf(history));
                    if (site.Series(name, unit).Source is var source && source?.Digest != digest)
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
            site.Case(name) is var record && record.Mistake == mistake ? [] : [Edit(site, name, record.Text, mistake)]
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
    private void Append(Func<Site, List<JournalEntry>> changes)
    {
        while (journal.Append(follower.Read(changes)).Contains(Appended.Conflict)) { }

        follower.CatchUp();
    }

    private JournalEntry Edit(Site site, string name, string? text, string? mistake = null) =>
        Entry(CaseEntry.Type, name, site.Case(name).Position, new CaseEntry(name, text, mistake));

    // No sender's id can hold a control character.
    private JournalEntry Entry(string type, string name, long after, object content) =>
        new(clock.GetCurrentInstant(), type, $"{type}\t{name}\t{after}", Wire.Write(content));
}

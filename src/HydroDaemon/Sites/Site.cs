using System.Collections.Concurrent;
using System.Text.Json;
using HydroDaemon.Contracts;
using HydroDaemon.Formats;
using HydroDaemon.Imports;
using HydroDaemon.Messaging;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Storage;
using NodaTime;

namespace HydroDaemon.Sites;

internal sealed record HeldMessage(JournalEntry Entry, Message Message);

/// <summary>What the daemon knows: the journal, folded into cases and series. It is not safe for threads; <see cref="SiteFollower"/> guards it.</summary>
/// <param name="loadHistory">By digest.</param>
internal sealed class Site(Func<string, TimeSeries> loadHistory)
{
    private const int RecentChanges = 20_000;
    private static readonly Duration RecentTime = Duration.FromDays(3);

    private readonly SortedDictionary<string, CaseRecord> cases = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<(string Name, string Unit), SeriesRecord> series = [];
    private readonly ConcurrentDictionary<string, HeldMessage?> everHeld = [];
    private readonly Queue<Change> recent = [];
    private long forgottenUpTo;

    public long Position { get; private set; }

    /// <summary>Replaced whole on an edit, so that any thread may read it.</summary>
    public Catalogue Catalogue { get; private set; } = new([]);

    /// <summary>The messages that wait for an operator, the oldest first. A correction settles one too.</summary>
    public IEnumerable<HeldMessage> Held =>
        everHeld
            .Values.OfType<HeldMessage>()
            .Where(held => held.Message is not CaseMessage fact || !Case(fact.Case).IsReplaced(fact))
            .OrderBy(held => held.Entry.Position);

    /// <summary>A site that knows a case and its files, and nothing else yet.</summary>
    public static Site Of(CaseFile file, Func<string, TimeSeries>? loadImport = null)
    {
        var site = new Site(loadImport ?? (_ => TimeSeries.Empty));
        site.SetCase(0, file.Case.Name, file.Text, file.Case);
        foreach (var (name, history) in file.Histories)
        {
            site.Series(name, file.Case.Live.FindSeries(name)!.Unit).SetHistory(0, "", () => history);
        }

        return site;
    }

    public CaseRecord Case(string name) =>
        cases.TryGetValue(name, out var record) ? record : cases[name] = new CaseRecord();

    /// <summary>By unit too, so that an edit of a series' unit never mixes the old values with the new.</summary>
    public SeriesRecord Series(string name, string unit)
    {
        var canonical = Units.Canonicalize(unit);
        return series.GetOrAdd((name, Units.CurrencyOf(canonical) ?? canonical), _ => new SeriesRecord());
    }

    public SeriesRecord Series(SeriesDefinition definition) => Series(definition.Name, definition.Unit);

    public List<(InputAge Age, Instant? StaleFrom)> InputAges(Case planningCase, Instant now) =>
        [.. planningCase.Live.Series.Select(one => Series(one).AgeAt(one, planningCase.Live.TimeZone, now))];

    public List<Override> OverridesOf(string name, Instant now) =>
        [.. OverrideMessages.InForce(Case(name).Standing(now).Select(fact => fact.Message))];

    /// <summary>Any thread may ask this, and for a series.</summary>
    public bool WasHeld(string id) => everHeld.ContainsKey(id);

    public Change Apply(JournalEntry entry)
    {
        object content = entry.Type switch
        {
            CaseEntry.Type => Wire.Read<CaseEntry>(entry.Body),
            HistoryEntry.Type => Wire.Read<HistoryEntry>(entry.Body),
            ImportEntry.Type => Wire.Read<ImportEntry>(entry.Body),
            _ => JsonSerializer.Deserialize(entry.Body, MessageTypes.Inbound[entry.Type], Wire.Options)!,
        };
        Position = entry.Position;
        var isInert = entry.Held is not null;
        var counted = entry;
        if (isInert)
        {
            everHeld[entry.Id] = new HeldMessage(entry, (Message)content);
        }
        else if (content is Release verdict && everHeld.GetValueOrDefault(verdict.HeldId) is { } held)
        {
            (everHeld[verdict.HeldId], counted, content, isInert) = (null, held.Entry, held.Message, verdict.Discard);
        }

        var change = new Change(entry.Position, entry.Time, counted.Id, content, isInert ? [] : Fold(counted, content))
        {
            IsInert = isInert,
        };

        // The values themselves are in the series now.
        recent.Enqueue(
            content is SeriesMessage message
                ? change with
                {
                    Content = message with { Values = [] },
                    Samples = Near(change),
                }
                : change
        );
        while (recent.Count > RecentChanges || recent.Peek().Time < entry.Time - RecentTime)
        {
            forgottenUpTo = recent.Dequeue().Position;
        }

        return change;
    }

    /// <summary>The entries that a plan for now would rest on, or that still wait for an operator. The values of series aside.</summary>
    public long[] InUse(Instant now) =>
        [
            .. cases.Values.SelectMany(record =>
                record.Standing(now).Select(fact => fact.Position).Append(record.Position)
            ),
            .. series.Values.Select(record => record.Source?.Position).OfType<long>(),
            .. Held.ToList().Where(held => held.Entry.Time > now - Journal.Grace).Select(held => held.Entry.Position),
        ];

    /// <summary>What has come for a case since a position, or null if that is too much to tell.</summary>
    public List<Change>? Since(long position, Case planningCase) =>
        position < forgottenUpTo
            ? null
            : [.. recent.Where(change => change.Position > position && change.BearsOn(planningCase))];

    public (PlanningInputs Known, long[] Uses) KnownAt(Case planningCase, Instant at)
    {
        var (record, live) = (Case(planningCase.Name), planningCase.Live);
        var standing = record.Standing(at);
        var facts = standing.ConvertAll(fact => fact.Message);
        var inputs = new PlanningInputs(
            at,
            live.Series.ToDictionary(one => one.Name, one => Series(one).KnownAt(one, live.TimeZone, at))
        )
        {
            Overrides = [.. OverrideMessages.InForce(facts)],
            Levels = [.. CaseRecord.Levels(planningCase, facts)],
            Awards =
            [
                .. facts
                    .OfType<ReserveResult>()
                    .Select(won => new ReserveAward(won.Product, Between(won.Start, won.End), won.Mw, won.Price)),
            ],
            Outages =
            [
                .. facts
                    .OfType<Contracts.Outage>()
                    .Select(off => new Planning.Series.Outage(
                        off.Machine,
                        Between(off.Start, off.End),
                        off.AvailableMw
                    )),
            ],
        };
        var histories = live.Series.Select(one => Series(one).Source?.Position).OfType<long>();
        return (inputs, [record.Position, .. histories, .. standing.Select(fact => fact.Position)]);
    }

    private static Interval Between(DateTimeOffset start, DateTimeOffset end) =>
        new(start.ToInstant(), end.ToInstant());

    private static Sample[] Near(Change change) =>
        Array.FindAll(change.Samples, sample =>
            Math.Abs(sample.Start - change.Time.ToUnixTimeSeconds()) < 16 * NodaConstants.SecondsPerDay
        );

    private Sample[] Fold(JournalEntry entry, object content)
    {
        switch (content)
        {
            case CaseEntry edit:
                SetCase(
                    entry.Position,
                    edit.Name,
                    edit.Text,
                    edit.Text is null ? null : Planning.Cases.Case.Parse(edit.Text, $"{edit.Name}.yaml")
                );
                Case(edit.Name).Mistake = edit.Mistake;
                break;
            case HistoryEntry history:
                Series(history.Series, history.Unit)
                    .SetHistory(entry.Position, history.Digest, () => loadHistory(history.Digest));
                break;
            case ImportEntry import:
                Series(import.Series, import.Unit)
                    .Add(loadHistory(import.Digest).Samples.ToArray(), entry.Time, import.Forecast, "");
                break;
            case CorrectableMessage fact:
                Case(fact.Case).Add(entry.Position, fact, entry.Time);
                break;
            case ForwardCurve curve:
                Series(curve.Series, curve.Unit).Add(curve.Forwards(), curve.IssuedAt.ToInstant());
                break;
            case SeriesMessage message:
                var samples = message.Samples(DateTimeZoneProviders.Tzdb[entry.Zone!]);
                Series(message.Series, message.Unit)
                    .Add(samples, message.IssuedAt?.ToInstant() ?? entry.Time, message.Forecast, message.Member ?? "");
                return samples;
        }

        return [];
    }

    private void SetCase(long position, string name, string? text, Case? planningCase)
    {
        var record = Case(name);
        (record.Position, record.Text, record.Case) = (position, text, planningCase);
        Catalogue = new Catalogue([.. cases.Values.Select(one => one.Case).OfType<Case>()]);
    }
}

using System.Collections.Concurrent;
using System.Text.Json;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection;

internal sealed record HeldMessage(JournalEntry Entry, Message Message);

/// <summary>What the daemon knows: the journal, folded into cases and series. It is not safe for threads; <see cref="JournalProjector"/> guards it.</summary>
/// <param name="loadHistory">By digest.</param>
internal sealed class JournalProjection(Func<string, TimeSeries> loadHistory)
{
    private const int RecentChanges = 20_000;
    private static readonly Duration RecentTime = Duration.FromDays(3);

    private readonly SortedDictionary<string, CaseProjection> cases = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<(string Name, string Unit), SeriesProjection> series = [];
    private readonly ConcurrentDictionary<string, HeldMessage?> everHeld = [];
    private readonly Queue<JournalChange> recent = [];
    private long forgottenUpTo;

    public long Position { get; private set; }

    /// <summary>Replaced whole on an edit, so that any thread may read it.</summary>
    public CaseCatalogue Catalogue { get; private set; } = new([]);

    /// <summary>The messages that wait for an operator, the oldest first. A correction settles one too.</summary>
    public IEnumerable<HeldMessage> HeldMessages =>
        everHeld
            .Values.OfType<HeldMessage>()
            .Where(held => held.Message is not CaseMessage fact || !GetCase(fact.Case).IsReplaced(fact))
            .OrderBy(held => held.Entry.Position);

    /// <summary>A site that knows a case and its files, and nothing else yet.</summary>
    public static JournalProjection Of(CaseFile file, Func<string, TimeSeries>? loadImport = null)
    {
        var site = new JournalProjection(loadImport ?? (_ => TimeSeries.Empty));
        site.SetCase(0, file.Case.Name, file.Text, file.Case);
        foreach (var (name, history) in file.Histories)
        {
            site.GetSeries(name, file.Case.Live.FindSeries(name)!.Unit).SetHistory(0, "", () => history);
        }

        return site;
    }

    public CaseProjection GetCase(string name) =>
        cases.TryGetValue(name, out var record) ? record : cases[name] = new CaseProjection();

    /// <summary>By unit too, so that an edit of a series' unit never mixes the old values with the new.</summary>
    public SeriesProjection GetSeries(string name, string unit)
    {
        var canonical = Units.Canonicalize(unit);
        return series.GetOrAdd((name, Units.CurrencyOf(canonical) ?? canonical), _ => new SeriesProjection());
    }

    public SeriesProjection GetSeries(SeriesDefinition definition) => GetSeries(definition.Name, definition.Unit);

    public List<(InputAge Age, Instant? StaleFrom)> GetInputAges(Case planningCase, Instant now) =>
        [.. planningCase.Live.Series.Select(one => GetSeries(one).AgeAt(one, planningCase.Live.TimeZone, now))];

    public List<Override> GetOverrides(string name, Instant now) =>
        [.. OverrideMessages.InForce(GetCase(name).GetFactsInForce(now).Select(fact => fact.Message))];

    /// <summary>Any thread may ask this, and for a series.</summary>
    public bool WasHeld(string id) => everHeld.ContainsKey(id);

    public JournalChange Apply(JournalEntry entry)
    {
        object content = entry.Type switch
        {
            CaseEntry.Type => WireJson.Read<CaseEntry>(entry.Body),
            HistoryEntry.Type => WireJson.Read<HistoryEntry>(entry.Body),
            ImportEntry.Type => WireJson.Read<ImportEntry>(entry.Body),
            _ => JsonSerializer.Deserialize(entry.Body, MessageTypes.Inbound[entry.Type], WireJson.Options)!,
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

        var change = new JournalChange(
            entry.Position,
            entry.Time,
            counted.Id,
            content,
            isInert ? [] : Fold(counted, content)
        )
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
                record.GetFactsInForce(now).Select(fact => fact.Position).Append(record.Position)
            ),
            .. series.Values.Select(record => record.Source?.Position).OfType<long>(),
            .. HeldMessages
                .ToList()
                .Where(held => held.Entry.Time > now - Journal.Grace)
                .Select(held => held.Entry.Position),
        ];

    /// <summary>What has come for a case since a position, or null if that is too much to tell.</summary>
    public List<JournalChange>? Since(long position, Case planningCase) =>
        position < forgottenUpTo
            ? null
            : [.. recent.Where(change => change.Position > position && change.Affects(planningCase))];

    public (PlanningInputs Known, long[] Uses) KnownAt(Case planningCase, Instant at)
    {
        var (record, live) = (GetCase(planningCase.Name), planningCase.Live);
        var standing = record.GetFactsInForce(at);
        var facts = standing.ConvertAll(fact => fact.Message);
        var inputs = new PlanningInputs(
            at,
            live.Series.ToDictionary(one => one.Name, one => GetSeries(one).KnownAt(one, live.TimeZone, at))
        )
        {
            Overrides = [.. OverrideMessages.InForce(facts)],
            Levels = [.. CaseProjection.ToMeasuredLevels(planningCase, facts)],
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
        var histories = live.Series.Select(one => GetSeries(one).Source?.Position).OfType<long>();
        return (inputs, [record.Position, .. histories, .. standing.Select(fact => fact.Position)]);
    }

    private static Interval Between(DateTimeOffset start, DateTimeOffset end) =>
        new(start.ToInstant(), end.ToInstant());

    private static Sample[] Near(JournalChange change) =>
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
                GetCase(edit.Name).Mistake = edit.Mistake;
                break;
            case HistoryEntry history:
                GetSeries(history.Series, history.Unit)
                    .SetHistory(entry.Position, history.Digest, () => loadHistory(history.Digest));
                break;
            case ImportEntry import:
                GetSeries(import.Series, import.Unit)
                    .Add(loadHistory(import.Digest).Samples.ToArray(), entry.Time, import.Forecast, "");
                break;
            case CorrectableMessage fact:
                GetCase(fact.Case).Add(entry.Position, fact, entry.Time);
                break;
            case ForwardCurve curve:
                GetSeries(curve.Series, curve.Unit).Add(curve.ToForwardQuotes(), curve.IssuedAt.ToInstant());
                break;
            case SeriesMessage message:
                var samples = message.ToSamples(DateTimeZoneProviders.Tzdb[entry.Zone!]);
                GetSeries(message.Series, message.Unit)
                    .Add(samples, message.IssuedAt?.ToInstant() ?? entry.Time, message.Forecast, message.Member ?? "");
                return samples;
        }

        return [];
    }

    private void SetCase(long position, string name, string? text, Case? planningCase)
    {
        var record = GetCase(name);
        (record.Position, record.Text, record.Case) = (position, text, planningCase);
        Catalogue = new CaseCatalogue([.. cases.Values.Select(one => one.Case).OfType<Case>()]);
    }
}

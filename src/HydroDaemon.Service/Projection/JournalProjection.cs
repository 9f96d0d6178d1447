using System.Collections.Concurrent;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection.Corrections;
using HydroDaemon.Service.Projection.Norms;
using HydroDaemon.Service.Projection.Sensors;
using HydroDaemon.Service.Projection.Thinning;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>What the daemon knows: the entries of the journal, added up into cases and series.</summary>
/// <remarks>
/// <see cref="JournalProjector"/> lets one thread in at a time. Even reading needs that lock, since it adds
/// empty cases and drops expired values. Only what checking a message takes may be read without it:
/// <see cref="Catalogue"/>, <see cref="WasHeld"/>, <see cref="MayAwaitHistories"/> and the past of a series.
/// </remarks>
internal sealed class JournalProjection
{
    private readonly SortedDictionary<string, CaseProjection> cases = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<SeriesKey, SeriesProjection> series = [];

    // A message that has been released or discarded keeps its id here, with null.
    private readonly ConcurrentDictionary<string, HeldMessage?> heldById = [];
    private readonly Dictionary<string, Release> releaseByHeldId = [];
    private readonly IssueTimes issueTimes = new();
    private volatile bool mayAwaitHistories;

    /// <summary>What is left out of the entries and the histories. Any thread may read it.</summary>
    public Withdrawals Withdrawals { get; init; } = Withdrawals.None;

    /// <summary>The ranges of the journal whose minute values it knows as means. Any thread may read them.</summary>
    public IReadOnlyList<ThinnedRange> ThinnedRanges { get; init; } = [];

    /// <summary>Whether an <c>issuedAt</c> in the future counts as it is, as it did for the plans of release 0.1.0.</summary>
    public bool TrustsIssueTimes { get; init; }

    /// <summary>The position of the last entry that was applied.</summary>
    public long Position { get; private set; }

    public CaseCatalogue Catalogue { get; private set; } = new([]);

    /// <summary>Whether a case or a history has been applied since the histories were last loaded.</summary>
    public bool MayAwaitHistories => mayAwaitHistories;

    public JournalClock Clock { get; } = new();

    public RecentChanges RecentChanges { get; } = new();

    public LevelLogs Levels { get; } = new();

    public BadValueLog BadValues { get; } = new();

    /// <summary>The held messages on which nobody need decide, because good values have come after them.</summary>
    public IEnumerable<HeldMessage> MootMessages =>
        heldById
            .Values.OfType<HeldMessage>()
            .Where(held => !IsCorrected(held) && IsMoot(held))
            .OrderBy(held => held.Entry.Position);

    /// <summary>The messages that are neither released, discarded, corrected nor moot, the oldest first.</summary>
    public IEnumerable<HeldMessage> HeldMessages =>
        heldById
            .Values.OfType<HeldMessage>()
            .Where(held => !IsCorrected(held) && !IsMoot(held))
            .OrderBy(held => held.Entry.Position);

    /// <summary>A projection that knows a case and its history files, and no journal yet.</summary>
    public static JournalProjection FromCaseFile(CaseFile file, Withdrawals? withdrawals = null)
    {
        var projection = new JournalProjection { Withdrawals = withdrawals ?? Withdrawals.None };
        projection.SetCase(position: 0, new CaseEntry(file.Case.Name, file.Text), file.Case);
        foreach (var (name, history) in file.Histories)
        {
            var standing = projection.Withdrawals.FilterHistory(name, history);
            projection.GetSeries(file.Case.Live.FindSeries(name)!).SetHistory(standing);
        }

        return projection;
    }

    public CaseProjection GetCase(string name)
    {
        if (!cases.TryGetValue(name, out var projection))
        {
            projection = new CaseProjection();
            cases[name] = projection;
        }

        return projection;
    }

    /// <summary>The unit is part of the key, so that an edit of a series' unit never mixes old values with new.</summary>
    public SeriesProjection GetSeries(string name, string unit)
    {
        var canonicalUnit = Units.Canonicalize(unit);
        var key = new SeriesKey(name, Units.CurrencyOf(canonicalUnit) ?? canonicalUnit);
        return series.GetOrAdd(key, _ => new SeriesProjection());
    }

    public SeriesProjection GetSeries(SeriesDefinition definition) => GetSeries(definition.Name, definition.Unit);

    public List<SeriesAge> GetInputAges(Case planningCase, Instant now)
    {
        var live = planningCase.Live;
        return [.. live.Series.Select(definition => GetSeries(definition).GetAgeAt(definition, live.TimeZone, now))];
    }

    public List<Override> GetOverrides(string caseName, Instant now) =>
        OverrideMessages.ToOverrides(GetCase(caseName).GetMessagesInForce(now));

    public bool WasHeld(string id) => heldById.ContainsKey(id);

    /// <summary>The release that has decided on a held message, or null if none has.</summary>
    public Release? FindRelease(string heldId) => releaseByHeldId.GetValueOrDefault(heldId);

    public JournalInputs GetInputsAt(Case planningCase, Instant at)
    {
        var caseProjection = GetCase(planningCase.Name);
        var facts = caseProjection.GetFactsInForce(at);
        var knownSeries = new Dictionary<string, KnownSeries>();
        List<long> positions = [caseProjection.Position];
        foreach (var definition in planningCase.Live.Series)
        {
            var seriesProjection = GetSeries(definition);
            knownSeries[definition.Name] = seriesProjection.GetKnownAt(definition, planningCase.Live.TimeZone, at);
            if (seriesProjection.HistorySource is { } source)
            {
                positions.Add(source.Position);
            }
        }

        positions.AddRange(facts.Select(fact => fact.Position));
        var messages = facts.ConvertAll(fact => fact.Message);
        var inputs = new PlanningInputs(at, knownSeries)
        {
            Overrides = OverrideMessages.ToOverrides(messages),
            Levels = [.. CaseProjection.ToMeasuredLevels(planningCase, messages)],
            Awards = [.. messages.OfType<ReserveResult>().Select(ToAward)],
            Outages = [.. messages.OfType<Contracts.Outage>().Select(ToOutage)],
        };
        return new JournalInputs(inputs, [.. positions]);
    }

    /// <summary>
    /// The entries that retention must keep: those that a plan for now would rest on, and those that wait for an
    /// operator. The values of series are not among them, since they expire by their own time.
    /// </summary>
    public List<long> GetPositionsInUse(Instant now)
    {
        var positions = new List<long>(Withdrawals.SpanPositions);
        foreach (var caseProjection in cases.Values)
        {
            positions.Add(caseProjection.Position);
            positions.AddRange(caseProjection.GetFactsInForce(now).Select(fact => fact.Position));
        }

        var historySources = series.Values.Select(projection => projection.HistorySource).OfType<HistorySource>();
        positions.AddRange(historySources.Select(source => source.Position));
        var recentlyHeld = HeldMessages.Where(held => held.Entry.Time > now - Journal.CorrectionPeriod);
        positions.AddRange(recentlyHeld.Select(held => held.Entry.Position));
        return positions;
    }

    /// <summary>Adds the next entry. A history that it names is loaded only when that is asked for.</summary>
    public void Apply(DecodedEntry stored)
    {
        var entry = stored.Entry;
        Position = entry.Position;
        Clock.Add(stored);
        if (Withdrawals.Filter(stored) is not { } standing)
        {
            return;
        }

        var decoded = TrustsIssueTimes ? standing : issueTimes.Correct(standing);

        var subject = decoded;
        var isIgnored = entry.Held is not null;
        if (isIgnored)
        {
            heldById[entry.Id] = new HeldMessage(decoded);
        }
        else if (decoded.Content is Release release && heldById.GetValueOrDefault(release.HeldId) is { } held)
        {
            heldById[release.HeldId] = null;
            releaseByHeldId[release.HeldId] = release;
            subject = held.Decoded;
            isIgnored = release.Discard;
        }

        if (!isIgnored)
        {
            AddContent(subject);
        }

        FollowSensors(decoded, subject, isIgnored);
        var statusIfIgnored = entry.Held is null ? ValueStatus.Discarded : ValueStatus.Held;
        SeriesPastRecorder.Record(this, subject, isIgnored ? statusIfIgnored : ValueStatus.Accepted);

        var change = new JournalChange(entry.Position, entry.Time, subject.Entry.Id, subject.Content, subject.Samples);
        RecentChanges.Add(change with { IsIgnored = isIgnored });
    }

    /// <summary>Loads the histories that the cases in force need and do not have yet.</summary>
    public async Task LoadHistoriesAsync(HistoryStore histories, CancellationToken cancellation)
    {
        if (!mayAwaitHistories)
        {
            return;
        }

        foreach (var planningCase in Catalogue.Cases)
        {
            await LoadHistoriesAsync(planningCase, histories, cancellation);
        }

        mayAwaitHistories = false;
    }

    /// <summary>Loads the histories that one case needs and does not have yet.</summary>
    public async Task LoadHistoriesAsync(Case planningCase, HistoryStore histories, CancellationToken cancellation)
    {
        foreach (var definition in planningCase.Live.Series)
        {
            var seriesProjection = GetSeries(definition);
            if (seriesProjection is { AwaitsHistory: true, HistorySource: { } source })
            {
                var history = await histories.GetAsync(source.Digest, cancellation);
                seriesProjection.SetHistory(Withdrawals.FilterHistory(definition.Name, history));
            }
        }
    }

    private static ReserveAward ToAward(ReserveResult result)
    {
        var delivery = new Interval(result.Start.ToInstant(), result.End.ToInstant());
        return new ReserveAward(result.Product, delivery, result.Mw, result.Price);
    }

    private static Planning.Series.Outage ToOutage(Contracts.Outage outage)
    {
        var time = new Interval(outage.Start.ToInstant(), outage.End.ToInstant());
        return new Planning.Series.Outage(outage.Machine, time, outage.AvailableMw);
    }

    private bool IsCorrected(HeldMessage held) =>
        held.Message is CaseMessage message && GetCase(message.Case).IsReplaced(message);

    private bool IsMoot(HeldMessage held) =>
        held.Message switch
        {
            ReservoirLevel level => Levels.IsSuperseded(held.Entry, level),
            SeriesMessage values => values.HasOnlyBadValues() && BadValues.HasRecoveredSince(held.Entry, values),
            _ => false,
        };

    /// <param name="subject">The entry itself or, for a release, the one that it decides on.</param>
    private void FollowSensors(DecodedEntry decoded, DecodedEntry subject, bool isIgnored)
    {
        if (subject.Content is ReservoirLevel level)
        {
            Levels.Apply(decoded.Entry, level, isIgnored);
        }
        else if (decoded.Content is SeriesMessage values)
        {
            BadValues.Apply(decoded.Entry, values);
        }
    }

    private void AddContent(DecodedEntry decoded)
    {
        var entry = decoded.Entry;
        switch (decoded.Content)
        {
            case CaseEntry edit:
                var planningCase = edit.Text is null ? null : CaseReader.ReadStored(edit.Text, $"{edit.Name}.yaml");
                SetCase(entry.Position, edit, planningCase);
                break;
            case HistoryEntry history:
                GetSeries(history.Series, history.Unit).SetHistorySource(new(entry.Position, history.Digest));
                mayAwaitHistories = true;
                break;
            case ImportEntry import:
                GetSeries(import.Series, import.Unit)
                    .AddValues(decoded.Samples, entry.Time, import.Forecast, ensembleMember: "");
                break;
            case CorrectableMessage message:
                GetCase(message.Case).AddFact(new Fact(entry.Position, message), entry.Time);
                break;
            case ForwardCurve curve:
                GetSeries(curve.Series, curve.Unit)
                    .AddForwardCurve(curve.ToForwardQuotes(), curve.IssuedAt.ToInstant());
                break;
            case SeriesMessage message:
                var issuedAt = message.IssuedAt?.ToInstant() ?? entry.Time;
                GetSeries(message.Series, message.Unit)
                    .AddValues(decoded.Samples, issuedAt, message.Forecast, message.Member ?? "");
                break;
        }
    }

    private void SetCase(long position, CaseEntry entry, Case? planningCase)
    {
        mayAwaitHistories = true;
        GetCase(entry.Name).SetCase(position, entry, planningCase);
        Catalogue = new CaseCatalogue([.. cases.Values.Select(projection => projection.Case).OfType<Case>()]);
    }

    private readonly record struct SeriesKey(string Name, string Unit);
}

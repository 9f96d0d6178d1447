using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Ingestion.LevelChecks;
using HydroDaemon.Service.Ingestion.Requests;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Projection.Corrections;
using HydroDaemon.Service.Projection.Thinning;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Decisions;
using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>
/// Gathers what a single plan outside the daemon knows at an instant: a case with its history files, and on top of
/// them the messages in a daemon's database or in a recording.
/// </summary>
internal sealed class PlanningInputsBuilder(CaseFile file, Instant at)
{
    private readonly OrderedDictionary<string, DecodedEntry> recordedById = [];
    private readonly LevelScreening levelScreening = new();
    private JournalProjection projection = JournalProjection.FromCaseFile(file);
    private Database? daemonDatabase;
    private StoredPlan? previousPlan;
    private List<BidRecord> runningBids = [];

    /// <summary>Adds a daemon's messages, last plan and bids. The case and its histories stay those of the file.</summary>
    public async Task AddDatabaseAsync(Database database, CancellationToken cancellation)
    {
        previousPlan = await new PlanStore(database).FindLastByAsync(file.Case.Name, at, cancellation);

        daemonDatabase = database;
        await RebuildProjectionAsync(cancellation);

        var sequence = previousPlan?.Sequence ?? 0;
        var bids = new BidStore(database);
        runningBids = await bids.ListRunningAsync(file.Case, at, sequence, projection.Position, cancellation);
    }

    /// <summary>Adds a line of a recording, with the daemon's checks. A repeated id has no effect.</summary>
    /// <returns>Why the message is held back, or null.</returns>
    /// <exception cref="InputException">The daemon would refuse the message.</exception>
    public async Task<string?> AddMessageAsync(RecordedMessage line, CancellationToken cancellation)
    {
        var message = MessageReader.Read(line.Type, line.GetBodyBytes());
        if (recordedById.TryGetValue(message.Id, out var earlier))
        {
            return earlier.Entry.Held;
        }

        var valid = new MessageValidator(projection, line.Time).Validate(message);
        var named = await FindNamedEntryAsync(message, cancellation);
        var request = RequestValidator.Validate(valid, named, projection).Decoded;
        var decoded = levelScreening.Screen(projection, [request])[0].WithPosition(projection.Position + 1);
        recordedById.Add(message.Id, decoded);
        if (message is Withdrawal)
        {
            await RebuildProjectionAsync(cancellation);
        }
        else
        {
            projection.Apply(decoded);
        }

        return decoded.Entry.Held;
    }

    public PlanningInputs Build() =>
        projection.GetInputsAt(file.Case, at).Inputs.WithPreviousPlanAndBids(previousPlan, file.Case, runningBids);

    private async Task<JournalEntry?> FindNamedEntryAsync(Message message, CancellationToken cancellation)
    {
        if (RequestValidator.GetNamedId(message) is not { } id)
        {
            return null;
        }

        if (recordedById.TryGetValue(id, out var recorded))
        {
            return recorded.Entry;
        }

        return daemonDatabase is null
            ? null
            : await new JournalLookup(daemonDatabase).FindByPublicIdAsync(id, cancellation);
    }

    private async Task RebuildProjectionAsync(CancellationToken cancellation)
    {
        projection = JournalProjection.FromCaseFile(file, await ReadWithdrawalsAsync(cancellation));
        if (daemonDatabase is not null)
        {
            await ApplyJournalAsync(daemonDatabase, cancellation);
        }

        foreach (var decoded in recordedById.Values)
        {
            projection.Apply(decoded);
        }
    }

    private async Task<Withdrawals> ReadWithdrawalsAsync(CancellationToken cancellation)
    {
        var entries = new List<JournalEntry>();
        if (daemonDatabase is not null)
        {
            var stored = await new JournalLookup(daemonDatabase).ListWithdrawalsAsync(long.MaxValue, cancellation);
            entries.AddRange(stored.Where(entry => entry.Time <= at));
        }

        var recorded = recordedById.Values.Where(decoded => decoded.Content is WithdrawalEntry);
        entries.AddRange(recorded.Select(decoded => decoded.Entry));
        return new Withdrawals(entries);
    }

    private async Task ApplyJournalAsync(Database database, CancellationToken cancellation)
    {
        var journal = new Journal(database);
        var lastPosition = await journal.GetLastPositionByAsync(at, cancellation);
        var reader = new ThinnedJournal(journal, new JournalLookup(database), new HistoryStore(database));
        var ranges = await ThinnedRange.ListAsync(journal, lastPosition, cancellation);
        await foreach (var decoded in reader.ReadAsync(ranges, lastPosition, cancellation))
        {
            if (decoded.Entry.Time <= at && decoded.Content is not (CaseEntry or HistoryEntry))
            {
                projection.Apply(decoded);
            }
        }
    }
}

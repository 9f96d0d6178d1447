using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Projection.Thinning;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>
/// Gathers what a single plan outside the daemon knows at an instant: a case with its history files, and on top of
/// them the messages in a daemon's database or in a recording.
/// </summary>
internal sealed class PlanningInputsBuilder(CaseFile file, Instant at)
{
    private readonly JournalProjection projection = JournalProjection.FromCaseFile(file);
    private readonly HashSet<string> recordedIds = [];
    private StoredPlan? previousPlan;
    private List<BidRecord> runningBids = [];

    /// <summary>Adds a daemon's messages, last plan and bids. The case and its histories stay those of the file.</summary>
    public async Task AddDatabaseAsync(Database database, CancellationToken cancellation)
    {
        previousPlan = await new PlanStore(database).FindLastByAsync(file.Case.Name, at, cancellation);

        var journal = new Journal(database);
        var lastPosition = await journal.GetLastPositionByAsync(at, cancellation);
        var reader = new ThinnedJournal(journal, new HistoryStore(database));
        await foreach (var decoded in reader.ReadAsync(lastPosition, cancellation))
        {
            if (decoded.Entry.Time <= at && decoded.Content is not (CaseEntry or HistoryEntry))
            {
                projection.Apply(decoded);
            }
        }

        var sequence = previousPlan?.Sequence ?? 0;
        var bids = new BidStore(database);
        runningBids = await bids.ListRunningAsync(file.Case, at, sequence, projection.Position, cancellation);
    }

    /// <summary>Adds a line of a recording, with the daemon's checks. A repeated id has no effect.</summary>
    /// <returns>Why the message is held back, or null.</returns>
    /// <exception cref="InputException">The daemon would refuse the message.</exception>
    public string? AddMessage(RecordedMessage line)
    {
        var message = MessageReader.Read(line.Type, line.GetBodyBytes());
        var decoded = new MessageValidator(projection, line.Time).Validate(message);
        if (recordedIds.Add(message.Id))
        {
            projection.Apply(decoded.WithPosition(projection.Position + 1));
        }

        return decoded.Entry.Held;
    }

    public PlanningInputs Build() =>
        projection.GetInputsAt(file.Case, at).Inputs.WithPreviousPlanAndBids(previousPlan, file.Case, runningBids);
}

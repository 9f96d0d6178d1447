using System.Runtime.CompilerServices;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Recovery;
using HydroDaemon.Service.Storage.Thinning;
using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>Writes the journal as the messages that would bring it about again, for a replay.</summary>
internal sealed class JournalRecorder(Journal journal, HistoryStore histories)
{
    /// <summary>An imported file becomes the messages of its values. Cases and their history files are left out.</summary>
    public async IAsyncEnumerable<RecordedMessage> ReadRecordingAsync(
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        // A file is recorded as several messages, and so its withdrawal takes as many.
        var partIdsByEntryId = new Dictionary<string, List<string>>();
        var time = Instant.MinValue;
        await foreach (var entry in journal.ReadAfterAsync(0, cancellation))
        {
            if (entry.Type is CaseEntry.Type or ClockEntry.Type or HistoryEntry.Type or ThinningEntry.Type)
            {
                continue;
            }

            // The clocks of several instances may differ a little, and a recording's may not run backwards.
            time = Instant.Max(time, entry.Time);
            if (entry.Type is not (ImportEntry.Type or WithdrawalEntry.Type))
            {
                yield return new RecordedMessage(time, entry.Type, entry.Body);
                continue;
            }

            var parts =
                entry.Type == ImportEntry.Type
                    ? await SplitImportAsync(entry, cancellation)
                    : SplitWithdrawal(entry, partIdsByEntryId);
            partIdsByEntryId[entry.Id] = parts.ConvertAll(part => part.Id);
            foreach (var part in parts)
            {
                yield return HistoryMessages.ToRecordedMessage(time, part);
            }
        }
    }

    private static List<Message> SplitWithdrawal(JournalEntry entry, Dictionary<string, List<string>> partIdsByEntryId)
    {
        var withdrawal = WireJson.Read<WithdrawalEntry>(entry.Body).Message;
        if (entry.Replaces is null || !partIdsByEntryId.TryGetValue(entry.Replaces, out var partIds))
        {
            return [withdrawal];
        }

        var parts = new List<Message>();
        foreach (var (index, partId) in partIds.Index())
        {
            var id = index == 0 ? withdrawal.Id : $"withdrawal-{entry.Position}/{index}";
            parts.Add(withdrawal with { Id = id, WithdrawnId = partId });
        }

        return parts;
    }

    private async Task<List<Message>> SplitImportAsync(JournalEntry entry, CancellationToken cancellation)
    {
        var import = WireJson.Read<ImportEntry>(entry.Body);
        var values = await histories.GetAsync(import.Digest, cancellation);
        var idStem = JournalLookup.GetPublicId(entry);
        var messages = HistoryMessages.CreateMessages(values.Samples.ToArray(), import.Series, import.Unit, idStem);
        return [.. messages.Select(message => message with { Forecast = import.Forecast })];
    }
}

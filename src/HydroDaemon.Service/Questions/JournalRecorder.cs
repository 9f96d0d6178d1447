using System.Runtime.CompilerServices;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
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
        var time = Instant.MinValue;
        await foreach (var entry in journal.ReadAfterAsync(0, cancellation))
        {
            if (entry.Type is CaseEntry.Type or HistoryEntry.Type or ThinningEntry.Type)
            {
                continue;
            }

            // The clocks of several instances may differ a little, and a recording's may not run backwards.
            time = Instant.Max(time, entry.Time);
            if (entry.Type != ImportEntry.Type)
            {
                yield return new RecordedMessage(time, entry.Type, entry.Body);
                continue;
            }

            foreach (var message in await RecordImportAsync(entry, time, cancellation))
            {
                yield return message;
            }
        }
    }

    private async Task<IEnumerable<RecordedMessage>> RecordImportAsync(
        JournalEntry entry,
        Instant time,
        CancellationToken cancellation
    )
    {
        var import = WireJson.Read<ImportEntry>(entry.Body);
        var values = await histories.GetAsync(import.Digest, cancellation);
        var idStem = $"import-{entry.Position}";
        return HistoryMessages
            .CreateMessages(values.Samples.ToArray(), import.Series, import.Unit, idStem)
            .Select(message => HistoryMessages.ToRecordedMessage(time, message with { Forecast = import.Forecast }));
    }
}

using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Questions;

/// <summary>The journal as the messages that would bring it about again. An imported file becomes the messages of its values.</summary>
internal static class JournalRecording
{
    public static IEnumerable<RecordedMessage> Of(Database database)
    {
        // The clocks of several instances may differ a little, and a recording's may not run backwards.
        var time = Instant.MinValue;
        return new Journal(database)
            .After(0)
            .Where(entry => entry.Type is not (CaseEntry.Type or HistoryEntry.Type))
            .SelectMany(entry => Lines(entry, time = Instant.Max(time, entry.Time), database));
    }

    private static IEnumerable<RecordedMessage> Lines(JournalEntry entry, Instant time, Database database) =>
        entry.Type == ImportEntry.Type && WireJson.Read<ImportEntry>(entry.Body) is var import
            ? HistoryMessages
                .CreateMessages(
                    new HistoryStore(database).Get(import.Digest).Samples.ToArray(),
                    import.Series,
                    import.Unit,
                    $"import-{entry.Position}"
                )
                .Select(message => HistoryMessages.ToRecordedMessage(time, message with { Forecast = import.Forecast }))
            : [new RecordedMessage(time, entry.Type, entry.Body)];
}

using System.Text.Json;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Recovery;
using HydroDaemon.Service.Storage.Thinning;
using NodaTime;

namespace HydroDaemon.Service.Projection;

/// <summary>A journal entry with its body read.</summary>
/// <param name="Content">
/// A message, or the body of another kind of entry, such as a <see cref="CaseEntry"/> or a
/// <see cref="WithdrawalEntry"/>.
/// </param>
/// <param name="Samples">The values of a series message or of an imported file. Other entries have none.</param>
internal sealed record DecodedEntry(JournalEntry Entry, object Content, Sample[] Samples)
{
    public static async Task<DecodedEntry> DecodeAsync(
        JournalEntry entry,
        HistoryStore histories,
        CancellationToken cancellation
    )
    {
        var content = ReadContent(entry);
        if (content is ImportEntry import)
        {
            var values = await histories.GetAsync(import.Digest, cancellation);
            return new DecodedEntry(entry, content, values.Samples.ToArray());
        }

        if (content is SeriesMessage message)
        {
            var zone = DateTimeZoneProviders.Tzdb[entry.Zone!];
            return new DecodedEntry(entry, content, message.ToSamples(zone));
        }

        return new DecodedEntry(entry, content, Samples: []);
    }

    public DecodedEntry WithPosition(long position) => this with { Entry = Entry with { Position = position } };

    public static object ReadContent(JournalEntry entry) =>
        entry.Type switch
        {
            CaseEntry.Type => WireJson.Read<CaseEntry>(entry.Body),
            WithdrawalEntry.Type => WireJson.Read<WithdrawalEntry>(entry.Body),
            HistoryEntry.Type => WireJson.Read<HistoryEntry>(entry.Body),
            ClockEntry.Type => WireJson.Read<ClockEntry>(entry.Body),
            ImportEntry.Type => WireJson.Read<ImportEntry>(entry.Body),
            ThinningEntry.Type => WireJson.Read<ThinningEntry>(entry.Body),
            _ => JsonSerializer.Deserialize(entry.Body, MessageTypes.Inbound[entry.Type], WireJson.Options)!,
        };
}

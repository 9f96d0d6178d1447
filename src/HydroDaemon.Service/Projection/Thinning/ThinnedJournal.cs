using System.Runtime.CompilerServices;
using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Thinning;

namespace HydroDaemon.Service.Projection.Thinning;

/// <summary>Reads the journal as it stood at a position, with the ranges thinned that were thinned by then.</summary>
internal sealed class ThinnedJournal(Journal journal, JournalLookup lookup, HistoryStore histories)
{
    /// <summary>Reads all that counts up to a position. The means of a range follow the entries that it keeps.</summary>
    /// <remarks>A range whose means a withdrawal has made wrong is read whole, until it is thinned again.</remarks>
    /// <param name="ranges">The ranges that are thinned as of that position.</param>
    public async IAsyncEnumerable<DecodedEntry> ReadAsync(
        IEnumerable<ThinnedRange> ranges,
        long lastPosition,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var withdrawals = await RangeWithdrawals.ReadAsync(lookup, lastPosition, cancellation);
        long position = 0;
        foreach (var range in ranges.Where(range => !withdrawals.Outdate(range.Thinning)))
        {
            var thinning = range.Thinning;
            await foreach (var decoded in ReadWholeAsync(position, thinning.After, cancellation))
            {
                yield return decoded;
            }

            foreach (var entry in await journal.ReadAtAsync([.. thinning.Kept], cancellation))
            {
                yield return await DecodedEntry.DecodeAsync(entry, histories, cancellation);
            }

            foreach (var mean in ListMeans(thinning))
            {
                yield return mean;
            }

            position = thinning.Last;
        }

        await foreach (var decoded in ReadWholeAsync(position, lastPosition, cancellation))
        {
            yield return decoded;
        }
    }

    /// <summary>Reads every entry after one position and up to another, thinned or not.</summary>
    public async IAsyncEnumerable<DecodedEntry> ReadWholeAsync(
        long after,
        long last,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (after >= last)
        {
            yield break;
        }

        await foreach (var entry in journal.ReadAfterAsync(after, cancellation))
        {
            if (entry.Position > last)
            {
                yield break;
            }

            yield return await DecodedEntry.DecodeAsync(entry, histories, cancellation);
        }
    }

    // Each mean appears as a message of its series, so that a projection treats it like any other value.
    private static IEnumerable<DecodedEntry> ListMeans(ThinningEntry thinning)
    {
        var type = MessageTypes.GetName(typeof(SeriesValues));
        var id = $"{ThinningEntry.Type}\t{thinning.After}";
        var entry = new JournalEntry(thinning.LastArrival, type, id, Body: "") { Position = thinning.Last };
        foreach (var series in thinning.Series)
        {
            foreach (var mean in series.ReadMeans())
            {
                var message = new SeriesValues
                {
                    Id = id,
                    Series = series.Series,
                    Unit = series.Unit,
                    IssuedAt = mean.IssuedAt.ToDateTimeOffset(),
                    Start = DateTimeOffset.FromUnixTimeSeconds(mean.Start),
                    Resolution = SeriesResolution.FormatSeconds(mean.End - mean.Start),
                    Values = [],
                };
                yield return new DecodedEntry(entry, message, mean.ToSamples());
            }
        }
    }
}

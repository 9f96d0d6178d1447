using System.Buffers.Binary;
using System.Security.Cryptography;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Storage.Databases;

namespace HydroDaemon.Service.Storage;

/// <summary>
/// Stores the values of history files by their digest, so that a plan can be computed again after a file has changed.
/// </summary>
/// <remarks>
/// A sample is 24 bytes, little-endian: its start and end in Unix seconds, and its value. This is a released format.
/// </remarks>
internal sealed class HistoryStore(Database database)
{
    private const int EndOffset = 8;
    private const int ValueOffset = 16;
    private const int SampleSize = 24;

    public static string ComputeDigest(TimeSeries history) => ComputeDigest(EncodeSamples(history.Samples));

    /// <summary>Stores a history under its digest, unless it is there already.</summary>
    public Task PutAsync(TimeSeries history, CancellationToken cancellation)
    {
        const string InsertHistory =
            "insert into histories (digest, samples) values (@digest, @samples) on conflict do nothing";

        var bytes = EncodeSamples(history.Samples);
        var row = new { digest = ComputeDigest(bytes), samples = Compression.Compress(bytes) };
        return database.ExecuteAsync(InsertHistory, row, cancellation);
    }

    public async Task<TimeSeries> GetAsync(string digest, CancellationToken cancellation)
    {
        const string SelectSamples = "select samples from histories where digest = @digest";
        var compressed = await database.QuerySingleAsync<byte[]>(SelectSamples, new { digest }, cancellation);
        return new TimeSeries(DecodeSamples(Compression.Decompress(compressed)));
    }

    private static string ComputeDigest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static byte[] EncodeSamples(ReadOnlySpan<Sample> samples)
    {
        var bytes = new byte[samples.Length * SampleSize];
        for (var i = 0; i < samples.Length; i++)
        {
            var slot = bytes.AsSpan(i * SampleSize, SampleSize);
            BinaryPrimitives.WriteInt64LittleEndian(slot, samples[i].Start);
            BinaryPrimitives.WriteInt64LittleEndian(slot[EndOffset..], samples[i].End);
            BinaryPrimitives.WriteDoubleLittleEndian(slot[ValueOffset..], samples[i].Value);
        }

        return bytes;
    }

    private static Sample[] DecodeSamples(ReadOnlySpan<byte> bytes)
    {
        var samples = new Sample[bytes.Length / SampleSize];
        for (var i = 0; i < samples.Length; i++)
        {
            var slot = bytes.Slice(i * SampleSize, SampleSize);
            samples[i] = new Sample(
                Start: BinaryPrimitives.ReadInt64LittleEndian(slot),
                End: BinaryPrimitives.ReadInt64LittleEndian(slot[EndOffset..]),
                Value: BinaryPrimitives.ReadDoubleLittleEndian(slot[ValueOffset..])
            );
        }

        return samples;
    }
}

using System.Buffers.Binary;
using System.Security.Cryptography;
using Dapper;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Service.Storage;

/// <summary>The content of history files by its digest, so that a plan can be computed again after a file has changed.</summary>
/// <remarks>A sample is 24 bytes, little-endian: its start and end in Unix seconds, and its value. This layout is a released format.</remarks>
internal sealed class HistoryStore(Database database)
{
    private const int EndOffset = 8;
    private const int ValueOffset = 16;
    private const int SampleSize = 24;

    public static string ComputeDigest(TimeSeries history) =>
        Convert.ToHexStringLower(SHA256.HashData(Encode(history.Samples)));

    public void Put(TimeSeries history) =>
        database.Write(connection =>
            connection.Execute(
                "insert into histories (digest, samples) values (@digest, @samples) on conflict do nothing",
                new { digest = ComputeDigest(history), samples = Compression.From(Encode(history.Samples)) }
            )
        );

    public TimeSeries Get(string digest)
    {
        var packed = database.Read(connection =>
            connection.QuerySingle<byte[]>("select samples from histories where digest = @digest", new { digest })
        );
        return new TimeSeries(Decode(Compression.Open(packed)));
    }

    private static byte[] Encode(ReadOnlySpan<Sample> samples)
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

    private static Sample[] Decode(ReadOnlySpan<byte> bytes)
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

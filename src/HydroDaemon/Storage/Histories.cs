using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Dapper;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Storage;

/// <summary>The content of history files by its digest, so that a plan can be computed again after a file has changed.</summary>
/// <remarks>A sample is 24 bytes, little-endian: its start and end in Unix seconds, and its value.</remarks>
internal sealed class Histories(Database database)
{
    public static string DigestOf(TimeSeries history) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(history.Samples)));

    public void Put(TimeSeries history) =>
        database.Write(connection =>
            connection.Execute(
                "insert into histories (digest, samples) values (@digest, @samples) on conflict do nothing",
                new { digest = DigestOf(history), samples = Packed.From(MemoryMarshal.AsBytes(history.Samples)) }
            )
        );

    public TimeSeries Get(string digest)
    {
        var packed = database.Read(connection =>
            connection.QuerySingle<byte[]>("select samples from histories where digest = @digest", new { digest })
        );
        return new TimeSeries(MemoryMarshal.Cast<byte, Sample>(Packed.Open(packed)).ToArray());
    }
}

using System.IO.Compression;
using System.Text;
using HydroDaemon.Files.Formats;

namespace HydroDaemon.Service.Storage;

/// <summary>Compresses what is stored with gzip, which any tool can open.</summary>
internal static class Compression
{
    public static byte[] Compress(ReadOnlySpan<byte> bytes)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return compressed.ToArray();
    }

    public static byte[] Decompress(byte[] compressed)
    {
        using var gzip = new GZipStream(new MemoryStream(compressed), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        gzip.CopyTo(bytes);
        return bytes.ToArray();
    }

    public static byte[] CompressJson(object document)
    {
        var json = WireJson.Write(document);
        return Compress(Encoding.UTF8.GetBytes(json));
    }

    public static T DecompressJson<T>(byte[] compressed)
    {
        var json = Encoding.UTF8.GetString(Decompress(compressed));
        return WireJson.Read<T>(json);
    }
}

using NodaTime;

namespace HydroDaemon.Service.Storage.Thinning;

/// <summary>The means that stand for one series' minute values. Its names and bytes are a released format.</summary>
/// <param name="Start">The start of the first mean, in Unix seconds.</param>
/// <param name="End">The end of the last mean.</param>
/// <param name="Cuts">The Unix seconds at which other values begin or end, and across which no mean is taken.</param>
/// <param name="Means">
/// With gzip, 48 bytes for each mean, little-endian: the fields of <see cref="ThinnedMean"/> in their order, and the
/// time of issue in Unix ticks.
/// </param>
internal sealed record ThinnedSeries(
    string Series,
    string Unit,
    long Start,
    long End,
    IReadOnlyList<long> Cuts,
    byte[] Means
)
{
    /// <param name="means">At least one, in order and without overlap.</param>
    public static ThinnedSeries Create(string series, string unit, List<ThinnedMean> means, IReadOnlyList<long> cuts)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var mean in means)
        {
            writer.Write(mean.Start);
            writer.Write(mean.SignChange);
            writer.Write(mean.End);
            writer.Write(mean.ValueBefore);
            writer.Write(mean.ValueAfter);
            writer.Write(mean.IssuedAt.ToUnixTimeTicks());
        }

        var compressed = Compression.Compress(bytes.ToArray());
        return new ThinnedSeries(series, unit, means[0].Start, means[^1].End, cuts, compressed);
    }

    public List<ThinnedMean> ReadMeans()
    {
        using var bytes = new MemoryStream(Compression.Decompress(Means));
        using var reader = new BinaryReader(bytes);
        List<ThinnedMean> means = [];
        while (bytes.Position < bytes.Length)
        {
            var mean = new ThinnedMean(
                Start: reader.ReadInt64(),
                SignChange: reader.ReadInt64(),
                End: reader.ReadInt64(),
                ValueBefore: reader.ReadDouble(),
                ValueAfter: reader.ReadDouble(),
                IssuedAt: Instant.FromUnixTimeTicks(reader.ReadInt64())
            );
            means.Add(mean);
        }

        return means;
    }
}

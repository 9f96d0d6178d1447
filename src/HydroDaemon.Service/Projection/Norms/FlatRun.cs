using HydroDaemon.Planning.Series;

namespace HydroDaemon.Service.Projection.Norms;

/// <summary>A flat run is a row of samples that follow each other without a gap, and all have one value.</summary>
/// <param name="Start">The Unix second at which the first of them starts.</param>
internal readonly record struct FlatRun(double Value, long Start, long End, int Count)
{
    public long Seconds => End - Start;

    /// <summary>This run with one more sample, or a new run if the sample does not continue it.</summary>
    public FlatRun ContinueWith(Sample sample) =>
        Count > 0 && sample.Start == End && sample.Value == Value
            ? this with
            {
                End = sample.End,
                Count = Count + 1,
            }
            : new FlatRun(sample.Value, sample.Start, sample.End, Count: 1);
}

using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Storage.Decisions;

namespace HydroDaemon.Service.Projection.Corrections;

/// <summary>The values that one withdrawal takes out of a series.</summary>
/// <remarks>
/// They are told by time and number, and not by their source. A feed that sends its last two days every hour repeats a
/// wrong value in many messages, and it must go from all of them. Any other number for the same time stays.
/// </remarks>
/// <param name="Position">The position of the withdrawal in the journal.</param>
/// <param name="Values">At least one, in order and without overlap.</param>
internal sealed record WithdrawnSpan(long Position, bool IsForecast, IReadOnlyList<WithdrawnValue> Values)
{
    /// <summary>Returns what is left of some samples, which must be in order.</summary>
    public Sample[] CutFrom(Sample[] samples)
    {
        if (samples.Length == 0 || samples[^1].End <= Values[0].Start || samples[0].Start >= Values[^1].End)
        {
            return samples;
        }

        var remaining = new List<Sample>(samples.Length);
        foreach (var sample in samples)
        {
            AppendRemainder(remaining, sample);
        }

        return [.. remaining];
    }

    private static void AppendPiece(List<Sample> pieces, Sample piece)
    {
        if (piece.Start < piece.End)
        {
            pieces.Add(piece);
        }
    }

    private void AppendRemainder(List<Sample> remaining, Sample sample)
    {
        var rest = sample;
        for (var i = IndexOfFirstEndingAfter(sample.Start); i < Values.Count && Values[i].Start < sample.End; i++)
        {
            var withdrawn = Values[i];
            if (withdrawn.Value is null || withdrawn.Value == sample.Value)
            {
                AppendPiece(remaining, rest with { End = withdrawn.Start });
                rest = rest with { Start = withdrawn.End };
            }
        }

        AppendPiece(remaining, rest);
    }

    private int IndexOfFirstEndingAfter(long second) =>
        Search.FirstIndexWhere(Values.Count, i => Values[i].End > second);
}

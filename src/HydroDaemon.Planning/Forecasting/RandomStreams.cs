using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Creates random numbers that depend only on the case, their purpose and the calendar stage. A stage therefore gets
/// the same draws in each new plan, and a plan moves only when the data does.
/// </summary>
/// <param name="Case">The name of the case.</param>
internal sealed record RandomStreams(string Case, int Seed)
{
    private const uint FnvOffsetBasis = 2166136261;
    private const uint FnvPrime = 16777619;

    /// <summary>Starts the stream for a purpose in the calendar stage that ends at an instant.</summary>
    public Random CreateRandom(string purpose, Instant stageEnd) => CreateRandom(purpose, stageEnd.ToUnixTimeSeconds());

    /// <summary>Starts the stream for a purpose and a number, such as that of a stage or a path.</summary>
    public Random CreateRandom(string purpose, long stage) =>
        new SplitMix64(ComputeFnv1aHash($"{Case}\n{Seed}\n{purpose}\n{stage}"));

    /// <summary>The FNV-1a hash is the same in every process, which the hash codes of .NET are not.</summary>
    private static uint ComputeFnv1aHash(string text)
    {
        var hash = FnvOffsetBasis;
        foreach (var character in text)
        {
            hash = (hash ^ character) * FnvPrime;
        }

        return hash;
    }

    /// <summary>This is the SplitMix generator of Steele, Lea and Flood (2014).</summary>
    /// <remarks>
    /// The generators of .NET may change with its version, and those of Math.NET draw an integer several times slower.
    /// </remarks>
    private sealed class SplitMix64(ulong state) : Random(Seed: 0)
    {
        // This is 2⁶⁴ divided by the golden ratio.
        private const ulong Increment = 0x9E3779B97F4A7C15;

        // A double holds this many binary digits.
        private const int SignificandBits = 53;

        /// <summary>Takes 32 bits as a fraction from 0 to 1 and multiplies by it, which avoids a division.</summary>
        public override int Next(int maxValue)
        {
            var fraction = NextBits() >> 32;
            return (int)((fraction * (uint)maxValue) >> 32);
        }

        public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

        public override double NextDouble() => Sample();

        protected override double Sample()
        {
            var significand = NextBits() >> (64 - SignificandBits);
            return significand * (1.0 / (1UL << SignificandBits));
        }

        /// <summary>Advances the counter and scrambles it, with the published shifts and multipliers.</summary>
        private ulong NextBits()
        {
            state += Increment;
            var bits = state;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            return bits ^ (bits >> 31);
        }
    }
}

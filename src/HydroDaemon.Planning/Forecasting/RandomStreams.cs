using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Random numbers that depend on the case and the calendar stage alone, so that a plan moves only when the data does.</summary>
internal sealed record RandomStreams(string Case, int Seed)
{
    public Random CreateRandom(string purpose, Instant stageEnd) => CreateRandom(purpose, stageEnd.ToUnixTimeSeconds());

    public Random CreateRandom(string purpose, long stage)
    {
        // FNV-1a. The hash codes of .NET differ from one process to the next.
        var hash = 2166136261;
        foreach (var letter in $"{Case}\n{Seed}\n{purpose}\n{stage}")
        {
            hash = (hash ^ letter) * 16777619;
        }

        return new SplitMix(hash);
    }

    /// <summary>Steele, Lea and Flood's generator. Those of .NET may change with its version, and Math.NET's draw an integer several times slower.</summary>
    private sealed class SplitMix(ulong state) : Random(0)
    {
        public override int Next(int maxValue) => (int)(((Bits() >> 32) * (uint)maxValue) >> 32);

        public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

        public override double NextDouble() => Sample();

        protected override double Sample() => (Bits() >> 11) * (1.0 / (1UL << 53));

        private ulong Bits()
        {
            var z = state += 0x9E3779B97F4A7C15;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }
}

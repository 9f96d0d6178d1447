using MathNet.Numerics.Random;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Random numbers that depend on the case and the calendar stage alone, so that a plan moves only when the data does.</summary>
internal sealed record Seeds(string Case, int Seed)
{
    public Random For(string purpose, Instant stageEnd) => For(purpose, stageEnd.ToUnixTimeSeconds());

    public Random For(string purpose, long stage)
    {
        // FNV-1a. The hash codes of .NET differ from one process to the next.
        var hash = 2166136261;
        foreach (var letter in $"{Case}\n{Seed}\n{purpose}\n{stage}")
        {
            hash = (hash ^ letter) * 16777619;
        }

        return new Xoshiro256StarStar((int)hash, threadSafe: false);
    }
}

namespace HydroDaemon.Benchmarks;

/// <summary>A result, and the wall-clock time that it took.</summary>
internal sealed record Timed<T>(T Result, double Seconds);

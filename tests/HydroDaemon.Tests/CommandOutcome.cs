namespace HydroDaemon.Tests;

/// <summary>How a command ended: its exit code, and what it printed to standard output and standard error.</summary>
internal sealed record CommandOutcome(int Code, string Output, string Errors);

namespace HydroDaemon.Commands;

/// <summary>The codes with which the program ends. Scripts rely on them.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>Any failure that has no code of its own.</summary>
    public const int Failure = 1;

    /// <summary>An option, a file or a message was refused.</summary>
    public const int InvalidInput = 2;

    /// <summary>No operation keeps the limits of the case.</summary>
    public const int Infeasible = 3;
}

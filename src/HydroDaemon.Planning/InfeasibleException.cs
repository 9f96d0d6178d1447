namespace HydroDaemon.Planning;

/// <summary>No plan meets the hard limits of an explicit case. The message names a limit and a stage.</summary>
public sealed class InfeasibleException : Exception
{
    internal InfeasibleException(string cause)
        : base(cause) { }
}

namespace HydroDaemon.Planning;

/// <summary>Reports a mistake in what a user supplied. The message names the cause and, for a file, the line.</summary>
public sealed class InputException : Exception
{
    internal InputException(string cause)
        : base(cause)
    {
        Cause = cause;
    }

    internal InputException(string file, long line, string cause)
        : base($"{file}:{line}: {cause}")
    {
        Cause = cause;
    }

    /// <summary>The message without its file and line.</summary>
    internal string Cause { get; }
}

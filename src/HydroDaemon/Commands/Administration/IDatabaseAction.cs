using System.CommandLine;

namespace HydroDaemon.Commands.Administration;

/// <summary>
/// The work of a <see cref="DatabaseCommand"/>. Its constructor takes the <see cref="Terminal"/> and any of the
/// daemon's services.
/// </summary>
internal interface IDatabaseAction
{
    /// <returns>One of the <see cref="ExitCode"/> values.</returns>
    Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation);
}

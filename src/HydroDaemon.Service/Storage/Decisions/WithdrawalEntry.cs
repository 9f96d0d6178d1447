using HydroDaemon.Contracts;

namespace HydroDaemon.Service.Storage.Decisions;

/// <summary>
/// The body of a journal entry that withdraws values: the message, and what it was found to concern when it came. Its
/// names are a released format.
/// </summary>
/// <param name="Case">The case whose plans it bears on. With neither a case nor a series, it bears on all.</param>
/// <param name="Series">The series whose values it withdraws.</param>
/// <param name="Values">For a span of time, the values that counted in it. They are in order.</param>
internal sealed record WithdrawalEntry(
    Withdrawal Message,
    string? Case = null,
    string? Series = null,
    IReadOnlyList<WithdrawnValue>? Values = null
)
{
    public const string Type = "withdrawal";
}

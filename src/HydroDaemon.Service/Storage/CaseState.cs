using HydroDaemon.Contracts;

namespace HydroDaemon.Service.Storage;

/// <summary>What the daemon has done for a case. It is stored as JSON, so its names are a released format.</summary>
/// <param name="Version">How often it has been saved. This shows whether another instance has saved it since.</param>
/// <param name="Sequence">The sequence number of the latest plan, or 0 before the first.</param>
/// <param name="Alerts">The alerts that are raised and not yet cleared.</param>
/// <param name="AlertsSent">How many alerts there have been, which numbers their ids.</param>
/// <param name="Failure">The latest attempt to plan, if it failed.</param>
internal sealed record CaseState(
    long Version,
    long Sequence,
    IReadOnlyList<Alert> Alerts,
    long AlertsSent,
    FailedPlan? Failure
)
{
    /// <summary>The state of a case for which nothing has been saved.</summary>
    public static readonly CaseState New = new(Version: 0, Sequence: 0, Alerts: [], AlertsSent: 0, Failure: null);

    /// <summary>The highest sequence that had been given when the site last came back from a jump of the clock.</summary>
    public long? WithdrawnSequence { get; init; }

    /// <summary>The highest revision that was withdrawn after a jump of the clock, by the id of its bid.</summary>
    public IReadOnlyDictionary<string, int>? WithdrawnRevisions { get; init; }

    /// <summary>Whether the last plan that consumers have is one that has been withdrawn.</summary>
    public bool AwaitsReplacement() => WithdrawnSequence > Sequence;
}

using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>A published plan, with what is needed to compute it again.</summary>
/// <param name="Sequence">Its number, which rises with each plan of its case and may skip.</param>
/// <param name="Position">The position of the last journal entry that it knew.</param>
/// <param name="Reason">What set it off.</param>
/// <param name="Uses">
/// The positions of the entries that it rests on, apart from the values of series. The first is its case.
/// </param>
internal sealed record StoredPlan(
    string Case,
    long Sequence,
    string Id,
    Instant Time,
    long Position,
    string Reason,
    long[] Uses,
    PlanDocument Document
)
{
    /// <summary>The document's live part in the planning library's types, mapped once.</summary>
    public LivePlan Live { get; } = Document.Live!.ToPlanning();

    /// <summary>The sequence of the plan before it, if the numbers between the two were skipped.</summary>
    public long? SkippedFrom { get; init; }

    /// <summary>The sequence of the plan before it, or 0 if it is the first.</summary>
    public long Previous => SkippedFrom ?? Sequence - 1;
}

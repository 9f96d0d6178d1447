using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Service.Projection;

/// <summary>What the journal tells a plan.</summary>
/// <param name="UsedPositions">
/// The positions of the entries that the inputs rest on, apart from the values of series. The first is the case.
/// </param>
internal sealed record JournalInputs(PlanningInputs Inputs, long[] UsedPositions);

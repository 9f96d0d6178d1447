using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Commands.Options;

/// <summary>A case that is ready to be planned.</summary>
/// <param name="Inputs">What is known of a live case, or null for an explicit one.</param>
internal sealed record CaseWithInputs(Case Case, PlanningInputs? Inputs);

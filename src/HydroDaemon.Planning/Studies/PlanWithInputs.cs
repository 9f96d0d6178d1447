using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Planning.Studies;

/// <summary>This is a plan with the case and the inputs that it was made from, so that it can be made again.</summary>
internal sealed record PlanWithInputs(Case Case, PlanningInputs Inputs, LivePlan Plan);

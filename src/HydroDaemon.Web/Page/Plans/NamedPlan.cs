using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>A plan with the name that it has in the legend of a chart.</summary>
internal sealed record NamedPlan(string Name, LivePlan Plan);

namespace HydroDaemon.Service.Replanning;

/// <summary>How much of the machine the daemon uses for plans.</summary>
internal sealed class PlanningOptions
{
    /// <summary>The threads for one plan. Null means all cores. The plan does not depend on it.</summary>
    public int? Threads { get; set; }
}

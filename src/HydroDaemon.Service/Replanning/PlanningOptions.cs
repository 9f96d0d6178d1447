namespace HydroDaemon.Service.Replanning;

/// <summary>How much of the machine the daemon uses for plans.</summary>
internal sealed class PlanningOptions
{
    /// <summary>The threads for one plan. Null means all cores. The plan does not depend on it.</summary>
    public int? Threads { get; set; }

    /// <summary>The threads for a person's question. By default half of the cores stay free for messages.</summary>
    public int QuestionThreads { get; set; } = Math.Max(1, Environment.ProcessorCount / 2);
}

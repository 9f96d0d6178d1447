namespace HydroDaemon.Planning.Solvers.Limits;

/// <summary>Says which level a planner has pinned: that of a reservoir at the end of a stage.</summary>
internal readonly record struct PinKey(int Stage, int Reservoir);

namespace HydroDaemon.Planning.Cases;

/// <summary>Names a soft limit as the <c>penalties</c> of a case do, such as <c>reservoirs.lake.min</c>.</summary>
internal readonly record struct LimitKey(string Section, string Asset, string Field);

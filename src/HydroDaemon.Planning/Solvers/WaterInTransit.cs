namespace HydroDaemon.Planning.Solvers;

/// <summary>Describes water that has been released, and reaches a reservoir evenly between two hours.</summary>
/// <param name="Amount">The water, in the unit of the reservoir that it reaches.</param>
/// <param name="FromHour">When the first of it arrives, counted from the start of the plan.</param>
/// <param name="ToHour">When the last of it arrives.</param>
internal readonly record struct WaterInTransit(int Reservoir, double Amount, double FromHour, double ToHour);

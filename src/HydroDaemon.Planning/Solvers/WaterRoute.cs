namespace HydroDaemon.Planning.Solvers;

/// <summary>Says what one unit of a flow does to one reservoir, and how much later.</summary>
/// <param name="Entry">The entry of the flow vector that holds the flow.</param>
/// <param name="UnitsPerFlow">What the reservoir gains, in its own unit. It is negative where water is taken.</param>
/// <param name="TravelHours">How long the water takes to reach the reservoir.</param>
internal readonly record struct WaterRoute(int Entry, int Reservoir, double UnitsPerFlow, double TravelHours = 0)
{
    /// <summary>
    /// Whether the water leaves the reservoir down the river, and so counts towards its minimum outflow.
    /// What a pump takes does not.
    /// </summary>
    public bool IsRelease { get; init; }

    /// <summary>Whether the water comes down the river from another reservoir. What a pump lifts does not.</summary>
    public bool IsArrival { get; init; }
}

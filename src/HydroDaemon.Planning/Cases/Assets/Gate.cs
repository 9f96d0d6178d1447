namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A gate releases water from a reservoir without making power, as a bypass does.</summary>
/// <remarks>Its flows are counted like those of the <see cref="Reservoir"/> that it draws from.</remarks>
/// <param name="From">The index of the reservoir that it draws from.</param>
/// <param name="To">The index of the reservoir that its water reaches, or null if that leaves the case.</param>
/// <param name="MinFlow">The flow that must pass.</param>
/// <param name="MaxFlow">The highest flow that can pass, or null for no limit.</param>
/// <param name="Cost">The cost of each unit of content that passes.</param>
/// <param name="TravelHours">How long its water takes to reach the reservoir below.</param>
internal sealed record Gate(
    string Name,
    int From,
    int? To,
    Parameter MinFlow,
    Parameter? MaxFlow,
    Parameter Cost,
    double TravelHours
);

namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A unit commitment holds the rules and the costs of switching a machine on and off.</summary>
/// <param name="MinMw">The minimum load while it is on.</param>
/// <param name="IsContinuous">
/// False if the machine is either on or off, as in Nowak. True if any share of it may be online, as in Epe et al., 1.2.
/// Loads and costs then count in proportion to that share, and there are no minimum times.
/// </param>
/// <param name="StartCosts">The cost of a start by the time off. The first is for 0 hours, and both rise.</param>
/// <param name="MinUpHours">How long it must stay on after a start.</param>
/// <param name="MinDownHours">How long it must stay off after a stop.</param>
/// <param name="InitialMw">Its load at the start of the horizon. With 0 it is off.</param>
/// <param name="InitialHours">For how long it has been on, or off, at the start of the horizon.</param>
internal sealed record UnitCommitment(
    double MinMw,
    bool IsContinuous,
    IReadOnlyList<StartCost> StartCosts,
    double MinUpHours,
    double MinDownHours,
    double InitialMw,
    double InitialHours
)
{
    // Keeps rounding from putting a load or a time that equals its threshold just below it. In MW or in hours.
    private const double RoundingTolerance = 1e-9;

    /// <summary>The cost of each hour that it is on, whatever the load, and without fuel.</summary>
    public Parameter CostPerHour { get; init; } = Parameter.Zero;

    /// <summary>The MWh of fuel that it burns in each hour that it is on, whatever the load.</summary>
    public double FuelPerHour { get; init; }

    /// <summary>
    /// The no-load loss while it is on. A turbine uses the water for so many MW besides its output, and so many MW of a
    /// pump's consumption lift nothing.
    /// </summary>
    public double LossMw { get; init; }

    /// <summary>The cost of each MW by which the load rises or falls.</summary>
    public double ChangeCost { get; init; }

    public bool IsInitiallyOn => InitialMw > 0;

    /// <summary>For how long a stop bears on later decisions, by forbidding a start or by making it cheaper.</summary>
    public double DownTimeMemoryHours => Math.Max(MinDownHours, StartCosts[^1].AfterHours);

    /// <summary>Tells whether so little of its capacity is available that the machine cannot run.</summary>
    public bool IsUnavailableAt(double availableMw)
    {
        if (availableMw <= 0)
        {
            return true;
        }

        return !IsContinuous && availableMw < MinMw - RoundingTolerance;
    }

    public double StartCostAfter(double hoursOff) =>
        StartCosts.Last(start => start.AfterHours <= hoursOff + RoundingTolerance).Cost;
}

/// <summary>A start costs <paramref name="Cost"/> once a machine has been off <paramref name="AfterHours"/>.</summary>
internal readonly record struct StartCost(double AfterHours, double Cost);

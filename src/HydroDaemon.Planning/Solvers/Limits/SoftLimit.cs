namespace HydroDaemon.Planning.Solvers.Limits;

/// <summary>
/// Lists the limits that a live plan may violate, in the order of their entries in the flow vector.
/// <see cref="Penalties"/> decides which of them give way first.
/// </summary>
internal enum LimitKind
{
    /// <summary>The minimum level of a reservoir at the horizon.</summary>
    EndMin,

    /// <summary>The maximum level of a reservoir at the horizon.</summary>
    EndMax,

    /// <summary>A level that a planner has pinned for the end of a stage.</summary>
    Pin,

    /// <summary>The power balance of a zone in which more must run than can be used or sold.</summary>
    Surplus,

    /// <summary>The demand of a zone.</summary>
    Demand,

    /// <summary>The delivery of a contract.</summary>
    Contract,

    /// <summary>The spinning reserve of a zone.</summary>
    Spinning,

    /// <summary>The headroom and the minimum load of a turbine that holds reserve.</summary>
    Reserve,

    /// <summary>The delivery of a pooled reserve product, by all of its machines together.</summary>
    Delivery,

    /// <summary>The maximum daily rise of a level.</summary>
    Rise,

    /// <summary>The maximum daily fall of a level.</summary>
    Fall,

    /// <summary>The room that a reservoir keeps free for floods.</summary>
    FloodRoom,

    /// <summary>The capacity of a spillway.</summary>
    MaxSpill,

    /// <summary>The maximum release of a reservoir, through turbines, gates and spillway together.</summary>
    MaxOutflow,

    /// <summary>The maximum release through turbines and gates that a reservoir's level allows.</summary>
    Discharge,

    /// <summary>The ban on releasing water from a lake that lies below a level.</summary>
    FillingRule,

    /// <summary>The minimum flow over a spillway.</summary>
    MinSpill,

    /// <summary>The minimum release of a reservoir, through turbines, gates and spillway together.</summary>
    MinOutflow,

    /// <summary>The minimum flow through a gate.</summary>
    MinFlow,

    /// <summary>The minimum level of a reservoir.</summary>
    MinLevel,
}

/// <summary>Describes one limit of one asset that a live plan may violate, at a penalty.</summary>
/// <param name="Reservoir">The reservoir in whose unit a violation is counted, or null if it is in MWh.</param>
/// <param name="Entry">The entry of the flow vector that holds the violation.</param>
/// <param name="Description">What users are told that the limit is.</param>
internal sealed record SoftLimit(LimitKind Kind, int? Reservoir, int Entry, string Description, string Unit)
{
    /// <summary>A violation up to this amount is the solvers' rounding, and counts as none.</summary>
    public const double Tolerance = 1e-5;

    /// <summary>
    /// What a unit of violation costs in money, or null if the case does not say. For a limit that
    /// <see cref="IsOnLevel"/> it is the cost for a day, and the flow vector holds units times days.
    /// </summary>
    public double? Price { get; init; }

    /// <summary>Whether its penalty is money. Otherwise the penalty only steers the plan.</summary>
    public bool IsPriced => Price is not null;

    /// <summary>Whether it bounds a level at all times, so that one violation may be counted again and again.</summary>
    public bool IsOnLevel => Kind is LimitKind.MinLevel or LimitKind.FloodRoom;

    /// <summary>Whether violating it means that reserve falls short.</summary>
    public bool IsOnReserve => Kind is LimitKind.Reserve or LimitKind.Delivery;
}

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Lists the kinds of number that one stage hands to the next.</summary>
internal enum StateKind
{
    /// <summary>The level of a lake.</summary>
    Level,

    /// <summary>The last stage's inflow to a reservoir whose inflow is autoregressive.</summary>
    Inflow,

    /// <summary>The water that will reach a reservoir in one balance period.</summary>
    InTransit,

    /// <summary>Whether a committed machine is on, or which share of it.</summary>
    Online,

    /// <summary>The last load of a committed machine for which a change of load has a cost.</summary>
    Load,

    /// <summary>Whether a committed machine was started in one recent balance period.</summary>
    Started,

    /// <summary>Whether a committed machine was stopped in one recent balance period.</summary>
    Stopped,

    /// <summary>The MW of an offer that has been made.</summary>
    Offer,

    /// <summary>Whether an offer is above 0.</summary>
    OfferOn,

    /// <summary>Whether a turbine has been chosen to run for an offer.</summary>
    RunsForOffer,
}

/// <summary>Names one number of the state that a stage hands to the next.</summary>
/// <param name="Owner">The index of the reservoir, the committed machine or the offer decision.</param>
/// <param name="Part">
/// For water in transit, a start or a stop, the balance period in the <see cref="PeriodTimeline"/>.
/// For <see cref="StateKind.RunsForOffer"/>, the turbine. Otherwise 0.
/// </param>
internal readonly record struct StateKey(StateKind Kind, int Owner, int Part = 0)
{
    public bool BelongsToOffer => Kind is StateKind.Offer or StateKind.OfferOn or StateKind.RunsForOffer;

    public static StateKey Level(int lake) => new(StateKind.Level, lake);

    public static StateKey InTransit(int reservoir, int arrivalPeriod) =>
        new(StateKind.InTransit, reservoir, arrivalPeriod);
}

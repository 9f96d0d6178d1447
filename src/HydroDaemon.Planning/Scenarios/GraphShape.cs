namespace HydroDaemon.Planning.Scenarios;

/// <summary>The shape says whether a live case is planned with its uncertainty or without it.</summary>
internal enum GraphShape
{
    /// <summary>
    /// The graph that the case names: by default, a Markov lattice over price, inflow and the other series.
    /// </summary>
    Lattice,

    /// <summary>One path of expected values.</summary>
    Expected,
}

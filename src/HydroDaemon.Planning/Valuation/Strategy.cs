namespace HydroDaemon.Planning.Valuation;

/// <summary>
/// The four ways to run a storage plant in Keles, "Uncertainties in energy markets and their consideration in energy
/// storage evaluation", section 6.1.2. Each knows the prices of the present day. They differ in what they take the
/// stored energy to be worth at its end.
/// </summary>
/// <remarks>Reports list the strategies in this order.</remarks>
internal enum Strategy
{
    /// <summary>Knows the prices of the whole year, so no strategy can earn more (6.1.2.1).</summary>
    PerfectForesight,

    /// <summary>
    /// Runs like day by day, but pumps only before the peak, generates only in it, and holds no reserve (6.1.2.3).
    /// </summary>
    SimpleRule,

    /// <summary>Optimises each day by itself, and ends it at least as full as the year began (6.1.2.4).</summary>
    DayByDay,

    /// <summary>Values the stored energy by stochastic dynamic programming on a lattice of prices (6.1.2.5).</summary>
    DynamicProgramming,
}

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Lists the flows of a reservoir that a <see cref="ReleaseRow"/> can count.</summary>
[Flags]
internal enum CountedFlows
{
    None = 0,

    /// <summary>What passes the turbines and gates.</summary>
    Discharge = 1,

    Spill = 2,

    /// <summary>What arrives from the reservoirs above. It counts against the others.</summary>
    Arrivals = 4,

    Outflow = Discharge | Spill,
}

/// <summary>A row that limits some flows of one reservoir in one block: −(those flows) ≥ −MaxVolume.</summary>
internal sealed record ReleaseRow(int Reservoir, int Row, CountedFlows Counts, double MaxVolume)
{
    /// <summary>The columns that release water, each with the water for one of its units.</summary>
    public List<Term> Releases { get; } = [];

    /// <summary>Whether the lake cannot fall in the balance period as long as it keeps this limit.</summary>
    public bool KeepsLevel { get; set; }
}

/// <summary>
/// An exemption is the water by which a block exceeds a limit that holds only below a level. It must be 0 unless the
/// lake ends the block's balance period at or above that level. Each solver sees to that in its own way.
/// </summary>
/// <param name="MaxVolume">The upper bound of its column, which may be infinite.</param>
internal sealed record Exemption(ReleaseRow Limit, int Column, double Level, double MaxVolume);

/// <summary>A limit that rises with the level, by so much water in its block for each unit in the lake.</summary>
internal sealed record SlopedLimit(ReleaseRow Limit, double VolumePerUnit);

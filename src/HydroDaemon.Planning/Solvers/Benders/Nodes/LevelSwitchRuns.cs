using HydroDaemon.Planning.Solvers.Model.Concessions;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>Knows the level switches among the integer variables of a node, and the runs that they form.</summary>
/// <remarks>
/// A run is a series of periods in which a lake that has reached the level of its filling rule cannot fall below it
/// again. Its switches are off up to some period and on from there: z(1) ≤ z(2) ≤ … ≤ z(n). So one branch can settle half
/// of them, and the search takes about log n steps where it would take n.
/// </remarks>
internal sealed class LevelSwitchRuns
{
    // Both are by integer variable, and null for one that is no level switch.
    private readonly LevelSwitch?[] switches;
    private readonly List<int>?[] runs;

    /// <param name="switches">By integer variable, in the order of time, its switch or null.</param>
    public LevelSwitchRuns(LevelSwitch?[] switches)
    {
        this.switches = switches;
        runs = new List<int>?[switches.Length];
        var runByEnd = new Dictionary<RunEnd, List<int>>();
        foreach (var (index, levelSwitch) in switches.Index())
        {
            if (levelSwitch is null)
            {
                continue;
            }

            var runBefore = runByEnd.GetValueOrDefault(new RunEnd(levelSwitch.StartColumn, levelSwitch.Level));
            var run = levelSwitch.KeepsLevel && runBefore is not null ? runBefore : [];
            run.Add(index);
            runs[index] = run;
            runByEnd[new RunEnd(levelSwitch.LevelColumn, levelSwitch.Level)] = run;
        }

        IsEmpty = runByEnd.Count == 0;
    }

    /// <summary>Whether the node has no level switch.</summary>
    public bool IsEmpty { get; }

    /// <summary>Whether an integer variable is a level switch whose rule a solution of the full program keeps.</summary>
    public bool IsKeptBy(int variable, double[] values) => switches[variable]?.IsKeptBy(values) == true;

    /// <summary>The variables of the run that a variable is in, in the order of time. Null if it stands alone.</summary>
    public List<int>? FindRunOf(int variable) => runs[variable] is { Count: > 1 } run ? run : null;

    /// <summary>Tells where a run has got to: the column of its last level, and the level of its rule.</summary>
    private readonly record struct RunEnd(int LevelColumn, double Level);
}

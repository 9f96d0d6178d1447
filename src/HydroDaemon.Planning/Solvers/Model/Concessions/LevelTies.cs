using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Joins the limits of the <see cref="ConcessionModel"/> to the levels of one balance period.</summary>
/// <remarks>
/// Each level L below which a limit holds gets a binary z, which is 1 if the lake may use its exemptions x. With the
/// period's end level v, its hard minimum v₀, and the most M that the block could release beyond the limit:
/// <code>
/// v ≥ v₀ + (L − v₀)·z,   x ≤ M·z
/// </code>
/// With z relaxed, the limit opens in proportion to the level. That allows more than the rule does, so cuts stay valid.
/// Where <see cref="LevelFloors"/> give a floor m, it opens only from there, by a second row. Its slack s has a cost, and
/// is 0 in every operation that keeps the rules. It keeps the program feasible from any trial point:
/// <code>
/// v + s ≥ m + (L − m)·z
/// </code>
/// </remarks>
/// <param name="levels">The lakes in the period.</param>
internal sealed class LevelTies(StateLayout layout, SparseProgram program, List<LevelModel> levels)
{
    private readonly List<LevelSwitch> switches = [];

    /// <summary>Ties the limits of the block just built. All its flows of water must have been added.</summary>
    public void AddToBlock(ReleaseRows rows)
    {
        foreach (var (limit, volumePerUnit) in rows.SlopedLimits)
        {
            var lake = LevelOf(limit.Reservoir);
            program.AddCoefficient(limit.Row, lake.StartColumn, volumePerUnit / 2);
            program.AddCoefficient(limit.Row, lake.EndColumn, volumePerUnit / 2);
        }

        foreach (var exemption in rows.Exemptions)
        {
            var lake = LevelOf(exemption.Limit.Reservoir);
            var maxVolume = ComputeMaxVolume(exemption);
            if (maxVolume > 0 && exemption.Level > lake.Rule.Min)
            {
                var levelSwitch = GetSwitch(lake, exemption.Level, rows.PeriodEnd);
                levelSwitch.ExemptionColumns.Add(exemption.Column);
                levelSwitch.KeepsLevel |= exemption.Limit.KeepsLevel;
                program.AddAtLeast([(levelSwitch.Column, maxVolume), (exemption.Column, -1)], 0);
            }
        }
    }

    private LevelModel LevelOf(int lake) => levels.First(level => level.Lake == lake);

    /// <summary>Computes M from the bounds of the columns that release water, or else from all the water there is.</summary>
    private double ComputeMaxVolume(Exemption exemption)
    {
        var limit = exemption.Limit;
        var maxRelease = limit.Releases.Sum(release => release.Value * program.Upper[release.Column]);
        var maxVolume = Math.Min(exemption.MaxVolume, maxRelease - limit.MaxVolume);
        return double.IsFinite(maxVolume) ? maxVolume : layout.MaxWaterOf(limit.Reservoir);
    }

    private LevelSwitch GetSwitch(LevelModel lake, double level, in BlockContext periodEnd)
    {
        var levelSwitch = switches.Find(known => known.LevelColumn == lake.EndColumn && known.Level == level);
        if (levelSwitch is null)
        {
            levelSwitch = new LevelSwitch(program.AddBinaryColumn(), lake.StartColumn, lake.EndColumn, level)
            {
                Lake = lake.Lake,
            };
            program.AddAtLeast([(lake.EndColumn, 1), (levelSwitch.Column, lake.Rule.Min - level)], lake.Rule.Min);
            program.LevelSwitches.Add(levelSwitch.Column, levelSwitch);
            switches.Add(levelSwitch);
            TieToFloor(levelSwitch, lake.Lake, periodEnd);
        }

        return levelSwitch;
    }

    private void TieToFloor(LevelSwitch levelSwitch, int lake, in BlockContext periodEnd)
    {
        if (layout.Problem.LevelFloors is not { } floors)
        {
            return;
        }

        var floor = floors.FloorAfter(lake, periodEnd);
        if (floor > 0)
        {
            var slack = program.AddColumn(0, floor, profit: -floors.CostPerUnitOf(lake));
            program.AddAtLeast(
                [(levelSwitch.LevelColumn, 1), (slack, 1), (levelSwitch.Column, floor - levelSwitch.Level)],
                floor
            );
        }
    }
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Adds the concave part of the head's second-order terms, on a lake's level at the end of a stage.</summary>
/// <remarks>
/// To first order, every unit that is drawn down yields the same, so a plan would jump between a full and an empty
/// lake. With v the level, v₀ its reference, π the water value per MWh and m(v) the MWh in a unit of water at that
/// level, the profit of stage t has the further slope
/// <code>
/// −max(0, π[t] − π[t+1])·(m(v) − m(v₀)) + (value of one metre of head in the stage)·(H′(v) − H′(v₀))
/// </code>
/// The first part follows from discharge = inflow − change of level, and π is 0 after the horizon. The second is the
/// bend of the level curve. The slope is taken in steps, and is 0 at the reference, so it does not move an optimum.
/// </remarks>
internal sealed class HeadCurvatureModel
{
    // The steps double in width from the reference outwards. The innermost is 1/128 of the lake.
    private const int StepsToEachSide = 8;

    private readonly BlockModel block;
    private readonly Turbine turbine;
    private readonly Reservoir lake;
    private readonly double referenceLevel;
    private readonly double valueDropPerMwh;
    private readonly double profitPerMetre;

    /// <param name="block">The last block of the stage, just built.</param>
    public HeadCurvatureModel(BlockModel block, HeadReference reference, int index)
    {
        this.block = block;
        turbine = block.Portfolio.Turbines[index];
        lake = block.Portfolio.Reservoirs[turbine.From];
        referenceLevel = HeadModel.ReferencePoint(block, index).EndLevel;

        // The turbines of one lake share its change of level.
        var stage = block.Context.Stage;
        var sharing = block.Portfolio.Turbines.Count(other => other.From == turbine.From);
        valueDropPerMwh = reference.ValueDropAfter(block.Problem, stage, index) / sharing;
        for (var b = 0; b <= block.Context.Block; b++)
        {
            var point = reference.PointAt(stage, block.Node, b, index);
            profitPerMetre += point.ProfitPerUnit / lake.LevelCurve!.MetresPerUnit(point.Level);
        }
    }

    /// <summary>Adds the row level − Σ steps up + Σ steps down = reference, and returns what each step earns.</summary>
    public List<Term> Add(LevelModel level)
    {
        var row = block.Program.AddEquality([(level.EndColumn, 1)], referenceLevel);
        return [.. AddSteps(row, level.Rule.Max, direction: 1), .. AddSteps(row, level.Rule.Max, direction: -1)];
    }

    private List<Term> AddSteps(int row, double capacity, int direction)
    {
        List<Term> steps = [];
        var from = 0.0;
        var profit = 0.0;
        for (var halvings = StepsToEachSide - 1; halvings >= 0; halvings--)
        {
            // No step earns more than the one before, which keeps the term concave whatever the level curve is.
            var to = Math.ScaleB(capacity, -halvings);
            profit = Math.Min(profit, direction * SlopeAt(referenceLevel + (direction * (from + to) / 2)));
            var column = block.Program.AddColumn(0, halvings == 0 ? double.PositiveInfinity : to - from, profit);
            block.Program.AddCoefficient(row, column, -direction);
            steps.Add((column, profit));
            from = to;
        }

        return steps;
    }

    private double SlopeAt(double level)
    {
        var head = turbine.Head!;
        var curve = lake.LevelCurve!;
        var extraMwhPerUnit = (head.RatioAt(lake, level) - head.RatioAt(lake, referenceLevel)) / turbine.UnitsPerMwh;
        var extraMetresPerUnit = curve.MetresPerUnit(level) - curve.MetresPerUnit(referenceLevel);
        return (profitPerMetre * extraMetresPerUnit) - (valueDropPerMwh * extraMwhPerUnit);
    }
}

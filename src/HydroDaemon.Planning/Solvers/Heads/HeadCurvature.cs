using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Gives the concave part of a head's second-order terms, by the lake's level at the end of a stage.</summary>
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
internal sealed class HeadCurvature
{
    // The steps double in width from the reference outwards. The innermost is 1/128 of the lake.
    private const int StepsToEachSide = 8;

    private readonly Turbine turbine;
    private readonly Reservoir lake;
    private readonly double valueDropPerMwh;
    private readonly double profitPerMetre;

    /// <param name="problem">A problem that has a reference for its heads.</param>
    /// <param name="index">The index of a turbine with a head.</param>
    public HeadCurvature(Problem problem, int stage, int node, int index, double capacity)
    {
        var reference = problem.HeadReference!;
        turbine = problem.Portfolio.Turbines[index];
        lake = problem.Portfolio.Reservoirs[turbine.From];
        ReferenceLevel = reference.PointAt(stage, node, problem.LastBlockOf(stage), index).EndLevel;

        // The turbines of one lake share its change of level.
        var sharing = problem.Portfolio.Turbines.Count(other => other.From == turbine.From);
        valueDropPerMwh = reference.ValueDropAfter(problem, stage, index) / sharing;
        for (var block = 0; block <= problem.LastBlockOf(stage); block++)
        {
            var point = reference.PointAt(stage, node, block, index);
            profitPerMetre += point.ProfitPerUnit / lake.LevelCurve!.MetresPerUnit(point.Level);
        }

        StepsUp = ListSteps(capacity, direction: 1);
        StepsDown = ListSteps(capacity, direction: -1);
    }

    public double ReferenceLevel { get; }

    public IReadOnlyList<Step> StepsUp { get; }

    public IReadOnlyList<Step> StepsDown { get; }

    /// <summary>What the steps between the reference and a level earn together.</summary>
    public double ProfitAt(double level)
    {
        var distanceLeft = Math.Abs(level - ReferenceLevel);
        var profit = 0.0;
        foreach (var step in level > ReferenceLevel ? StepsUp : StepsDown)
        {
            var distance = Math.Min(distanceLeft, step.Width);
            profit += distance * step.ProfitPerUnit;
            distanceLeft -= distance;
        }

        return profit;
    }

    private List<Step> ListSteps(double capacity, int direction)
    {
        List<Step> steps = [];
        var from = 0.0;
        var profit = 0.0;
        for (var halvings = StepsToEachSide - 1; halvings >= 0; halvings--)
        {
            // No step earns more than the one before, which keeps the term concave whatever the level curve is.
            var to = Math.ScaleB(capacity, -halvings);
            profit = Math.Min(profit, direction * SlopeAt(ReferenceLevel + (direction * (from + to) / 2)));
            steps.Add(new Step(halvings == 0 ? double.PositiveInfinity : to - from, profit));
            from = to;
        }

        return steps;
    }

    private double SlopeAt(double level)
    {
        var head = turbine.Head!;
        var curve = lake.LevelCurve!;
        var extraMwhPerUnit = (head.RatioAt(lake, level) - head.RatioAt(lake, ReferenceLevel)) / turbine.UnitsPerMwh;
        var extraMetresPerUnit = curve.MetresPerUnit(level) - curve.MetresPerUnit(ReferenceLevel);
        return (profitPerMetre * extraMetresPerUnit) - (valueDropPerMwh * extraMwhPerUnit);
    }

    /// <summary>A step is a range of levels in which each unit further from the reference earns the same.</summary>
    internal readonly record struct Step(double Width, double ProfitPerUnit);
}

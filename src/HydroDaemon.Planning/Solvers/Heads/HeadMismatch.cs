namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Says how far a plan's own head points lie from those that it was solved with.</summary>
/// <param name="Head">The mean difference of the heads over hours and nodes, as a share of the head.</param>
/// <param name="Value">What the difference in the value of head makes of a quarter of the lake, as a share of turnover.</param>
internal readonly record struct HeadMismatch(double Head, double Value)
{
    /// <summary>The mismatch that a solver's tolerances alone may leave.</summary>
    public const double RoundingError = 1e-8;

    /// <summary>The mismatch of a plan around the case's own figures, which are only a starting point.</summary>
    public static readonly HeadMismatch Unknown = new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Compares a problem's reference with a plan's own. The turbine that differs most counts.</summary>
    public static HeadMismatch Measure(Problem problem, HeadReference own)
    {
        if (problem.HeadReference is not { } used)
        {
            return Unknown;
        }

        var byTurbine = problem
            .Portfolio.Turbines.Index()
            .Where(turbine => turbine.Item.Head is not null)
            .Select(turbine => MeasureTurbine(problem, turbine.Index, used, own))
            .ToList();
        return new HeadMismatch(byTurbine.Max(mismatch => mismatch.Head), byTurbine.Max(mismatch => mismatch.Value));
    }

    private static HeadMismatch MeasureTurbine(Problem problem, int index, HeadReference used, HeadReference own)
    {
        var turbine = problem.Portfolio.Turbines[index];
        var lake = problem.Portfolio.Reservoirs[turbine.From];
        var headErrorHours = 0.0;
        var valueError = 0.0;
        var turnover = 0.0;
        foreach (var (t, stage) in problem.Stages.Index())
        {
            for (var node = 0; node < stage.Nodes.Count; node++)
            {
                var probability = problem.Graph.NodeProbability(t, node);
                var valueChange = 0.0;
                foreach (var (b, block) in stage.Blocks.Index())
                {
                    var before = used.PointAt(t, node, b, index);
                    var after = own.PointAt(t, node, b, index);
                    var ratio = turbine.Head!.RatioAt(lake, after.Level) / turbine.Head.RatioAt(lake, before.Level);
                    headErrorHours += probability * block.Hours * Math.Abs(ratio - 1);
                    valueChange += after.ProfitPerUnit - before.ProfitPerUnit;
                    turnover += probability * after.Turnover;
                }

                valueError += probability * Math.Abs(valueChange);
            }
        }

        var quarterOfLake = problem.Graph.MaxValueOf(lake.MaxLevel) / 4;
        var hours = problem.Stages.Sum(stage => stage.Hours);
        return new HeadMismatch(headErrorHours / hours, valueError * quarterOfLake / Math.Max(1, turnover));
    }
}

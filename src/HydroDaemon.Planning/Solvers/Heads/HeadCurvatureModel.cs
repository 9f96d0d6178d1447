using HydroDaemon.Planning.Solvers.Model;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Adds a turbine's <see cref="HeadCurvature"/> to the program of a node.</summary>
internal static class HeadCurvatureModel
{
    /// <summary>Adds the row level − Σ steps up + Σ steps down = reference, and returns what each step earns.</summary>
    /// <param name="block">The last block of the stage, just built.</param>
    public static List<Term> Add(BlockModel block, int index, LevelModel level)
    {
        var curvature = new HeadCurvature(block.Problem, block.Context.Stage, block.Node, index, level.Rule.Max);
        var row = block.Program.AddEquality([(level.EndColumn, 1)], curvature.ReferenceLevel);
        return
        [
            .. AddSteps(block.Program, row, curvature.StepsUp, direction: 1),
            .. AddSteps(block.Program, row, curvature.StepsDown, direction: -1),
        ];
    }

    private static List<Term> AddSteps(
        ILinearModel program,
        int row,
        IEnumerable<HeadCurvature.Step> steps,
        int direction
    )
    {
        List<Term> profits = [];
        foreach (var step in steps)
        {
            var column = program.AddColumn(0, step.Width, step.ProfitPerUnit);
            program.AddCoefficient(row, column, -direction);
            profits.Add((column, step.ProfitPerUnit));
        }

        return profits;
    }
}

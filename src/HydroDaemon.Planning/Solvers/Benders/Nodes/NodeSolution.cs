using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>The decision of a node's program for one incoming state. Values are in the unit of the cuts.</summary>
/// <param name="Operation">What the plant does in the stage, if that was asked for.</param>
/// <param name="NextStage">
/// The decision of the next stage, if that was made in the same program. The values of a merged stage are 0, because
/// they are counted with the first.
/// </param>
internal sealed record NodeSolution(double[] OutgoingState, NodeOperation? Operation, NodeSolution? NextStage)
{
    /// <summary>The optimum of the program, with the cuts that it had loaded.</summary>
    public double Objective { get; private init; }

    /// <summary>What the node itself earns.</summary>
    public double Reward { get; private init; }

    /// <summary>
    /// The tiny costs against early spill, which count in the objective and the cuts but not in the reward.
    /// </summary>
    public double TieBreakCost { get; private init; }

    /// <summary>The reward, plus the value of the outgoing state by all cuts.</summary>
    public double ValueEstimate { get; private init; }

    /// <summary>Reads the solution that a solver has just found.</summary>
    public static NodeSolution ReadFrom(SubproblemSolver solver, bool keepsOperation)
    {
        var program = solver.Program;
        var reward = program.FixedReward;
        for (var column = 0; column < program.RewardCoefficients.Length; column++)
        {
            reward += program.RewardCoefficients[column] * solver.Values[column];
        }

        return ReadStages(solver, keepsOperation) with
        {
            Objective = solver.Objective,
            Reward = reward,
            TieBreakCost = reward + solver.Values[program.FutureValueColumn] - solver.Objective,
            ValueEstimate = reward + solver.FutureValue,
        };
    }

    /// <summary>Reads the program's stages from the last to the first, linking each to the one after it.</summary>
    private static NodeSolution ReadStages(SubproblemSolver solver, bool keepsOperation)
    {
        var parts = solver.Program.Parts;
        if (parts.Count == 0)
        {
            return new NodeSolution(solver.OutgoingState, Operation: null, NextStage: null);
        }

        var values = keepsOperation || parts.Count > 1 ? solver.Program.ExpandSolution(solver.Values) : [];
        var solution = new NodeSolution(solver.OutgoingState, ReadOperation(parts[^1]), NextStage: null);
        for (var index = parts.Count - 2; index >= 0; index--)
        {
            var state = Array.ConvertAll(parts[index].OutgoingStateColumns, column => values[column]);
            solution = new NodeSolution(state, ReadOperation(parts[index]), solution);
        }

        return solution;

        NodeOperation? ReadOperation(StagePart part) =>
            keepsOperation ? part.Columns.ReadOperation(values, solver.Duals) : null;
    }
}

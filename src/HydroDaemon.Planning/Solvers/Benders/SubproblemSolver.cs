using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// One thread's solver, into which one node at a time is loaded. All that lasts from one visit to the next is kept in the node,
/// so results do not depend on which thread does the work. A node's program holds only the cuts that it has lately needed:
/// after each solution, the one that is violated most is added, until none is.
/// </summary>
internal sealed class SubproblemSolver(FutureValueFunctions futures) : IDisposable
{
    private const int MostIdle = 2;
    private const int Basic = 1;

    private readonly Highs highs = Highs.ForResolving();
    private NodeProgram node = null!;
    private double[] weights = [];
    private Cut[] planes = [];

    public NodeProgram Node => node;

    public Highs Solver => highs;

    public CutTolerance Tolerance { get; private set; }

    public double[] Values { get; private set; } = [];

    public double[] ReducedCosts { get; private set; } = [];

    public double[] Duals { get; private set; } = [];

    /// <summary>Of the last solution.</summary>
    public double Objective { get; private set; }

    /// <summary>The state that the last solution hands on.</summary>
    public double[] OutgoingState { get; private set; } = [];

    /// <summary>What the future makes of that state.</summary>
    public double FutureValue { get; private set; }

    /// <param name="likely">States that the node may hand on, whose cuts are loaded at once.</param>
    public void Load(NodeProgram program, IReadOnlyList<double[]> likely, CutTolerance tolerance)
    {
        (node, Tolerance) = (program, tolerance);
        (weights, planes) =
            weights.Length < node.Successors.Length
                ? (new double[node.Successors.Length], new Cut[node.Successors.Length])
                : (weights, planes);
        (Values, ReducedCosts) =
            Values.Length < node.Lp.ColumnCount
                ? (new double[node.Lp.ColumnCount], new double[node.Lp.ColumnCount])
                : (Values, ReducedCosts);
        var known = node.CutRows.Count;
        foreach (
            var state in node.Successors.Length == 0 ? []
            : likely.Count > 0 || node.CutRows.Count > 0 ? likely
            : [new double[node.OutgoingStateColumns.Length]]
        )
        {
            var value = futures.ValueBefore(node.NextStage, node.Successors, state, weights, planes);
            if (node.CutRows.TrueForAll(row => row.IsFeasibilityCut || row.Cut.ValueAt(state) > value + Margin(value)))
            {
                node.CutRows.Add(
                    new CutRow(
                        FutureValueFunctions.WeightedSum(planes.AsSpan(..node.Successors.Length), weights),
                        isLimit: false
                    )
                );
            }
        }

        node.CutRows.ForEach(row => row.IdleVisits++);
        highs.TuneForFewPivots(node.Lp.RowCount < 300);
        highs.Load(node.Lp, node.CutRows.ConvertAll(RowOf));
        if (node.Basis.Length > 0)
        {
            highs.SetBasis([.. node.Basis, .. Enumerable.Repeat(Basic, node.CutRows.Count - known)]);
        }
    }

    /// <summary>Keeps the basis for the next visit, and lets go of the cuts that have long been idle.</summary>
    public void Unload()
    {
        var (basis, first) = (highs.GetBasis(), node.Lp.ColumnCount + node.Lp.RowCount);
        var (count, rows) = (Math.Min(first, basis.Length), node.CutRows.ToArray());
        node.CutRows.Clear();
        for (var i = 0; i < rows.Length; i++)
        {
            if (basis.Length == 0)
            {
                node.CutRows.Add(rows[i]);
            }
            else if (rows[i].IdleVisits <= MostIdle || basis[first + i] != Basic)
            {
                node.CutRows.Add(rows[i]);
                basis[count++] = basis[first + i];
            }
        }

        node.Basis = basis[..count];
    }

    /// <summary>Solves with the bounds as they are. False if that is infeasible.</summary>
    public bool SolveWithLazyCuts()
    {
        while (highs.Resolve())
        {
            Duals =
                Duals.Length < node.Lp.RowCount + node.CutRows.Count
                    ? new double[2 * (node.Lp.RowCount + node.CutRows.Count)]
                    : Duals;
            Objective = highs.ReadSolution(Values, ReducedCosts, Duals);
            OutgoingState = new double[node.OutgoingStateColumns.Length];
            for (var i = 0; i < OutgoingState.Length; i++)
            {
                var column = node.OutgoingStateColumns[i];
                OutgoingState[i] =
                    column < node.IncomingStateCount
                        ? Values[column]
                        : Math.Clamp(Values[column], node.Lp.Lower[column], node.Lp.Upper[column]);
            }

            if (Violated() is not { } row)
            {
                for (var i = 0; i < node.CutRows.Count; i++)
                {
                    node.CutRows[i].IdleVisits = Duals[node.Lp.RowCount + i] == 0 ? node.CutRows[i].IdleVisits : 0;
                }

                return true;
            }

            node.CutRows.Add(row);
            highs.AddRow(RowOf(row));
        }

        return false;
    }

    public void Dispose() => highs.Dispose();

    private double Margin(double value) =>
        Math.Max(
            Tolerance.AllowedAt(value, futures.Problem.Stages.Count - node.Stage),
            2e-7 + (1e-11 * Math.Abs(value))
        );

    // A cut that the program already has is never added again, however the solver's tolerances have bent it.
    private CutRow? Violated()
    {
        var (worst, depth) = ((Cut?)null, -2e-7);
        foreach (var branch in node.Successors)
        {
            foreach (var limit in futures[node.NextStage, branch.Node].FeasibilityCuts)
            {
                (worst, depth) =
                    limit.ValueAt(OutgoingState) is var room && room < depth && !Has(limit)
                        ? (limit, room)
                        : (worst, depth);
            }
        }

        if (worst is not null)
        {
            return new CutRow(worst, isLimit: true);
        }

        FutureValue =
            node.Successors.Length == 0
                ? 0
                : futures.ValueBefore(node.NextStage, node.Successors, OutgoingState, weights, planes);
        var enough = FutureValue + Margin(FutureValue);
        return
            Values[node.FutureValueColumn] > enough
            && node.CutRows.TrueForAll(row => row.IsFeasibilityCut || row.Cut.ValueAt(OutgoingState) > enough)
            ? new CutRow(
                FutureValueFunctions.WeightedSum(planes.AsSpan(..node.Successors.Length), weights),
                isLimit: false
            )
            : null;
    }

    private bool Has(Cut limit) => node.CutRows.Exists(row => ReferenceEquals(row.Cut, limit));

    private UpperBoundedRow RowOf(CutRow row)
    {
        var (slopes, count) = (row.Cut.Slopes, row.IsFeasibilityCut ? 0 : 1);
        var (columns, values) = (new int[slopes.Length + 1], new double[slopes.Length + 1]);
        (columns[0], values[0]) = (node.FutureValueColumn, 1);
        for (var i = 0; i < slopes.Length; i++)
        {
            if (slopes[i] != 0)
            {
                (columns[count], values[count]) = (node.OutgoingStateColumns[i], -slopes[i]);
                count++;
            }
        }

        return new UpperBoundedRow(row.Cut.Constant, count, columns, values);
    }
}

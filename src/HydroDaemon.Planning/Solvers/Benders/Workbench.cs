using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// One thread's solver, into which one node at a time is loaded. All that lasts from one visit to the next is kept in the node,
/// so results do not depend on which thread does the work. A node's program holds only the cuts that it has lately needed:
/// after each solution, the one that is violated most is added, until none is.
/// </summary>
internal sealed class Workbench(Futures futures) : IDisposable
{
    private const int MostIdle = 2;
    private const int Basic = 1;

    private readonly Highs highs = Highs.ForResolving();
    private NodeProgram node = null!;
    private double[] weights = [];
    private Cut[] planes = [];

    public NodeProgram Node => node;

    public Highs Solver => highs;

    public Tolerance Tolerance { get; private set; }

    public double[] Values { get; private set; } = [];

    public double[] Reduced { get; private set; } = [];

    public double[] Duals { get; private set; } = [];

    /// <summary>Of the last solution.</summary>
    public double Objective { get; private set; }

    /// <summary>The state that the last solution hands on.</summary>
    public double[] After { get; private set; } = [];

    /// <summary>What the future makes of that state.</summary>
    public double FutureValue { get; private set; }

    /// <param name="likely">States that the node may hand on, whose cuts are loaded at once.</param>
    public void Load(NodeProgram program, IReadOnlyList<double[]> likely, Tolerance tolerance)
    {
        (node, Tolerance) = (program, tolerance);
        (weights, planes) =
            weights.Length < node.Fan.Length
                ? (new double[node.Fan.Length], new Cut[node.Fan.Length])
                : (weights, planes);
        (Values, Reduced) =
            Values.Length < node.Lp.Width ? (new double[node.Lp.Width], new double[node.Lp.Width]) : (Values, Reduced);
        var known = node.Rows.Count;
        foreach (
            var state in node.Fan.Length == 0 ? []
            : likely.Count > 0 || node.Rows.Count > 0 ? likely
            : [new double[node.Outputs.Length]]
        )
        {
            var value = futures.Before(node.Next, node.Fan, state, weights, planes);
            if (node.Rows.TrueForAll(row => row.IsLimit || row.Cut.At(state) > value + Margin(value)))
            {
                node.Rows.Add(new CutRow(Futures.Blend(planes.AsSpan(..node.Fan.Length), weights), isLimit: false));
            }
        }

        node.Rows.ForEach(row => row.Idle++);
        highs.SuitFewPivots(node.Lp.Height < 300);
        highs.Load(node.Lp, node.Rows.ConvertAll(RowOf));
        if (node.Basis.Length > 0)
        {
            highs.SetBasis([.. node.Basis, .. Enumerable.Repeat(Basic, node.Rows.Count - known)]);
        }
    }

    /// <summary>Keeps the basis for the next visit, and lets go of the cuts that have long been idle.</summary>
    public void Unload()
    {
        var (basis, first) = (highs.Basis(), node.Lp.Width + node.Lp.Height);
        var (count, rows) = (Math.Min(first, basis.Length), node.Rows.ToArray());
        node.Rows.Clear();
        for (var i = 0; i < rows.Length; i++)
        {
            if (basis.Length == 0)
            {
                node.Rows.Add(rows[i]);
            }
            else if (rows[i].Idle <= MostIdle || basis[first + i] != Basic)
            {
                node.Rows.Add(rows[i]);
                basis[count++] = basis[first + i];
            }
        }

        node.Basis = basis[..count];
    }

    /// <summary>Solves with the bounds as they are. False if that is infeasible.</summary>
    public bool Optimise()
    {
        while (highs.Resolve())
        {
            Duals =
                Duals.Length < node.Lp.Height + node.Rows.Count
                    ? new double[2 * (node.Lp.Height + node.Rows.Count)]
                    : Duals;
            Objective = highs.Read(Values, Reduced, Duals);
            After = new double[node.Outputs.Length];
            for (var i = 0; i < After.Length; i++)
            {
                var column = node.Outputs[i];
                After[i] =
                    column < node.Inputs
                        ? Values[column]
                        : Math.Clamp(Values[column], node.Lp.Lower[column], node.Lp.Upper[column]);
            }

            if (Violated() is not { } row)
            {
                for (var i = 0; i < node.Rows.Count; i++)
                {
                    node.Rows[i].Idle = Duals[node.Lp.Height + i] == 0 ? node.Rows[i].Idle : 0;
                }

                return true;
            }

            node.Rows.Add(row);
            highs.AddRow(RowOf(row));
        }

        return false;
    }

    public void Dispose() => highs.Dispose();

    private double Margin(double value) =>
        Math.Max(Tolerance.For(value, futures.Problem.Stages.Count - node.Stage), 2e-7 + (1e-11 * Math.Abs(value)));

    // A cut that the program already has is never added again, however the solver's tolerances have bent it.
    private CutRow? Violated()
    {
        var (worst, depth) = ((Cut?)null, -2e-7);
        foreach (var branch in node.Fan)
        {
            foreach (var limit in futures[node.Next, branch.Node].Limits)
            {
                (worst, depth) =
                    limit.At(After) is var room && room < depth && !Has(limit) ? (limit, room) : (worst, depth);
            }
        }

        if (worst is not null)
        {
            return new CutRow(worst, isLimit: true);
        }

        FutureValue = node.Fan.Length == 0 ? 0 : futures.Before(node.Next, node.Fan, After, weights, planes);
        var enough = FutureValue + Margin(FutureValue);
        return Values[node.Future] > enough && node.Rows.TrueForAll(row => row.IsLimit || row.Cut.At(After) > enough)
            ? new CutRow(Futures.Blend(planes.AsSpan(..node.Fan.Length), weights), isLimit: false)
            : null;
    }

    private bool Has(Cut limit) => node.Rows.Exists(row => ReferenceEquals(row.Cut, limit));

    private UpperRow RowOf(CutRow row)
    {
        var (slopes, count) = (row.Cut.Slopes, row.IsLimit ? 0 : 1);
        var (columns, values) = (new int[slopes.Length + 1], new double[slopes.Length + 1]);
        (columns[0], values[0]) = (node.Future, 1);
        for (var i = 0; i < slopes.Length; i++)
        {
            if (slopes[i] != 0)
            {
                (columns[count], values[count]) = (node.Outputs[i], -slopes[i]);
                count++;
            }
        }

        return new UpperRow(row.Cut.Constant, count, columns, values);
    }
}

using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Linear;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>This is the best objective of one path under an award, with the award's pay.</summary>
/// <param name="Slopes">By lot, what one more MW adds to it.</param>
internal sealed record AwardValue(double Value, double[] Slopes);

/// <summary>Schedules one path of a window's fan, under one award after the other.</summary>
/// <remarks>
/// Awards differ only in the bounds of the offers, so each solve starts from the basis of the last. The binaries of the
/// offers follow from the award. Those of pools and of commitment are settled by diving, because the integer search of
/// HiGHS takes too long to start. Disposing frees the native solver, and a later solve loads it again.
/// </remarks>
internal sealed class PathProgram : IDisposable
{
    // A value this close to a whole number counts as one.
    private const double IntegralityTolerance = 1e-6;

    // If rounding a binary up loses less money than this, rounding it down is not tried.
    private const double NegligibleLoss = 1e-3;

    private readonly Problem problem;
    private readonly UnrolledTree tree;
    private readonly PackedProgram program;
    private readonly int[] integerColumns;

    /// <summary>By lot, the column that is 1 if it is awarded, and then makes one of its turbines run.</summary>
    private readonly int[] awardedColumns;

    private readonly Dictionary<double[], AwardValue?> valueByAward = new(ArrayComparer<double>.Instance);
    private readonly List<RunningTurbines> runningTurbines;
    private readonly List<int> roundedColumns = [];

    // The last solution.
    private readonly double[] values;
    private readonly double[] reducedCosts;
    private readonly double[] duals;

    /// <summary>By lot, the MW at which the solver has it fixed, or NaN.</summary>
    private readonly double[] loadedAward;

    private Highs? highs;

    /// <param name="cuts">They value the water that is left at the end. A plant without lakes has none.</param>
    public PathProgram(Problem problem, Branch path, IReadOnlyList<Cut> cuts)
    {
        this.problem = problem;
        double[] levels = [.. problem.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        tree = new UnrolledTree(problem, firstStage: 0, [path with { Probability = 1 }], levels);
        awardedColumns = [.. problem.Offers.Select(RequireRunningTurbine)];
        WaterValueColumn? waterValue = cuts.Count > 0 ? WaterValueColumn.Add(tree, cuts, levels) : null;
        var objective = new TreeObjective(problem, tree).ExpectedProfitCoefficients;
        if (waterValue is { } water)
        {
            objective[water.Column] = water.Scale;
        }

        program = tree.Program.Pack(objective, kept: null);
        runningTurbines = RunningTurbines.CreateAll(problem, tree.Root.StateColumns);
        integerColumns = [.. tree.Program.IntegerColumns];
        values = new double[tree.Program.ColumnCount];
        reducedCosts = new double[tree.Program.ColumnCount];
        duals = new double[tree.Program.RowCount];
        loadedAward = [.. problem.Offers.Select(_ => double.NaN)];
    }

    private Highs Solver => highs ??= LoadSolver();

    /// <summary>Values an award, which is MW by lot. Returns null if it cannot be held on this path.</summary>
    public AwardValue? ValueOf(double[] award)
    {
        if (!valueByAward.TryGetValue(award, out var value))
        {
            value = TrySolve(award) ? new AwardValue(Solver.Objective, ReadSlopes()) : null;
            valueByAward.Add(award, value);
        }

        return value;
    }

    /// <summary>Records in a trajectory along this path what the plant does under an award that it can hold.</summary>
    public void Follow(double[] award, Trajectory trajectory)
    {
        if (!TrySolve(award))
        {
            throw new InvalidOperationException("An award that was valued cannot be held.");
        }

        var solution = new TreeSolution(Solver.Objective, Bound: null, values, duals, HitTimeLimit: false);
        var options = new SolveOptions(Threads: 1);
        new TreePolicy(problem, tree, solution, options).Simulate([trajectory], options.Parallel);
    }

    public void Dispose()
    {
        highs?.Dispose();
        highs = null;
        Array.Fill(loadedAward, double.NaN);
    }

    /// <summary>Adds Σ runs ≥ awarded for an offer that only turbines with a minimum load can hold.</summary>
    /// <remarks>It lets the relaxation see that even a small award costs a whole minimum load.</remarks>
    /// <returns>The column "awarded".</returns>
    private int RequireRunningTurbine(OfferDecision offer)
    {
        var product = problem.Portfolio.Reserves[offer.Product];
        List<Term> running = [];
        foreach (var (key, column) in tree.Root.StateColumns.Where(state => state.Key.Kind == StateKind.RunsForOffer))
        {
            if (product.Turbines.Contains(key.Part) && problem.Offers[key.Owner].HasSameTimingAs(offer))
            {
                running.Add((column, 1));
            }
        }

        var awarded = tree.Program.AddNonNegativeColumn(max: 1);
        if (!product.FromStandstill && product.Pumps.Count == 0 && running.Count == product.Turbines.Count)
        {
            tree.Program.AddAtLeast([.. running, (awarded, -1)], 0);
        }

        return awarded;
    }

    private Highs LoadSolver()
    {
        var solver = Highs.ForResolving();
        solver.TuneForFewPivots(few: true);
        solver.Load(program, []);
        return solver;
    }

    private bool TrySolve(double[] award)
    {
        ReleaseRoundedColumns(keptCount: 0);
        foreach (var (lot, mw) in award.Index())
        {
            // A lot that does not fit the machines at any size has no column.
            if (mw > 0 && FindColumn(StateKind.Offer, lot) is null)
            {
                return false;
            }

            if (mw != loadedAward[lot])
            {
                FixLot(lot, mw);
            }
        }

        foreach (var (column, value) in runningTurbines.SelectMany(turbines => turbines.Recall(award)))
        {
            FixColumn(column, value);
            roundedColumns.Add(column);
        }

        if (!TrySolveRelaxation() || !TryDive())
        {
            return false;
        }

        foreach (var turbines in runningTurbines)
        {
            turbines.Remember(award, values);
        }

        return true;
    }

    private void FixLot(int lot, double mw)
    {
        FixColumn(FindColumn(StateKind.Offer, lot), mw);
        FixColumn(FindColumn(StateKind.OfferOn, lot), Math.Sign(mw));
        FixColumn(awardedColumns[lot], Math.Sign(mw));
        loadedAward[lot] = mw;
    }

    /// <summary>Fixes a column, if there is one.</summary>
    private void FixColumn(int? column, double value)
    {
        if (column is not null)
        {
            Solver.SetColumnBounds(column.Value, value, value);
        }
    }

    private bool TrySolveRelaxation()
    {
        if (!Solver.Resolve())
        {
            return false;
        }

        Solver.ReadSolution(values, reducedCosts, duals);
        return true;
    }

    /// <summary>
    /// Rounds one fractional column after the other to its better side, and turns back only from a dead end. It starts
    /// from the relaxed solution in hand, and leaves a whole one.
    /// </summary>
    private bool TryDive()
    {
        var index = Array.FindIndex(integerColumns, column => IsFractional(column) && !IsKeptSwitch(column));
        if (index < 0)
        {
            return true;
        }

        var column = integerColumns[index];
        var relaxedObjective = Solver.Objective;
        var down = Math.Floor(values[column]);
        var up = down + 1;
        roundedColumns.Add(column);
        var depth = roundedColumns.Count;

        var upObjective = SolveWith(column, up);
        var isUpFirst = upObjective >= relaxedObjective - NegligibleLoss || upObjective >= SolveWith(column, down);
        double[] sides = isUpFirst ? [up, down] : [down, up];
        foreach (var side in sides)
        {
            ReleaseRoundedColumns(keptCount: depth);
            if (double.IsFinite(SolveWith(column, side)) && TryDive())
            {
                return true;
            }
        }

        return false;
    }

    private bool IsKeptSwitch(int column) =>
        tree.Program.LevelSwitches.TryGetValue(column, out var levelSwitch) && levelSwitch.IsKeptBy(values);

    private bool IsFractional(int column) =>
        Math.Abs(values[column] - Math.Round(values[column])) > IntegralityTolerance;

    /// <summary>Fixes a column, and returns the relaxation's objective, or −∞ if it is infeasible.</summary>
    private double SolveWith(int column, double value)
    {
        FixColumn(column, value);
        return TrySolveRelaxation() ? Solver.Objective : double.NegativeInfinity;
    }

    /// <summary>Gives back their own bounds to all but the first of the columns that a dive has rounded.</summary>
    private void ReleaseRoundedColumns(int keptCount)
    {
        foreach (var column in roundedColumns.Skip(keptCount))
        {
            Solver.SetColumnBounds(column, tree.Program.Lower[column], tree.Program.Upper[column]);
        }

        roundedColumns.RemoveRange(keptCount, roundedColumns.Count - keptCount);
    }

    private double[] ReadSlopes() =>
        [
            .. problem.Offers.Select(
                (_, lot) => FindColumn(StateKind.Offer, lot) is { } column ? reducedCosts[column] : 0
            ),
        ];

    private int? FindColumn(StateKind kind, int lot) =>
        tree.Root.StateColumns.TryGetValue(new StateKey(kind, lot), out var column) ? column : null;
}

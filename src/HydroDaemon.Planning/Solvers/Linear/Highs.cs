using System.Buffers;
using System.Diagnostics;
using static HydroDaemon.Planning.Solvers.Linear.HighsLibrary;

namespace HydroDaemon.Planning.Solvers.Linear;

internal enum SolverStatus
{
    Optimal,
    Infeasible,
    OutOfTime,
}

/// <summary>A row with an upper bound, of which the first <paramref name="Count"/> entries count.</summary>
internal readonly record struct UpperBoundedRow(double Upper, int Count, int[] Columns, double[] Values);

/// <summary>The HiGHS solver, through its own C interface. Through MPSolver it returns wrong duals, and no solution at a time limit.</summary>
internal sealed class Highs : IDisposable
{
    private const int RowWise = 2;
    private const int Maximise = -1;

    // What to try, each time from nothing, when there is numerical trouble: as when a stage lasts seconds, or penalties dwarf prices.
    private static readonly (string Option, string Value)[][] Ladder =
    [
        [],
        [("simplex_scale_strategy", "2"), ("dual_feasibility_tolerance", "1e-7")],
        [("simplex_scale_strategy", "2"), ("presolve", "on"), ("dual_feasibility_tolerance", "1e-7")],
        [("simplex_scale_strategy", "4"), ("simplex_strategy", "4"), ("dual_feasibility_tolerance", "1e-6")],
        [
            ("solver", "ipm"),
            ("presolve", "on"),
            ("dual_feasibility_tolerance", "1e-5"),
            ("primal_feasibility_tolerance", "1e-6"),
        ],
    ];

    private static long ticks;

    private readonly nint handle = Highs_create();
    private readonly Dictionary<string, string> options = new()
    {
        ["simplex_scale_strategy"] = "2",
        ["simplex_strategy"] = "1",
        ["presolve"] = "choose",
        ["solver"] = "choose",
        ["primal_feasibility_tolerance"] = "1e-7",
    };

    public Highs(SparseProgram program, double[] objective)
        : this()
    {
        Load(program.Pack(objective, null), []);
        foreach (var column in program.IntegerColumns)
        {
            SetInteger(column, true);
        }
    }

    private Highs()
    {
        SetOption("output_flag", "false");
        SetOption("threads", "1");
        SetOption("mip_abs_gap", "1e-9");

        // Costs deep in a tree are weighted by tiny probabilities.
        SetOption("dual_feasibility_tolerance", "1e-9");
    }

    /// <summary>The time that all threads have spent loading and solving programs, for benchmarks.</summary>
    public static TimeSpan TotalSolverTime => Stopwatch.GetElapsedTime(0, Interlocked.Read(ref ticks));

    public double Objective => Highs_getObjectiveValue(handle);

    public double IntegerBound =>
        Highs_getDoubleInfoValue(handle, "mip_dual_bound", out var bound) == 0 ? bound : double.PositiveInfinity;

    public bool HasSolution =>
        Highs_getIntInfoValue(handle, "primal_solution_status", out var status) == 0 && status == 2;

    /// <summary>For many small programs, each solved again after small changes.</summary>
    public static Highs ForResolving()
    {
        var highs = new Highs();
        highs.SetPresolve(on: false);
        return highs;
    }

    public void SetOption(string option, string value) =>
        Check(Highs_setOptionValue(handle, option, options[option] = value));

    public void SetPresolve(bool on) => SetOption("presolve", on ? "choose" : "off");

    /// <summary>A program that needs only a few pivots is solved soonest by the plainest method.</summary>
    public void TuneForFewPivots(bool few)
    {
        if (few != (options["simplex_scale_strategy"] == "0"))
        {
            SetOption("simplex_scale_strategy", few ? "0" : "2");
            SetOption("simplex_dual_edge_weight_strategy", few ? "0" : "-1");
            SetOption("dual_simplex_cost_perturbation_multiplier", few ? "0" : "1");
        }
    }

    /// <summary>For a linear program over thousands of consecutive hours, on which the simplex method crawls.</summary>
    public void UseInteriorPoint() => SetOption("solver", "ipm");

    /// <summary>Replaces the program.</summary>
    public void Load(PackedProgram lp, List<UpperBoundedRow> more)
    {
        var (height, entries) = (lp.RowCount + more.Count, lp.Values.Length + more.Sum(row => row.Count));
        var (lower, upper, starts) = (
            Padded(lp.RowLower, height),
            Padded(lp.RowUpper, height),
            Padded(lp.RowStarts, height + 1)
        );
        var (columns, values) = (Padded(lp.Columns, entries), Padded(lp.Values, entries));
        for (var i = lp.RowCount; i < height; i++)
        {
            var row = more[i - lp.RowCount];
            (lower[i], upper[i], starts[i + 1]) = (double.NegativeInfinity, row.Upper, starts[i] + row.Count);
            Array.Copy(row.Columns, 0, columns, starts[i], row.Count);
            Array.Copy(row.Values, 0, values, starts[i], row.Count);
        }

        var started = Stopwatch.GetTimestamp();
        var status = Highs_passLp(
            handle,
            lp.ColumnCount,
            height,
            entries,
            RowWise,
            Maximise,
            lp.Offset,
            lp.Objective,
            lp.Lower,
            lp.Upper,
            lower,
            upper,
            starts,
            columns,
            values
        );
        Array.ForEach([lower, upper, values], array => ArrayPool<double>.Shared.Return(array));
        Array.ForEach([starts, columns], array => ArrayPool<int>.Shared.Return(array));
        Check(status, started);

        static T[] Padded<T>(T[] items, int length)
        {
            var array = ArrayPool<T>.Shared.Rent(length);
            items.CopyTo(array, 0);
            return array;
        }
    }

    public SolverStatus Run(TimeSpan limit)
    {
        // For a linear program the solver's clock runs on from one call to the next, and for an integer one it does not.
        Check(Highs_zeroAllClocks(handle));
        var seconds = limit == Timeout.InfiniteTimeSpan ? double.PositiveInfinity : Math.Max(0, limit.TotalSeconds);
        Check(Highs_setDoubleOptionValue(handle, "time_limit", seconds));
        return Climb();
    }

    /// <summary>Without a time limit. False if the program is infeasible.</summary>
    public bool Resolve() => Climb() == SolverStatus.Optimal;

    /// <summary>The columns' values, and for each row what a rise of its bounds by one adds to the objective.</summary>
    public (double[] Values, double[] Duals) ReadSolution()
    {
        var (values, duals) = (new double[Highs_getNumCol(handle)], new double[Highs_getNumRow(handle)]);
        ReadSolution(values, new double[values.Length], duals);
        return (values, duals);
    }

    /// <returns>The objective.</returns>
    public double ReadSolution(double[] values, double[] reducedCosts, double[] duals)
    {
        Check(Highs_getSolution(handle, values, reducedCosts, null, duals));
        return Objective;
    }

    /// <summary>The status of the columns and then of the rows, or nothing if the last program was not solved.</summary>
    public int[] GetBasis()
    {
        var width = Highs_getNumCol(handle);
        var isValid =
            Highs_getModelStatus(handle) == 7
            || (Highs_getIntInfoValue(handle, "basis_validity", out var valid) == 0 && valid == 1);
        var basis = new int[isValid ? width + Highs_getNumRow(handle) : 0];
        Check(basis.Length == 0 ? 0 : Highs_getBasis(handle, basis.AsSpan(..width), basis.AsSpan(width..)));
        return basis;
    }

    public void SetBasis(int[] basis)
    {
        var (width, started) = (Highs_getNumCol(handle), Stopwatch.GetTimestamp());
        Check(Highs_setBasis(handle, basis.AsSpan(..width), basis.AsSpan(width..)), started);
    }

    public void AddRow(UpperBoundedRow row)
    {
        var started = Stopwatch.GetTimestamp();
        Check(Highs_addRow(handle, double.NegativeInfinity, row.Upper, row.Count, row.Columns, row.Values), started);
    }

    public void SetColumnBounds(int column, double lower, double upper) =>
        Check(Highs_changeColBounds(handle, column, lower, upper));

    public void SetLeadingColumnBounds(double[] lower, double[] upper) =>
        Check(lower.Length == 0 ? 0 : Highs_changeColsBoundsByRange(handle, 0, lower.Length - 1, lower, upper));

    public void SetInteger(int column, bool integer) =>
        Check(Highs_changeColIntegrality(handle, column, integer ? 1 : 0));

    public void SetObjective(double[] objective) =>
        Check(Highs_changeColsCostByRange(handle, 0, objective.Length - 1, objective));

    public void SetStartSolution(double[] values) => Check(Highs_setSolution(handle, values, null, null, null));

    public void Dispose() => Highs_destroy(handle);

    private static void Check(int status, long? started = null)
    {
        if (started is { } then)
        {
            Interlocked.Add(ref ticks, Stopwatch.GetTimestamp() - then);
        }

        if (status < 0)
        {
            throw new InvalidOperationException(
                "HiGHS reported an error. The case may hold numbers too large or too small for it."
            );
        }
    }

    private SolverStatus Climb()
    {
        var status = Attempt();
        for (var rung = 0; status is null && rung < Ladder.Length; rung++)
        {
            Check(Highs_clearSolver(handle));
            Array.ForEach(Ladder[rung], one => Check(Highs_setOptionValue(handle, one.Option, one.Value)));
            status = Attempt();
            Array.ForEach(Ladder[rung], one => SetOption(one.Option, options[one.Option]));
        }

        return status
            ?? throw new InvalidOperationException($"HiGHS ended with model status {Highs_getModelStatus(handle)}.");
    }

    private SolverStatus? Attempt()
    {
        var started = Stopwatch.GetTimestamp();
        var status = Highs_run(handle) < 0 ? 0 : Highs_getModelStatus(handle);
        Check(0, started);
        return status switch
        {
            6 or 7 => SolverStatus.Optimal,
            8 or 9 => SolverStatus.Infeasible,
            13 => SolverStatus.OutOfTime,
            _ => null,
        };
    }
}

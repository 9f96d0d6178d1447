using System.Diagnostics;
using static HydroDaemon.Planning.Solvers.Linear.HighsCodes;
using static HydroDaemon.Planning.Solvers.Linear.HighsLibrary;
using static HydroDaemon.Planning.Solvers.Linear.HighsOptions;

namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Maximises linear and mixed-integer programs with one instance of the HiGHS solver.</summary>
/// <remarks>
/// It calls the solver's own C interface. Through the MPSolver of OR-Tools, HiGHS returns wrong duals, and no solution
/// at a time limit.
/// </remarks>
internal sealed class Highs : IDisposable
{
    /// <summary>
    /// The settings to try in turn, each from scratch, when a solve ends in numerical trouble: as when a stage lasts
    /// seconds, or penalties dwarf prices. The later ones give up more speed and accuracy.
    /// </summary>
    private static readonly Dictionary<string, string>[] FallbackSettings =
    [
        // The same settings, without the basis of the last solve.
        [],
        new() { [Scaling.Option] = Scaling.Equilibration, [DualTolerance] = "1e-7" },
        new()
        {
            [Scaling.Option] = Scaling.Equilibration,
            [Presolve.Option] = Presolve.On,
            [DualTolerance] = "1e-7",
        },
        new()
        {
            [Scaling.Option] = Scaling.MaxValue,
            [Simplex.Option] = Simplex.Primal,
            [DualTolerance] = "1e-6",
        },
        new()
        {
            [Method.Option] = Method.InteriorPoint,
            [Presolve.Option] = Presolve.On,
            [DualTolerance] = "1e-5",
            [PrimalTolerance] = "1e-6",
        },
    ];

    private static long totalSolverTicks;

    private readonly nint handle = Highs_create();

    /// <summary>The options to restore after a fallback: the defaults of HiGHS, and what has been set since.</summary>
    private readonly Dictionary<string, string> options = new()
    {
        [Scaling.Option] = Scaling.Equilibration,
        [Simplex.Option] = Simplex.Dual,
        [Presolve.Option] = Presolve.Automatic,
        [Method.Option] = Method.Automatic,
        [PrimalTolerance] = "1e-7",
    };

    /// <summary>Creates a solver and loads a program into it, with its integer columns.</summary>
    /// <param name="objective">The objective coefficient of each column.</param>
    public Highs(SparseProgram program, double[] objective)
        : this()
    {
        Load(program.Pack(objective, kept: null), []);
        foreach (var column in program.IntegerColumns)
        {
            SetInteger(column, integer: true);
        }
    }

    private Highs()
    {
        SetOption(WriteLog, "false");
        SetOption(Threads, "1");

        // Leaves it to the relative gap to end the search of an integer program.
        SetOption(MipAbsoluteGap, "1e-9");

        // Tighter than the default, because costs deep in a tree are weighted by tiny probabilities.
        SetOption(DualTolerance, "1e-9");
    }

    /// <summary>The time that all threads have spent loading and solving programs, for benchmarks.</summary>
    public static TimeSpan TotalSolverTime => Stopwatch.GetElapsedTime(0, Interlocked.Read(ref totalSolverTicks));

    /// <summary>The objective of the last solution.</summary>
    public double Objective => Highs_getObjectiveValue(handle);

    /// <summary>The upper bound that the search of an integer program has proven, or infinity.</summary>
    public double IntegerBound =>
        Highs_getDoubleInfoValue(handle, "mip_dual_bound", out var bound) == StatusOk ? bound : double.PositiveInfinity;

    /// <summary>Whether the last run found a feasible solution, which need not be optimal.</summary>
    public bool HasSolution => ReadIntegerInfo("primal_solution_status") == SolutionStatusFeasible;

    private bool HasBasis =>
        Highs_getModelStatus(handle) == ModelStatusOptimal || ReadIntegerInfo("basis_validity") == BasisValid;

    /// <summary>Creates an empty solver for many small programs, each solved again after small changes.</summary>
    public static Highs ForResolving()
    {
        var highs = new Highs();
        highs.SetPresolve(on: false);
        return highs;
    }

    /// <summary>Sets one of the <see cref="HighsOptions"/> for all later runs.</summary>
    public void SetOption(string option, string value)
    {
        options[option] = value;
        ApplyOption(option, value);
    }

    public void SetPresolve(bool on) => SetOption(Presolve.Option, on ? Presolve.Automatic : Presolve.Off);

    /// <summary>
    /// Switches to the plainest simplex method, or back to the default. A program that needs only a few pivots is
    /// solved soonest without scaling, edge weights and perturbation.
    /// </summary>
    public void TuneForFewPivots(bool few)
    {
        var isTunedForFew = options[Scaling.Option] == Scaling.Off;
        if (few == isTunedForFew)
        {
            return;
        }

        SetOption(Scaling.Option, few ? Scaling.Off : Scaling.Equilibration);
        SetOption(Pricing.Option, few ? Pricing.Dantzig : Pricing.Automatic);
        SetOption(CostPerturbation, few ? "0" : "1");
    }

    /// <summary>
    /// Switches to the interior-point method. Use it for a linear program over thousands of consecutive hours, on which
    /// the simplex method crawls.
    /// </summary>
    public void UseInteriorPoint() => SetOption(Method.Option, Method.InteriorPoint);

    /// <summary>Replaces the loaded program by another, with some extra rows after its own.</summary>
    public void Load(PackedProgram program, List<UpperBoundedRow> extraRows)
    {
        using var rows = new ExtendedRows(program, extraRows);
        var started = Stopwatch.GetTimestamp();
        var status = Highs_passLp(
            handle,
            program.ColumnCount,
            rows.RowCount,
            rows.EntryCount,
            MatrixFormatRowWise,
            ObjectiveSenseMaximise,
            program.Offset,
            program.Objective,
            program.Lower,
            program.Upper,
            rows.Lower,
            rows.Upper,
            rows.Starts,
            rows.Columns,
            rows.Values
        );
        CountSolverTimeSince(started);
        ThrowOnError(status);
    }

    /// <summary>Solves the loaded program within a time limit, which may be infinite.</summary>
    public SolverStatus Run(TimeSpan limit)
    {
        // For a linear program the solver's clock would run on from the last call, and for an integer one it would not.
        ThrowOnError(Highs_zeroAllClocks(handle));
        var seconds = limit == Timeout.InfiniteTimeSpan ? double.PositiveInfinity : Math.Max(0, limit.TotalSeconds);
        ThrowOnError(Highs_setDoubleOptionValue(handle, TimeLimitSeconds, seconds));
        return SolveWithFallbacks();
    }

    /// <summary>Solves the loaded program without setting a time limit. Returns false if it is infeasible.</summary>
    public bool Resolve() => SolveWithFallbacks() == SolverStatus.Optimal;

    public ProgramSolution ReadSolution()
    {
        var values = new double[Highs_getNumCol(handle)];
        var duals = new double[Highs_getNumRow(handle)];
        ReadSolution(values, reducedCosts: new double[values.Length], duals);
        return new ProgramSolution(values, duals);
    }

    /// <summary>Copies the last solution into arrays that are long enough for it, and returns its objective.</summary>
    public double ReadSolution(double[] values, double[] reducedCosts, double[] duals)
    {
        ThrowOnError(Highs_getSolution(handle, values, reducedCosts, rowValues: null, duals));
        return Objective;
    }

    /// <summary>The basis status of each column and then of each row, or nothing if there is no basis.</summary>
    public int[] GetBasis()
    {
        if (!HasBasis)
        {
            return [];
        }

        var columnCount = Highs_getNumCol(handle);
        var basis = new int[columnCount + Highs_getNumRow(handle)];
        if (basis.Length > 0)
        {
            ThrowOnError(Highs_getBasis(handle, basis.AsSpan(..columnCount), basis.AsSpan(columnCount..)));
        }

        return basis;
    }

    /// <summary>Sets the basis from which the next solve starts, in the form of <see cref="GetBasis"/>.</summary>
    public void SetBasis(int[] basis)
    {
        var columnCount = Highs_getNumCol(handle);
        var started = Stopwatch.GetTimestamp();
        var status = Highs_setBasis(handle, basis.AsSpan(..columnCount), basis.AsSpan(columnCount..));
        CountSolverTimeSince(started);
        ThrowOnError(status);
    }

    public void AddRow(UpperBoundedRow row)
    {
        var started = Stopwatch.GetTimestamp();
        var status = Highs_addRow(handle, double.NegativeInfinity, row.Upper, row.Count, row.Columns, row.Values);
        CountSolverTimeSince(started);
        ThrowOnError(status);
    }

    public void SetColumnBounds(int column, double lower, double upper) =>
        ThrowOnError(Highs_changeColBounds(handle, column, lower, upper));

    /// <summary>Sets the bounds of the first columns, as many as the arrays are long.</summary>
    public void SetLeadingColumnBounds(double[] lower, double[] upper)
    {
        if (lower.Length > 0)
        {
            ThrowOnError(Highs_changeColsBoundsByRange(handle, first: 0, last: lower.Length - 1, lower, upper));
        }
    }

    public void SetInteger(int column, bool integer) =>
        ThrowOnError(Highs_changeColIntegrality(handle, column, integer ? ColumnTypeInteger : ColumnTypeContinuous));

    public void SetObjective(double[] objective) =>
        ThrowOnError(Highs_changeColsCostByRange(handle, first: 0, last: objective.Length - 1, objective));

    /// <summary>Gives the next run a solution to start from.</summary>
    public void SetStartSolution(double[] values) =>
        ThrowOnError(Highs_setSolution(handle, values, rowValues: null, reducedCosts: null, duals: null));

    public void Dispose() => Highs_destroy(handle);

    private static void CountSolverTimeSince(long timestamp) =>
        Interlocked.Add(ref totalSolverTicks, Stopwatch.GetTimestamp() - timestamp);

    private static void ThrowOnError(int status)
    {
        if (status < StatusOk)
        {
            throw new InvalidOperationException(
                "HiGHS reported an error. The case may hold numbers too large or too small for it."
            );
        }
    }

    private SolverStatus SolveWithFallbacks()
    {
        if (TrySolve() is { } status)
        {
            return status;
        }

        foreach (var settings in FallbackSettings)
        {
            if (TrySolveFromScratch(settings) is { } fallbackStatus)
            {
                return fallbackStatus;
            }
        }

        throw new InvalidOperationException($"HiGHS ended with model status {Highs_getModelStatus(handle)}.");
    }

    /// <summary>Solves without the last basis, and with settings that hold for this attempt alone.</summary>
    private SolverStatus? TrySolveFromScratch(Dictionary<string, string> settings)
    {
        ThrowOnError(Highs_clearSolver(handle));
        foreach (var (option, value) in settings)
        {
            ApplyOption(option, value);
        }

        var status = TrySolve();
        foreach (var option in settings.Keys)
        {
            ApplyOption(option, options[option]);
        }

        return status;
    }

    /// <summary>Runs the solver once. Returns null if it fails, or ends without a clear answer.</summary>
    private SolverStatus? TrySolve()
    {
        var started = Stopwatch.GetTimestamp();
        var runStatus = Highs_run(handle);
        CountSolverTimeSince(started);
        if (runStatus < StatusOk)
        {
            return null;
        }

        return Highs_getModelStatus(handle) switch
        {
            ModelStatusOptimal or ModelStatusEmpty => SolverStatus.Optimal,
            ModelStatusInfeasible or ModelStatusUnboundedOrInfeasible => SolverStatus.Infeasible,
            ModelStatusTimeLimit => SolverStatus.OutOfTime,
            _ => null,
        };
    }

    private void ApplyOption(string option, string value) =>
        ThrowOnError(Highs_setStringOptionValue(handle, option, value));

    private int? ReadIntegerInfo(string name) =>
        Highs_getIntInfoValue(handle, name, out var value) == StatusOk ? value : null;
}

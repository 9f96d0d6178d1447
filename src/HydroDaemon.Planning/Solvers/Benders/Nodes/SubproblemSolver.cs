using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>One thread's LP solver, into which one node's program at a time is loaded.</summary>
/// <remarks>
/// Cuts are added lazily. A program holds only those that it has lately needed; after each solution the cut that is
/// violated most is added, until none is. All that lasts from one visit to the next is kept in the
/// <see cref="NodeProgram"/>, so results do not depend on which thread does the work.
/// </remarks>
internal sealed class SubproblemSolver(FutureValueFunctions futureValues) : IDisposable
{
    // A cut that has not been binding for more visits than this leaves the program, which keeps it small.
    private const int MaxIdleVisits = 2;

    // HiGHS's status of a row whose slack is in the basis, so that the row is not binding.
    private const int BasicStatus = 1;

    // A program with fewer rows than this is solved again in only a few pivots.
    private const int SmallProgramRows = 300;

    // A violation below twice the solver's own feasibility tolerance, or within the rounding of a value, is noise.
    private const double MinViolation = 2e-7;
    private const double RelativeRounding = 1e-11;

    private readonly Highs highs = Highs.ForResolving();

    // For each successor, its weight and its lowest cut at the state that was last valued.
    private double[] successorWeights = [];
    private Cut[] successorCuts = [];

    /// <summary>The program that is loaded.</summary>
    public NodeProgram Program { get; private set; } = null!;

    public CutTolerance Tolerance { get; private set; }

    /// <summary>
    /// By column, the last solution. This array and the next two are reused, and may be longer than needed.
    /// </summary>
    public double[] Values { get; private set; } = [];

    public double[] ReducedCosts { get; private set; } = [];

    public double[] Duals { get; private set; } = [];

    public double Objective { get; private set; }

    /// <summary>The state that the last solution hands on.</summary>
    public double[] OutgoingState { get; private set; } = [];

    /// <summary>The value of that state by all cuts, also those that are not loaded.</summary>
    public double FutureValue { get; private set; }

    /// <summary>Loads a program with its cuts and its last basis.</summary>
    /// <param name="likelyStates">States that the node may hand on. Their cuts are loaded at once.</param>
    public void Load(NodeProgram program, IReadOnlyList<double[]> likelyStates, CutTolerance tolerance)
    {
        Program = program;
        Tolerance = tolerance;
        GrowBuffers();

        var rowsInBasis = program.CutRows.Count;
        PreloadCuts(likelyStates);
        foreach (var row in program.CutRows)
        {
            row.IdleVisits++;
        }

        highs.TuneForFewPivots(program.Lp.RowCount < SmallProgramRows);
        highs.Load(program.Lp, program.CutRows.ConvertAll(ToSolverRow));
        if (program.Basis.Length > 0)
        {
            highs.SetBasis([.. program.Basis, .. Enumerable.Repeat(BasicStatus, program.CutRows.Count - rowsInBasis)]);
        }
    }

    /// <summary>Keeps the basis for the next visit, and drops the cuts that have long been idle.</summary>
    public void Unload()
    {
        var basis = highs.GetBasis();
        if (basis.Length == 0)
        {
            Program.Basis = [];
            return;
        }

        // The statuses of the cuts come last in the basis. Those of the kept cuts move up to close the gaps.
        var firstCutStatus = Program.Lp.ColumnCount + Program.Lp.RowCount;
        var rows = Program.CutRows.ToArray();
        Program.CutRows.Clear();
        for (var index = 0; index < rows.Length; index++)
        {
            var status = basis[firstCutStatus + index];
            if (rows[index].IdleVisits <= MaxIdleVisits || status != BasicStatus)
            {
                basis[firstCutStatus + Program.CutRows.Count] = status;
                Program.CutRows.Add(rows[index]);
            }
        }

        Program.Basis = basis[..(firstCutStatus + Program.CutRows.Count)];
    }

    public void SetColumnBounds(int column, double lower, double upper) => highs.SetColumnBounds(column, lower, upper);

    public void SetIncomingStateBounds(double[] lower, double[] upper) => highs.SetLeadingColumnBounds(lower, upper);

    /// <summary>
    /// Solves the relaxed program, adding cuts until none is violated. Returns false if it is infeasible.
    /// </summary>
    public bool SolveWithLazyCuts()
    {
        while (highs.Resolve())
        {
            ReadSolution();
            var violated = FindViolatedFeasibilityCut() ?? FindViolatedOptimalityCut();
            if (violated is null)
            {
                MarkBindingCuts();
                return true;
            }

            Program.CutRows.Add(violated);
            highs.AddRow(ToSolverRow(violated));
        }

        return false;
    }

    public void Dispose() => highs.Dispose();

    private void GrowBuffers()
    {
        if (successorWeights.Length < Program.Successors.Length)
        {
            successorWeights = new double[Program.Successors.Length];
            successorCuts = new Cut[Program.Successors.Length];
        }

        if (Values.Length < Program.Lp.ColumnCount)
        {
            Values = new double[Program.Lp.ColumnCount];
            ReducedCosts = new double[Program.Lp.ColumnCount];
        }
    }

    /// <summary>
    /// Adds the cuts that are tight at some outgoing states, unless the program has one that nearly is.
    /// </summary>
    private void PreloadCuts(IReadOnlyList<double[]> states)
    {
        if (Program.Successors.Length == 0)
        {
            return;
        }

        // Without any cut θ is unbounded, so a new program takes the one at the origin.
        if (states.Count == 0 && Program.CutRows.Count == 0)
        {
            states = [new double[Program.OutgoingStateColumns.Length]];
        }

        foreach (var state in states)
        {
            var value = EvaluateFuture(state);
            if (AreLoadedCutsAbove(state, value + AllowedExcessAt(value)))
            {
                Program.CutRows.Add(CreateCutAtLastState());
            }
        }
    }

    private void ReadSolution()
    {
        var rowCount = Program.Lp.RowCount + Program.CutRows.Count;
        if (Duals.Length < rowCount)
        {
            Duals = new double[2 * rowCount];
        }

        Objective = highs.ReadSolution(Values, ReducedCosts, Duals);
        OutgoingState = new double[Program.OutgoingStateColumns.Length];
        for (var index = 0; index < OutgoingState.Length; index++)
        {
            OutgoingState[index] = ValueWithinBounds(Program.OutgoingStateColumns[index]);
        }
    }

    /// <summary>A column's value, without the little by which the solver may overstep its bounds.</summary>
    private double ValueWithinBounds(int column)
    {
        // The stored bounds of the incoming state are not those of this solve.
        var isPassedOn = column < Program.IncomingStateCount;
        return isPassedOn
            ? Values[column]
            : Math.Clamp(Values[column], Program.Lp.Lower[column], Program.Lp.Upper[column]);
    }

    /// <summary>The successors' feasibility cut that the outgoing state violates most, if any.</summary>
    /// <remarks>
    /// A cut that is already loaded is never added again, however the solver's tolerances have bent it.
    /// </remarks>
    private CutRow? FindViolatedFeasibilityCut()
    {
        Cut? mostViolated = null;
        var lowestValue = -MinViolation;
        foreach (var successor in Program.Successors)
        {
            foreach (var cut in futureValues[Program.NextStage, successor.Node].FeasibilityCuts)
            {
                var value = cut.ValueAt(OutgoingState);
                if (value < lowestValue && !IsLoaded(cut))
                {
                    mostViolated = cut;
                    lowestValue = value;
                }
            }
        }

        return mostViolated is null ? null : new CutRow(mostViolated, isFeasibilityCut: true);
    }

    /// <summary>
    /// Sets <see cref="FutureValue"/>, and returns the cut at the outgoing state if θ lies too far above it.
    /// </summary>
    private CutRow? FindViolatedOptimalityCut()
    {
        FutureValue = Program.Successors.Length == 0 ? 0 : EvaluateFuture(OutgoingState);
        var maxAllowed = FutureValue + AllowedExcessAt(FutureValue);
        var isViolated =
            Values[Program.FutureValueColumn] > maxAllowed && AreLoadedCutsAbove(OutgoingState, maxAllowed);
        return isViolated ? CreateCutAtLastState() : null;
    }

    private void MarkBindingCuts()
    {
        for (var index = 0; index < Program.CutRows.Count; index++)
        {
            if (Duals[Program.Lp.RowCount + index] != 0)
            {
                Program.CutRows[index].IdleVisits = 0;
            }
        }
    }

    /// <summary>
    /// The value of an outgoing state by all cuts. It also notes each successor's weight and lowest cut.
    /// </summary>
    private double EvaluateFuture(double[] state) =>
        futureValues.ValueBefore(Program.NextStage, Program.Successors, state, successorWeights, successorCuts);

    /// <summary>
    /// The cut that touches the future's value at the state which was last given to <see cref="EvaluateFuture"/>.
    /// </summary>
    private CutRow CreateCutAtLastState()
    {
        var cut = FutureValueFunctions.WeightedSum(successorCuts.AsSpan(..Program.Successors.Length), successorWeights);
        return new CutRow(cut, isFeasibilityCut: false);
    }

    /// <summary>By how much θ may exceed a value of the future without another cut being added.</summary>
    private double AllowedExcessAt(double value)
    {
        var stagesLeft = futureValues.Problem.Stages.Count - Program.Stage;
        var noise = MinViolation + (RelativeRounding * Math.Abs(value));
        return Math.Max(Tolerance.AllowedAt(value, stagesLeft), noise);
    }

    private bool AreLoadedCutsAbove(double[] state, double value) =>
        Program.CutRows.TrueForAll(row => row.IsFeasibilityCut || row.Cut.ValueAt(state) > value);

    private bool IsLoaded(Cut cut) => Program.CutRows.Exists(row => ReferenceEquals(row.Cut, cut));

    /// <summary>Writes a cut as θ − slopes·state ≤ constant. A feasibility cut has no θ.</summary>
    private UpperBoundedRow ToSolverRow(CutRow row)
    {
        var slopes = row.Cut.Slopes;
        var columns = new int[slopes.Length + 1];
        var coefficients = new double[slopes.Length + 1];
        var count = 0;
        if (!row.IsFeasibilityCut)
        {
            columns[count] = Program.FutureValueColumn;
            coefficients[count] = 1;
            count++;
        }

        for (var component = 0; component < slopes.Length; component++)
        {
            if (slopes[component] != 0)
            {
                columns[count] = Program.OutgoingStateColumns[component];
                coefficients[count] = -slopes[component];
                count++;
            }
        }

        return new UpperBoundedRow(row.Cut.Constant, count, columns, coefficients);
    }
}

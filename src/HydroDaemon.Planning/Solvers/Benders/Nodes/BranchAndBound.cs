namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>Finds whole-numbered offers and commitments for a loaded node, by depth-first branch and bound.</summary>
/// <remarks>
/// A relaxed solution with a fractional x is split into x ≤ ⌊x⌋ and x ≥ ⌈x⌉. Both sides are solved, and the better is
/// followed first. A subproblem is dropped when its relaxation cannot beat the best whole solution by the tolerance.
/// A switch in one of the <see cref="LevelSwitchRuns"/> takes those after it up, and those before it down.
/// A long <see cref="LevelSwitchChain"/> is rounded instead, after the runs and before all else.
/// HiGHS's own integer search is not used, because cuts must be added lazily in every subproblem.
/// </remarks>
/// <param name="keepsOperation">Whether the solution is to include what the plant does.</param>
internal sealed class BranchAndBound(SubproblemSolver solver, bool keepsOperation)
{
    // A value this close to a whole number counts as one.
    private const double IntegralityTolerance = 1e-6;

    // A solution within this many cut tolerances of the bound will do, since the cuts are no more exact than that.
    private const double GapInCutTolerances = 4;

    // How often runs may be halved once a whole solution is known. A month of hours is halved ten times from end to end.
    private const int RunBranchBudget = 40;

    private readonly int[] integerColumns = solver.Program.IntegerColumns;
    private readonly LevelSwitchRuns levelSwitches = solver.Program.LevelSwitches;
    private readonly Stack<SearchNode> openNodes = [];

    private bool branchesOnRuns = true;
    private bool hasBranchedOnRun;
    private bool roundsChains = true;
    private bool hasRoundedChain;

    /// <summary>After the search, a value that no whole solution exceeds.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    private double AllowedGap => GapInCutTolerances * solver.Tolerance.Absolute;

    /// <summary>
    /// Returns the best whole solution found, or null if there is none. It starts from the relaxed solution that the
    /// solver holds, and leaves the bounds of the integer columns as they were.
    /// </summary>
    /// <param name="branchBudget">How many more times to branch once a whole solution is known.</param>
    public NodeSolution? Search(int branchBudget)
    {
        var lp = solver.Program.Lp;
        var lowerBounds = Array.ConvertAll(integerColumns, column => lp.Lower[column]);
        var upperBounds = Array.ConvertAll(integerColumns, column => lp.Upper[column]);
        var root = ReadSearchNode(lowerBounds, upperBounds);
        if (root.WholeSolution is not null)
        {
            Close(root);
            return root.WholeSolution;
        }

        var best = SearchBelow(root, branchBudget);
        if (hasRoundedChain && (best is null || (best.ViolatesWaterLimit && !root.ViolatesWaterLimit)))
        {
            // The rounding may have missed the only way to keep a limit.
            roundsChains = false;
            best = ChooseBetter(best, SearchBelow(root, branchBudget));
        }

        if (hasBranchedOnRun && best is { ViolatesWaterLimit: true })
        {
            // Where limits conflict, the filling rule may have to give way. Its switches then do not form a run.
            branchesOnRuns = false;
            best = ChooseBetter(best, SearchBelow(root with { Run = null }, branchBudget));
        }

        SetIntegerBounds(root.Lower, root.Upper);
        return best?.WholeSolution;
    }

    private static SearchNode? ChooseBetter(SearchNode? first, SearchNode? second) =>
        first is null || second?.Objective > first.Objective ? second : first;

    /// <summary>Returns the node of the best whole solution found, or null if there is none.</summary>
    private SearchNode? SearchBelow(SearchNode root, int branchBudget)
    {
        var runBranchBudget = RunBranchBudget;
        SearchNode? best = null;
        openNodes.Push(root);
        while (openNodes.TryPop(out var node))
        {
            if (best is not null && node.Objective <= best.Objective + AllowedGap)
            {
                Close(node);
            }
            else if (node.WholeSolution is not null)
            {
                best = node;
                Close(node);
            }
            else if (best is null)
            {
                Branch(node);
            }
            else if (node.Run is not null && runBranchBudget > 0)
            {
                runBranchBudget--;
                Branch(node);
            }
            else if (branchBudget > 0)
            {
                branchBudget--;
                Branch(node);
            }
            else
            {
                Close(node);
            }
        }

        return best;
    }

    /// <summary>Ends the search below a node. Its relaxation bounds all that might have been found there.</summary>
    private void Close(SearchNode node) => Bound = Math.Max(Bound, node.Objective);

    /// <summary>Solves both sides of a node's fractional variable, and opens those that are feasible.</summary>
    private void Branch(SearchNode node)
    {
        if (roundsChains && node.Chain is not null)
        {
            RoundChain(node, node.Chain);
            return;
        }

        // A binary is first switched on. Any other variable is first rounded to the nearer side.
        var isBinary = node.Upper[node.FractionalIndex] == 1;
        var roundsUpFirst = isBinary || node.FractionalValue % 1 > 0.5;

        hasBranchedOnRun |= node.Run is not null;
        var sides = new List<SearchNode>();
        foreach (var roundsUp in (bool[])[roundsUpFirst, !roundsUpFirst])
        {
            var side = SolveSide(node, roundsUp);
            if (side is not null)
            {
                sides.Add(side);
            }

            // A whole solution that is about as good as the node's relaxation makes the other side needless.
            if (sides is [{ WholeSolution: not null } only] && only.Objective >= node.Objective - AllowedGap)
            {
                Close(node);
                break;
            }
        }

        // The relaxation flatters the side of a run that fills the lake later, so the other is followed first.
        var lastToFirst = node.Run is null ? sides.OrderBy(side => side.Objective) : Enumerable.Reverse(sides);
        foreach (var side in lastToFirst)
        {
            openNodes.Push(side);
        }
    }

    /// <summary>Opens a node again with a chain rounded, if that is feasible. No other rounding is tried.</summary>
    private void RoundChain(SearchNode node, LevelSwitchChain chain)
    {
        hasRoundedChain = true;
        Close(node);

        double[] lower = [.. node.Lower];
        double[] upper = [.. node.Upper];
        chain.Round(node.FullSolution, lower, upper);
        if (SolveWithin(lower, upper) is { } rounded)
        {
            openNodes.Push(rounded);
        }
    }

    /// <summary>
    /// Solves a node with its fractional variable rounded one way. Returns null if that is infeasible.
    /// </summary>
    private SearchNode? SolveSide(SearchNode node, bool roundsUp)
    {
        double[] lower = [.. node.Lower];
        double[] upper = [.. node.Upper];
        foreach (var index in node.Run ?? [node.FractionalIndex])
        {
            if (roundsUp && index >= node.FractionalIndex)
            {
                lower[index] = Math.Ceiling(node.FractionalValue);
            }

            if (!roundsUp && index <= node.FractionalIndex)
            {
                upper[index] = Math.Floor(node.FractionalValue);
            }
        }

        return SolveWithin(lower, upper);
    }

    private SearchNode? SolveWithin(double[] lower, double[] upper)
    {
        SetIntegerBounds(lower, upper);
        return solver.SolveWithLazyCuts() ? ReadSearchNode(lower, upper) : null;
    }

    private void SetIntegerBounds(double[] lower, double[] upper)
    {
        for (var index = 0; index < integerColumns.Length; index++)
        {
            solver.SetColumnBounds(integerColumns[index], lower[index], upper[index]);
        }
    }

    /// <summary>Describes the solution that the solver holds, which was found within the given bounds.</summary>
    private SearchNode ReadSearchNode(double[] lower, double[] upper)
    {
        var fullSolution = levelSwitches.IsEmpty ? [] : solver.Program.ExpandSolution(solver.Values);
        var node = new SearchNode(lower, upper, solver.Objective, fullSolution)
        {
            ViolatesWaterLimit =
                !levelSwitches.IsEmpty
                && solver.Program.Parts.Any(part => part.Columns.ViolatesWaterLimit(fullSolution)),
        };
        var open = Enumerable
            .Range(0, integerColumns.Length)
            .Where(index => NeedsBranching(index, fullSolution))
            .ToList();
        if (open.Count == 0)
        {
            return node with { WholeSolution = NodeSolution.ReadFrom(solver, keepsOperation) };
        }

        var chain = roundsChains ? FindChainToRound(fullSolution) : null;
        var first = chain is null ? open[0] : open.FirstOrDefault(index => FindRunOf(index) is not null, open[0]);
        var run = FindRunOf(first);
        var chosen = run is null ? first : FindMiddleOfRun(run, fullSolution);
        return node with
        {
            FractionalIndex = chosen,
            FractionalValue = ValueOf(chosen),
            Run = run,
            Chain = run is null ? chain : null,
        };
    }

    private List<int>? FindRunOf(int index) => branchesOnRuns ? levelSwitches.FindRunOf(index) : null;

    private LevelSwitchChain? FindChainToRound(double[] fullSolution) =>
        solver.Program.SwitchChains.Find(chain => chain.Variables.Any(index => NeedsBranching(index, fullSolution)));

    /// <summary>Finds the middle one among the switches of a run that need branching.</summary>
    private int FindMiddleOfRun(List<int> run, double[] fullSolution)
    {
        var open = run.FindAll(index => NeedsBranching(index, fullSolution));
        return open[open.Count / 2];
    }

    private bool NeedsBranching(int index, double[] fullSolution)
    {
        var isWhole = Math.Abs(ValueOf(index) - Math.Round(ValueOf(index))) <= IntegralityTolerance;
        return !isWhole && !levelSwitches.IsKeptBy(index, fullSolution);
    }

    private double ValueOf(int index) => solver.Values[integerColumns[index]];

    /// <summary>A solved relaxation, with the bounds that it puts on each integer variable.</summary>
    /// <param name="FullSolution">The solution of the full program. It is empty without level switches.</param>
    private sealed record SearchNode(double[] Lower, double[] Upper, double Objective, double[] FullSolution)
    {
        /// <summary>The solution, if all its integer variables are whole.</summary>
        public NodeSolution? WholeSolution { get; init; }

        /// <summary>Whether the relaxation violates a limit on water. It is only looked at with level switches.</summary>
        public bool ViolatesWaterLimit { get; init; }

        /// <summary>Without a whole solution, the integer variable to branch on.</summary>
        public int FractionalIndex { get; init; }

        public double FractionalValue { get; init; }

        /// <summary>The run of switches that is branched on together with it, if any.</summary>
        public List<int>? Run { get; init; }

        /// <summary>The chain of switches that is rounded instead, if any.</summary>
        public LevelSwitchChain? Chain { get; init; }
    }
}

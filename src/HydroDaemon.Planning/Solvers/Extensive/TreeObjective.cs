using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>The objective of an unrolled tree. CVaR is linear after Rockafellar and Uryasev: the best η − E[(η − outcome)⁺] / α.</summary>
internal sealed class TreeObjective
{
    private readonly SparseProgram program;
    private readonly RiskMeasure risk;
    private readonly List<(int Column, double Cost)> nudges = [];

    public TreeObjective(Problem problem, UnrolledTree tree)
    {
        (program, risk) = (tree.Program, problem.Risk);

        // Rows that mix millions with fractions make a MILP solver call a wrong optimum proven.
        var dearest = Penalties.MaxPricePerMwh(
            problem.Portfolio,
            problem.Graph,
            problem.Portfolio.ComputeEnergyEquivalents()
        );
        MoneyUnit = dearest * problem.Stages.Average(stage => stage.Hours) / 10;
        if (!risk.IsNeutral)
        {
            RiskColumn = program.AddSumColumn(risk.Kind == RiskKind.Total ? Total(tree) : Nested(tree));
        }

        ExpectedProfitCoefficients = new double[program.Lower.Count];
        var mwhPerUnit = problem.Portfolio.ComputeEnergyEquivalents();
        foreach (var node in tree.Nodes.Skip(1))
        {
            Array.ForEach(node.Columns!.Profit, term =>
                ExpectedProfitCoefficients[term.Column] += node.Probability * term.Value
            );
            nudges.AddRange(
                node.Columns.SpillTieBreakCosts(dearest, mwhPerUnit)
                    .Select(nudge => (nudge.Column, node.Probability * nudge.Cost))
            );
        }

        nudges.ForEach(nudge => ExpectedProfitCoefficients[nudge.Column] -= nudge.Cost);
        Coefficients = ExpectedProfitCoefficients;
        if (RiskColumn is { } measure)
        {
            Coefficients = new double[ExpectedProfitCoefficients.Length];
            Coefficients[measure] = MoneyUnit;
        }
    }

    public double MoneyUnit { get; }

    /// <summary>The column that holds the risk measure, in <see cref="MoneyUnit"/>, unless the case is neutral.</summary>
    public int? RiskColumn { get; }

    /// <summary>The coefficients of the expected profit.</summary>
    public double[] ExpectedProfitCoefficients { get; }

    /// <summary>The coefficients of the case's objective.</summary>
    public double[] Coefficients { get; }

    /// <summary>What the nudges against spill have taken from <see cref="Coefficients"/>.</summary>
    public double TieBreakCost(double[] values) =>
        RiskColumn is null ? nudges.Sum(nudge => nudge.Cost * values[nudge.Column]) : 0;

    private List<(int, double)> Total(UnrolledTree tree)
    {
        var soFar = new Dictionary<TreeNode, int>();
        foreach (var node in tree.Nodes.Skip(1))
        {
            soFar[node] = program.AddSumColumn(
                node.Parent == tree.Root ? Profit(node) : Profit(node).Append((soFar[node.Parent!], 1))
            );
        }

        return Measured(
            tree.Nodes.Where(node => node.Children.Count == 0).Select(leaf => (soFar[leaf], leaf.Probability))
        );
    }

    private List<(int, double)> Nested(UnrolledTree tree)
    {
        var toGo = new Dictionary<TreeNode, int>();
        foreach (var node in tree.Nodes.Skip(1).Reverse())
        {
            toGo[node] = program.AddSumColumn(
                node.Children.Count == 0 ? Profit(node) : Profit(node).Concat(Following(node))
            );
        }

        return Following(tree.Root);

        List<(int, double)> Following(TreeNode node) =>
            Measured(node.Children.Select(child => (toGo[child], child.Branch.Probability)));
    }

    private List<(int, double)> Measured(IEnumerable<(int Column, double Probability)> outcomes)
    {
        var threshold = program.AddColumn(double.NegativeInfinity, double.PositiveInfinity, 0);
        List<(int, double)> terms = [(threshold, risk.Weight)];
        foreach (var (outcome, probability) in outcomes)
        {
            var shortfall = program.AddColumn(0, double.PositiveInfinity, 0);
            program.AddRow(0, double.PositiveInfinity, (shortfall, 1), (threshold, -1), (outcome, 1));
            terms.AddRange(
                (outcome, (1 - risk.Weight) * probability),
                (shortfall, -risk.Weight * probability / risk.Alpha)
            );
        }

        return terms;
    }

    private IEnumerable<(int, double)> Profit(TreeNode node) =>
        node.Columns!.Profit.Select(term => (term.Column, term.Value / MoneyUnit));
}

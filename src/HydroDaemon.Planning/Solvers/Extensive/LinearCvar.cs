using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Adds the columns and rows that express a case's risk measure to the program of an unrolled tree.</summary>
/// <remarks>
/// <para>
/// The measure of an uncertain profit X is ρ(X) = (1 − w)·E[X] + w·CVaR(X), where CVaR is the mean of the worst share
/// α of the outcomes. After Rockafellar and Uryasev, "Optimization of conditional value-at-risk" (2000),
/// CVaR(X) = max over η of η − E[(η − X)⁺] / α. That is linear in a threshold η and a shortfall s(i) for each outcome
/// x(i), which has the probability p(i):
/// <code>
/// ρ = w·η + Σ p(i)·[(1 − w)·x(i) − w·s(i) / α],   with s(i) ≥ η − x(i) and s(i) ≥ 0
/// </code>
/// The program maximises ρ, and so chooses the best η and the smallest shortfalls by itself.
/// </para>
/// <para>
/// Total risk takes ρ once, of the scenarios' whole profits. Nested risk takes it in every node n:
/// value(n) = profit(n) + ρ(values of the children of n).
/// </para>
/// </remarks>
/// <param name="moneyUnit">The amount of money that counts as 1 in the new columns.</param>
internal sealed class LinearCvar(Problem problem, UnrolledTree tree, double moneyUnit)
{
    /// <summary>Adds the whole formulation, and returns the column that holds the risk measure.</summary>
    public int AddRiskColumn() =>
        tree.Program.AddSumColumn(problem.Risk.Kind == RiskKind.Total ? AddTotalRisk() : AddNestedRisk());

    /// <summary>Accumulates the profit along each history, and returns the terms of ρ over the leaves.</summary>
    private List<Term> AddTotalRisk()
    {
        var profitSoFarColumns = new Dictionary<TreeNode, int>();
        foreach (var node in tree.Histories)
        {
            var terms = ProfitTermsOf(node);
            if (node.Parent != tree.Root)
            {
                terms.Add((profitSoFarColumns[node.Parent!], 1));
            }

            profitSoFarColumns[node] = tree.Program.AddSumColumn(terms);
        }

        var leaves = tree.Nodes.Where(node => node.IsLeaf);
        return AddMeasure(problem.Risk, leaves.Select(leaf => new Outcome(profitSoFarColumns[leaf], leaf.Probability)));
    }

    /// <summary>Values the nodes from the leaves up, and returns the terms of ρ over the root's children.</summary>
    private List<Term> AddNestedRisk()
    {
        var valueColumns = new Dictionary<TreeNode, int>();
        foreach (var node in tree.Histories.Reverse())
        {
            var terms = ProfitTermsOf(node);
            if (!node.IsLeaf)
            {
                terms.AddRange(AddMeasureOverChildren(node, valueColumns));
            }

            valueColumns[node] = tree.Program.AddSumColumn(terms);
        }

        return AddMeasureOverChildren(tree.Root, valueColumns);
    }

    private List<Term> AddMeasureOverChildren(TreeNode node, Dictionary<TreeNode, int> valueColumns)
    {
        var risk = problem.Risk.WithWeightTimes(problem.Stages[node.Stage + 1].RiskWeightFactor);
        var outcomes = node.Children.Select(child => new Outcome(valueColumns[child], child.Branch.Probability));
        return AddMeasure(risk, outcomes);
    }

    /// <summary>Adds the threshold η and the shortfalls s of some outcomes, and returns the terms of their ρ.</summary>
    private List<Term> AddMeasure(RiskMeasure risk, IEnumerable<Outcome> outcomes)
    {
        var program = tree.Program;
        var threshold = program.AddColumn(double.NegativeInfinity, double.PositiveInfinity, profit: 0);
        List<Term> terms = [(threshold, risk.Weight)];
        foreach (var (outcome, probability) in outcomes)
        {
            var shortfall = program.AddColumn(0, double.PositiveInfinity, profit: 0);
            program.AddRow(0, double.PositiveInfinity, (shortfall, 1), (threshold, -1), (outcome, 1));
            terms.Add((outcome, (1 - risk.Weight) * probability));
            terms.Add((shortfall, -risk.Weight * probability / risk.Alpha));
        }

        return terms;
    }

    /// <summary>Returns the terms of a node's discounted profit, in the unit of money.</summary>
    private List<Term> ProfitTermsOf(TreeNode node) =>
        [.. node.Columns!.Profit.Select(term => (term.Column, term.Value / moneyUnit))];

    /// <summary>One possible profit x(i), held in a column, with its probability p(i).</summary>
    private readonly record struct Outcome(int Column, double Probability);
}

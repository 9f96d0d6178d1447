using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>The objective of an unrolled tree, as a coefficient for each column of its program.</summary>
/// <remarks>
/// A risk-neutral case maximises Σ probability(n) · profit(n) over the nodes n, less a tiny cost on spill, which keeps
/// water that is worth nothing in its lake until it has to go. A risk-averse case maximises a single column, which
/// <see cref="LinearCvar"/> adds to the tree's program and ties to the risk measure.
/// </remarks>
internal sealed class TreeObjective
{
    // Rows that mix millions with fractions make a MILP solver call a wrong optimum proven. So the risk measure counts
    // money in a unit of its own: one MW earns this many of them in a stage of mean length, at the highest price.
    private const double MoneyUnitsPerMwStage = 10;

    private readonly List<SpillCost> spillCosts = [];

    public TreeObjective(Problem problem, UnrolledTree tree)
    {
        var energyEquivalents = problem.Portfolio.ComputeEnergyEquivalents();
        var maxPricePerMwh = Penalties.MaxPricePerMwh(problem.Portfolio, problem.Graph, energyEquivalents);
        MoneyUnit = maxPricePerMwh * problem.Stages.Average(stage => stage.Hours) / MoneyUnitsPerMwStage;

        // This adds columns, so it must come before the coefficients are counted.
        if (!problem.Risk.IsNeutral)
        {
            RiskColumn = new LinearCvar(problem, tree, MoneyUnit).AddRiskColumn();
        }

        foreach (var node in tree.Histories)
        {
            foreach (var (column, cost) in node.Columns!.SpillTieBreakCosts(maxPricePerMwh, energyEquivalents))
            {
                spillCosts.Add(new SpillCost(column, node.Probability * cost));
            }
        }

        ExpectedProfitCoefficients = ComputeExpectedProfitCoefficients(tree);
        Coefficients = ExpectedProfitCoefficients;
        if (RiskColumn is { } riskColumn)
        {
            Coefficients = new double[ExpectedProfitCoefficients.Length];
            Coefficients[riskColumn] = MoneyUnit;
        }
    }

    /// <summary>The amount of money that counts as 1 in the rows of the risk measure.</summary>
    public double MoneyUnit { get; }

    /// <summary>The column of the risk measure, in <see cref="MoneyUnit"/>, or null in a risk-neutral case.</summary>
    public int? RiskColumn { get; }

    /// <summary>By column, its coefficient in the expected, discounted profit, less the tiny cost on spill.</summary>
    public double[] ExpectedProfitCoefficients { get; }

    /// <summary>By column, its coefficient in what the case maximises.</summary>
    public double[] Coefficients { get; }

    /// <summary>
    /// Returns how much the tiny cost on spill takes off a solution's objective under <see cref="Coefficients"/>.
    /// It is not real money, so callers add it back.
    /// </summary>
    public double TieBreakCost(double[] values) =>
        RiskColumn is null ? spillCosts.Sum(spill => spill.ExpectedCost * values[spill.Column]) : 0;

    private double[] ComputeExpectedProfitCoefficients(UnrolledTree tree)
    {
        var coefficients = new double[tree.Program.Lower.Count];
        foreach (var node in tree.Histories)
        {
            foreach (var (column, profit) in node.Columns!.Profit)
            {
                coefficients[column] += node.Probability * profit;
            }
        }

        foreach (var spill in spillCosts)
        {
            coefficients[spill.Column] -= spill.ExpectedCost;
        }

        return coefficients;
    }

    /// <summary>The tie-break cost of one unit of a column that spills, times the probability of its node.</summary>
    private readonly record struct SpillCost(int Column, double ExpectedCost);
}

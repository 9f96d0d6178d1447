namespace HydroDaemon.Planning.Solvers.Dynamic.Profits;

/// <summary>Traces the best profit of one block as a function of its net release, one linear piece at a time.</summary>
/// <remarks>
/// <para>
/// With the profits c and the releases r of the columns x, that function is
/// <code>
/// P(q) = max c·x   subject to   A·x = b,   lower ≤ x ≤ upper,   r·x = q.
/// </code>
/// The optimum of a linear program is concave and piecewise linear in a right-hand side. So the corners of P are the
/// solutions of max c·x − λ·r·x without the last row, as the water value λ falls from +∞ to −∞. This is the parametric
/// simplex method of Gass and Saaty ("The computational algorithm for the parametric objective function", 1955).
/// </para>
/// <para>
/// At λ = +∞ the optimum releases as little as it can. As λ falls, a basis stays optimal until λ reaches the greatest
/// ratio c̄ⱼ / r̄ⱼ of reduced profit to reduced release among the columns j that can release more. That column enters,
/// and the ratio is the slope of P on the piece that it walks. Every solution on the way is optimal for some λ, and so
/// earns the most that its release allows.
/// </para>
/// <para>
/// In a single zone this is the merit order. With lines or intakes, one change moves several columns, which the
/// <see cref="SimplexTableau"/> keeps track of. This class only chooses the columns that enter.
/// </para>
/// </remarks>
internal sealed class ParametricSimplex(BlockProgram program)
{
    private const int NoColumn = -1;

    /// <summary>The search for a feasible solution stops once the rows are violated by no more than this.</summary>
    private const double TargetInfeasibility = 1e-9;

    /// <summary>If that search gets no further, a violation up to this much still counts as rounding.</summary>
    private const double AcceptedInfeasibility = 1e-7;

    /// <summary>
    /// A column that reduces the violation by less than this for each unit is taken to have no effect.
    /// </summary>
    private const double MinInfeasibilityReduction = 1e-12;

    /// <summary>
    /// The moves for each column after which cycling is suspected, and Bland's slower rule takes over.
    /// </summary>
    private const int MovesPerColumnBeforeBlandsRule = 4;

    private readonly SimplexTableau tableau = new(program);

    /// <summary>The profit c·x of the current solution, not discounted.</summary>
    public double Profit => tableau.Profit;

    /// <summary>The net release r·x of the current solution.</summary>
    public double Release => tableau.Release;

    /// <summary>The current solution x.</summary>
    public ReadOnlySpan<double> Values => tableau.Values;

    /// <summary>
    /// Whether the last piece goes on for ever, as unlimited spill does. The current solution then lies one unit of
    /// the entering column along it.
    /// </summary>
    public bool IsUnbounded => tableau.IsUnbounded;

    /// <summary>
    /// Whether the first column that helps enters, rather than the best. This rules out cycling (Bland, 1977).
    /// </summary>
    private bool UsesBlandsRule => tableau.MoveCount > MovesPerColumnBeforeBlandsRule * tableau.ColumnCount;

    /// <summary>
    /// Loads the program and goes to the left end of P: the most profitable solution among those that release least.
    /// Returns false if the block has no feasible solution.
    /// </summary>
    public bool TryStartAtMinimumRelease()
    {
        tableau.Load();
        if (!TryBecomeFeasible())
        {
            return false;
        }

        MinimiseRelease();
        return true;
    }

    /// <summary>
    /// Walks along the next piece of P, which may have length 0. Returns false once no more water can be released.
    /// </summary>
    /// <param name="slope">The profit for each unit of water on that piece.</param>
    public bool TryAdvance(out double slope)
    {
        slope = double.NegativeInfinity;
        if (IsUnbounded)
        {
            return false;
        }

        var directions = tableau.Directions;
        var profits = tableau.ReducedProfits;
        var releases = tableau.ReducedReleases;
        var bestColumn = NoColumn;
        for (var column = 0; column < directions.Length; column++)
        {
            var releasesMore = directions[column] * releases[column] > 0;
            if (releasesMore && profits[column] / releases[column] > slope)
            {
                bestColumn = column;
                slope = profits[column] / releases[column];
            }
        }

        if (bestColumn == NoColumn)
        {
            return false;
        }

        tableau.Move(bestColumn, isFeasible: true);
        return true;
    }

    /// <summary>Runs phase one of the simplex method, which drives the artificial variables to 0.</summary>
    private bool TryBecomeFeasible()
    {
        while (tableau.ComputeInfeasibility() > TargetInfeasibility)
        {
            var column = FindColumnThatReducesInfeasibility();
            if (column == NoColumn)
            {
                return tableau.ComputeInfeasibility() <= AcceptedInfeasibility;
            }

            tableau.Move(column, isFeasible: false);
        }

        return true;
    }

    /// <summary>Runs phase two for λ = +∞, where the release counts first and the profit only breaks ties.</summary>
    private void MinimiseRelease()
    {
        while (!IsUnbounded)
        {
            var column = FindColumnThatSavesWater();
            if (column == NoColumn)
            {
                return;
            }

            tableau.Move(column, isFeasible: true);
        }

        throw new InvalidOperationException("A block can earn without limit.");
    }

    /// <summary>Finds the column that removes a unit of violation most profitably.</summary>
    private int FindColumnThatReducesInfeasibility()
    {
        var directions = tableau.Directions;
        var profits = tableau.ReducedProfits;
        var bestColumn = NoColumn;
        var bestProfit = double.NegativeInfinity;
        for (var column = 0; column < directions.Length; column++)
        {
            var reduction = tableau.ComputeInfeasibilityReduction(column);
            if (reduction <= MinInfeasibilityReduction)
            {
                continue;
            }

            var profit = directions[column] * profits[column] / reduction;
            if (profit > bestProfit)
            {
                if (UsesBlandsRule)
                {
                    return column;
                }

                bestColumn = column;
                bestProfit = profit;
            }
        }

        return bestColumn;
    }

    /// <summary>Finds the column that saves most water or, if none saves any, earns most without using any.</summary>
    private int FindColumnThatSavesWater()
    {
        var directions = tableau.Directions;
        var profits = tableau.ReducedProfits;
        var releases = tableau.ReducedReleases;
        var bestColumn = NoColumn;
        var bestRelease = 0.0;
        var bestProfit = 0.0;
        for (var column = 0; column < directions.Length; column++)
        {
            var release = directions[column] * releases[column];
            var profit = directions[column] * profits[column];
            if (release < bestRelease || (release == bestRelease && profit > bestProfit))
            {
                if (UsesBlandsRule)
                {
                    return column;
                }

                bestColumn = column;
                bestRelease = release;
                bestProfit = profit;
            }
        }

        return bestColumn;
    }
}

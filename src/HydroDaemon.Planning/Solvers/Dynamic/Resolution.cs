namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>How finely the dynamic program works. It counts work, not seconds, so that a plan is the same on every machine.</summary>
/// <param name="Tolerance">The error in money that a table of values may have.</param>
/// <param name="MinKnots">Knots that are added even within the tolerance.</param>
/// <param name="OfferSizesTried">By offer decision, the MW that are tried.</param>
internal sealed record Resolution(double Tolerance, int MinKnots, int MaxKnots, IReadOnlyList<double[]> OfferSizesTried)
{
    /// <summary>Cells of the even grid that a table starts from.</summary>
    public int InitialGridCells { get; init; } = 24;

    /// <summary>A few sizes for the later offers, all for the next one, and the knots that a fixed amount of work allows.</summary>
    public static Resolution ForFixedEffort(Problem problem, IReadOnlyList<OfferRange> offers)
    {
        var sizes = Spread(problem, offers, 5, problem.IsLive ? 64 : 5, 0);
        var knots = (int)Math.Clamp(2e5 / Work(problem, sizes), 24, 200);
        return new Resolution(0, knots, knots, sizes);
    }

    /// <summary>Enough to keep the sum of all errors within an amount, as far as memory and patience allow.</summary>
    public static Resolution ForErrorBudget(double error, Problem problem, IReadOnlyList<OfferRange> offers)
    {
        var choices = Math.Clamp(2e5 / problem.Stages.Sum(stage => stage.Nodes.Count), 64, 4096);
        var continuous = offers.Where(offer => double.IsInfinity(offer.SizeCount)).Sum(offer => offer.MaxRevenuePerMw);
        var share = continuous > 0 ? error / 2 : error;
        var sizes = Spread(problem, offers, choices, choices, share / continuous);

        // A stage has up to three approximations, and each may err both ways.
        return new Resolution(
            share / (6 * problem.Stages.Count),
            32,
            (int)Math.Clamp(4e7 / Work(problem, sizes), 200, 20_000),
            sizes
        );
    }

    private static double[][] Spread(
        Problem problem,
        IReadOnlyList<OfferRange> offers,
        double choices,
        double firstChoices,
        double stepMw
    )
    {
        var together = new int[problem.Stages.Count];
        foreach (var offer in problem.Offers.Where((_, i) => offers[i].IsPossible))
        {
            for (var t = offer.DecidedAt; t <= offer.LastStage; t++)
            {
                together[t]++;
            }
        }

        return [.. problem.Offers.Zip(offers, (offer, sizes) =>
            {
                var rivals = Math.Max(1, together[offer.DecidedAt..(offer.LastStage + 1)].Max());
                var count = Math.Pow(offer.DecidedAt == 0 ? firstChoices : choices, 1.0 / rivals) - 1;
                var needed =
                    double.IsInfinity(sizes.SizeCount) && stepMw > 0
                        ? 2 + ((sizes.MaxMw - sizes.MinMw) / stepMw)
                        : count;
                return sizes.SpreadSizes((int)Math.Max(rivals > 2 ? 2 : 3, Math.Min(count, needed)));
            })];
    }

    // The number of Bellman steps.
    private static double Work(Problem problem, double[][] sizes)
    {
        double[] steps = [.. problem.Stages.Select(stage => (double)stage.Nodes.Count)];
        foreach (var (offer, tried) in problem.Offers.Zip(sizes))
        {
            for (var t = offer.DecidedAt; t <= offer.LastStage; t++)
            {
                steps[t] *= tried.Length;
            }
        }

        return steps.Sum();
    }
}

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>
/// Holds the cuts with which a <see cref="ProximalBundle"/> models the dual function, and finds their shares in the
/// next step. The symbols g, e, α, ν, G and t are explained there.
/// </summary>
internal sealed class CutBundle
{
    // More cuts model the dual function better, and make each step slower.
    private const int MaxCuts = 40;

    // The shares count as optimal once the gradients agree to within this share, or after so many transfers.
    private const double GradientTolerance = 1e-6;
    private const int MaxTransfersPerCut = 50;

    // Avoids a division by zero where two cuts have the same subgradient.
    private const double MinCurvature = 1e-300;

    private readonly double[] weights;

    // The oldest comes first.
    private readonly List<DualCut> cuts = [];

    /// <param name="weights">By multiplier, its weight in the inner product.</param>
    /// <param name="centre">The dual function at the first centre, which gives the first cut.</param>
    public CutBundle(double[] weights, DualEvaluation centre)
    {
        this.weights = weights;
        Append(new DualCut(centre.Subgradient, centre.StorageMw) { LinearisationError = 0, Share = 1 });
    }

    /// <summary>Returns the weighted inner product ⟨a, b⟩.</summary>
    public double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += weights[i] * a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Returns G = Σ α(j)·g(j).</summary>
    public double[] AggregateSubgradient() => Aggregate(cut => cut.Subgradient);

    /// <summary>Returns Σ α(j)·e(j).</summary>
    public double AggregateError() => cuts.Sum(cut => cut.Share * cut.LinearisationError);

    /// <summary>Returns the storages' net output by node, averaged over the cuts with their shares.</summary>
    public double[] AggregateStorageMw() => Aggregate(cut => cut.StorageMw);

    /// <summary>Adds the cut of an evaluation, as yet without a share. A full bundle first makes room.</summary>
    public void Add(DualEvaluation evaluation, double linearisationError)
    {
        if (cuts.Count >= MaxCuts)
        {
            MakeRoom();
        }

        Append(new DualCut(evaluation.Subgradient, evaluation.StorageMw) { LinearisationError = linearisationError });
    }

    /// <summary>Measures the linearisation errors from a new centre: e(j) ← e(j) + ⟨g(j), d⟩ − increase.</summary>
    /// <param name="step">The step d from the old centre to the new one.</param>
    /// <param name="increase">By how much the dual value is higher at the new centre.</param>
    public void MoveCentre(double[] step, double increase)
    {
        foreach (var cut in cuts)
        {
            cut.LinearisationError = Math.Max(0, cut.LinearisationError + Dot(cut.Subgradient, step) - increase);
        }
    }

    /// <summary>Finds the shares α that minimise Σ α(j)·e(j) / t + ‖G + ν‖² / 2, for given t and ν.</summary>
    /// <remarks>
    /// It starts from the present shares, and changes two at a time. Share moves from the cut in use that has the
    /// highest gradient to the cut that has the lowest, until those two gradients are level.
    /// </remarks>
    public void OptimiseShares(double stepSize, double[] boundDuals)
    {
        var gradient = ComputeShareGradient(stepSize, boundDuals);
        for (var transfer = 0; transfer < MaxTransfersPerCut * cuts.Count; transfer++)
        {
            var from = IndexOfHighestInUse(gradient);
            var to = IndexOfLowest(gradient);
            if (gradient[from] - gradient[to] <= GradientTolerance * Math.Abs(gradient[from]))
            {
                return;
            }

            TransferShare(from, to, gradient);
        }
    }

    /// <summary>Returns, by cut, the derivative with respect to its share: e(j) / t + ⟨g(j), ν⟩ + ⟨g(j), G⟩.</summary>
    private double[] ComputeShareGradient(double stepSize, double[] boundDuals)
    {
        var gradient = new double[cuts.Count];
        foreach (var (j, cut) in cuts.Index())
        {
            double productWithAggregate = 0;
            for (var other = 0; other < cuts.Count; other++)
            {
                productWithAggregate += cuts[other].Share * cut.InnerProducts[other];
            }

            gradient[j] = (cut.LinearisationError / stepSize) + Dot(cut.Subgradient, boundDuals) + productWithAggregate;
        }

        return gradient;
    }

    private int IndexOfHighestInUse(double[] gradient)
    {
        var highest = cuts.FindIndex(static cut => cut.IsInUse);
        for (var j = highest + 1; j < gradient.Length; j++)
        {
            if (cuts[j].IsInUse && gradient[j] > gradient[highest])
            {
                highest = j;
            }
        }

        return highest;
    }

    private static int IndexOfLowest(double[] gradient)
    {
        var lowest = 0;
        for (var j = 1; j < gradient.Length; j++)
        {
            if (gradient[j] < gradient[lowest])
            {
                lowest = j;
            }
        }

        return lowest;
    }

    /// <summary>Moves the best amount of share from one cut to another, and updates the gradient to match.</summary>
    private void TransferShare(int from, int to, double[] gradient)
    {
        var giver = cuts[from];
        var taker = cuts[to];

        // Along this transfer the objective is a parabola with the curvature ‖g(from) − g(to)‖².
        var curvature = giver.InnerProducts[from] + taker.InnerProducts[to] - (2 * giver.InnerProducts[to]);
        var amountToMinimum = (gradient[from] - gradient[to]) / Math.Max(MinCurvature, curvature);
        var amount = Math.Min(giver.Share, amountToMinimum);

        giver.Share -= amount;
        taker.Share += amount;
        for (var j = 0; j < gradient.Length; j++)
        {
            gradient[j] += amount * (taker.InnerProducts[j] - giver.InnerProducts[j]);
        }
    }

    private double[] Aggregate(Func<DualCut, double[]> vectorOf)
    {
        var sum = new double[vectorOf(cuts[0]).Length];
        foreach (var cut in cuts.Where(cut => cut.IsInUse))
        {
            var share = cut.Share;
            var vector = vectorOf(cut);
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += share * vector[i];
            }
        }

        return sum;
    }

    /// <summary>Drops the oldest unused cut. If all are in use, it merges the two with the smallest shares.</summary>
    private void MakeRoom()
    {
        var byShare = cuts.OrderBy(cut => cut.Share).Take(2).ToList();
        var smallest = byShare[0];
        Remove(smallest);
        if (smallest.IsInUse)
        {
            var secondSmallest = byShare[1];
            Remove(secondSmallest);
            Append(Merge(smallest, secondSmallest));
        }
    }

    /// <summary>Returns the mean of two cuts, weighted by share. It is a valid cut, and leaves G as it is.</summary>
    private static DualCut Merge(DualCut first, DualCut second)
    {
        var share = first.Share + second.Share;
        var secondWeight = second.Share / share;
        var subgradient = Interpolate(first.Subgradient, second.Subgradient, secondWeight);
        var storageMw = Interpolate(first.StorageMw, second.StorageMw, secondWeight);
        return new DualCut(subgradient, storageMw)
        {
            LinearisationError = double.Lerp(first.LinearisationError, second.LinearisationError, secondWeight),
            Share = share,
        };
    }

    private static double[] Interpolate(double[] first, double[] second, double secondWeight) =>
        [.. first.Zip(second, (a, b) => double.Lerp(a, b, secondWeight))];

    private void Append(DualCut cut)
    {
        foreach (var other in cuts)
        {
            var product = Dot(cut.Subgradient, other.Subgradient);
            cut.InnerProducts.Add(product);
            other.InnerProducts.Add(product);
        }

        cut.InnerProducts.Add(Dot(cut.Subgradient, cut.Subgradient));
        cuts.Add(cut);
    }

    private void Remove(DualCut cut)
    {
        var index = cuts.IndexOf(cut);
        cuts.RemoveAt(index);
        foreach (var other in cuts)
        {
            other.InnerProducts.RemoveAt(index);
        }
    }

    /// <summary>A linear function of the multipliers that lies nowhere below the dual function.</summary>
    private sealed class DualCut(double[] subgradient, double[] storageMw)
    {
        public double[] Subgradient => subgradient;

        /// <summary>By node, the storages' net output in the evaluation that gave this cut.</summary>
        public double[] StorageMw => storageMw;

        /// <summary>By cut of the bundle, the inner product of its subgradient with this one.</summary>
        public List<double> InnerProducts { get; } = [];

        /// <summary>How far the cut lies above the dual function at the centre: e.</summary>
        public double LinearisationError { get; set; }

        /// <summary>Its weight α in the aggregate. The shares of all cuts add up to 1.</summary>
        public double Share { get; set; }

        public bool IsInUse => Share > 0;
    }
}

namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>
/// A proximal bundle method (Kiwiel) that raises the bound of a relaxation. Distances between prices are weighted like the costs,
/// so that a rare node moves as readily as a likely one.
/// </summary>
internal sealed class ProximalBundle
{
    private const int MostPlanes = 40;

    private readonly LagrangianRelaxation relaxation;
    private readonly double[] weights;
    private readonly List<Plane> planes = [];
    private double reach;
    private int streak;

    public ProximalBundle(LagrangianRelaxation relaxation, double[] start)
    {
        (this.relaxation, Multipliers, Best) = (relaxation, start, relaxation.Evaluate(start));
        weights = [.. relaxation.Weights.Concat(relaxation.Weights).Select(weight => weight * relaxation.Hours)];
        Add(Best.Subgradient, Best.StorageMw, 0, 1);

        // The first step moves the prices by about a tenth.
        reach = 0.1 * Math.Sqrt(Math.Max(weights.Sum(), Dot(start, start)) / Math.Max(1e-9, planes[0].Products[0]));
    }

    public double[] Multipliers { get; private set; }

    /// <summary>At those prices.</summary>
    public DualEvaluation Best { get; private set; }

    /// <summary>The blend of the storages' answers that comes closest to meeting the demand. Like each of them, it is feasible.</summary>
    public double[] AggregatedStorageMw => Blend(plane => plane.StoredMw);

    /// <returns>The answer at the new prices, and the rise that the planes had promised there.</returns>
    public (DualEvaluation Response, double Promise) Iterate()
    {
        var (slope, move) = Direction();
        var promise = planes.Sum(plane => plane.Share * plane.Error) + Dot(slope, move);
        double[] trial = [.. Multipliers.Zip(move, (price, step) => price + step)];
        var response = relaxation.Evaluate(trial);
        var rise = response.DualValue - Best.DualValue;
        var error = rise - Dot(response.Subgradient, move);
        if (rise > 0.05 * promise)
        {
            planes.ForEach(plane => plane.Error = Math.Max(0, plane.Error + Dot(plane.Slope, move) - rise));
            (Multipliers, Best, error, streak) = (trial, response, 0, Math.Max(0, streak) + 1);
            reach *=
                rise > 0.5 * promise ? 2
                : streak > 1 ? 1.3
                : 1;
        }
        else if ((streak = Math.Min(0, streak) - 1) % 4 == 0 && error > promise)
        {
            reach *= 0.7;
        }

        MakeRoom();
        Add(response.Subgradient, response.StorageMw, Math.Max(0, error), 0);
        return (response, promise);
    }

    private double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += weights[i] * a[i] * b[i];
        }

        return sum;
    }

    private double[] Blend(Func<Plane, double[]> part)
    {
        var sum = new double[part(planes[0]).Length];
        foreach (var plane in planes.Where(plane => plane.Share > 0))
        {
            var (share, values) = (plane.Share, part(plane));
            for (var i = 0; i < sum.Length; i++)
            {
                sum[i] += share * values[i];
            }
        }

        return sum;
    }

    private void Add(double[] slope, double[] stored, double error, double share)
    {
        var plane = new Plane(slope, stored) { Error = error, Share = share };
        planes.Add(plane);
        foreach (var other in planes)
        {
            plane.Products.Add(Dot(slope, other.Slope));
            other.Products.AddRange(other == plane ? [] : [plane.Products[^1]]);
        }
    }

    // The oldest unused plane goes. If all are in use, the two of least share become their blend.
    private void MakeRoom()
    {
        if (planes.Count < MostPlanes)
        {
            return;
        }

        var least = planes.OrderBy(plane => plane.Share).Take(2).ToList();
        foreach (var index in least.Take(least[0].Share > 0 ? 2 : 1).Select(plane => planes.IndexOf(plane)))
        {
            planes.RemoveAt(index);
            planes.ForEach(plane => plane.Products.RemoveAt(index));
        }

        if (least is [{ Share: > 0 } a, var b] && b.Share / (a.Share + b.Share) is var part)
        {
            Add(
                Between(a.Slope, b.Slope, part),
                Between(a.StoredMw, b.StoredMw, part),
                double.Lerp(a.Error, b.Error, part),
                a.Share + b.Share
            );
        }

        static double[] Between(double[] from, double[] to, double part) =>
            [.. from.Zip(to, (x, y) => double.Lerp(x, y, part))];
    }

    // The shares minimise error + reach · |slope + push|² / 2. The push keeps the prices of reserve from falling below 0; the two are found in turn.
    private (double[] Slope, double[] Move) Direction()
    {
        var (slope, push) = (Blend(plane => plane.Slope), new double[weights.Length]);
        for (var round = 0; ; round++)
        {
            for (var i = push.Length / 2; i < push.Length; i++)
            {
                push[i] = Math.Max(0, -(Multipliers[i] / reach) - slope[i]);
            }

            if (round == 3)
            {
                return (
                    slope,
                    [
                        .. slope.Select(
                            (value, i) => i < push.Length / 2 ? reach * value : Math.Max(-Multipliers[i], reach * value)
                        ),
                    ]
                );
            }

            Share([
                .. planes.Select(plane =>
                    (plane.Error / reach)
                    + Dot(plane.Slope, push)
                    + planes.Select((other, j) => other.Share * plane.Products[j]).Sum()
                ),
            ]);
            slope = Blend(plane => plane.Slope);
        }
    }

    // Moves share from the plane of the highest gradient to that of the lowest, until they are level.
    private void Share(double[] gradient)
    {
        for (var step = 0; step < 50 * planes.Count; step++)
        {
            var (from, to) = (-1, 0);
            for (var i = 0; i < gradient.Length; i++)
            {
                (from, to) = (
                    planes[i].Share > 0 && (from < 0 || gradient[i] > gradient[from]) ? i : from,
                    gradient[i] < gradient[to] ? i : to
                );
            }

            var (giver, taker, difference) = (planes[from], planes[to], gradient[from] - gradient[to]);
            if (difference <= 1e-6 * Math.Abs(gradient[from]))
            {
                return;
            }

            var moved = Math.Min(
                giver.Share,
                difference / Math.Max(1e-300, giver.Products[from] + taker.Products[to] - (2 * giver.Products[to]))
            );
            (giver.Share, taker.Share) = (giver.Share - moved, taker.Share + moved);
            for (var i = 0; i < gradient.Length; i++)
            {
                gradient[i] += moved * (taker.Products[i] - giver.Products[i]);
            }
        }
    }

    private sealed class Plane(double[] slope, double[] stored)
    {
        public double[] Slope => slope;

        public double[] StoredMw => stored;

        /// <summary>Of its slope with that of each plane.</summary>
        public List<double> Products { get; } = [];

        /// <summary>How far it lies above the bound at the present prices.</summary>
        public double Error { get; set; }

        public double Share { get; set; }
    }
}

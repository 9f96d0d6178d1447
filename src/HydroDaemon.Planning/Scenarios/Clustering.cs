namespace HydroDaemon.Planning.Scenarios;

/// <summary>Ways to part some points. Each returns, for each point, the number of its part.</summary>
internal static class Clustering
{
    private const int MostCandidates = 24;
    private const int MostRounds = 15;

    /// <summary>Equally many in each level of the coordinate that varies most.</summary>
    public static int[] SplitIntoLevels(double[][] points, int count)
    {
        var axis = Enumerable
            .Range(0, points[0].Length)
            .MaxBy(k => MathNet.Numerics.Statistics.Statistics.PopulationVariance(points.Select(p => p[k])));
        var parts = new int[points.Length];
        foreach (var (rank, i) in Enumerable.Range(0, points.Length).OrderBy(i => points[i][axis]).Index())
        {
            parts[i] = rank * count / points.Length;
        }

        return parts;
    }

    /// <summary>Forward selection (Heitsch and Römisch): keeps, one by one, the point that brings all nearest, and gives each to the nearest kept.</summary>
    public static int[] ForwardSelection(double[][] points, int count)
    {
        var stride = Math.Max(1, points.Length / Math.Max(MostCandidates, 2 * count));
        var distances = points
            .Where((_, i) => i % stride == 0)
            .Select(kept => Array.ConvertAll(points, point => Math.Sqrt(SquaredDistance(point, kept))))
            .ToList();
        var (nearest, parts) = (Array.ConvertAll(points, _ => double.MaxValue / points.Length), new int[points.Length]);
        for (var part = 0; part < count; part++)
        {
            var best = distances.MinBy(row =>
            {
                double sum = 0;
                for (var i = 0; i < row.Length; i++)
                {
                    sum += double.MinNative(row[i], nearest[i]);
                }

                return sum;
            })!;
            for (var i = 0; i < best.Length; i++)
            {
                (nearest[i], parts[i]) = best[i] < nearest[i] ? (best[i], part) : (nearest[i], parts[i]);
            }
        }

        return parts;
    }

    /// <summary>Lloyd's k-means, from the forward selection.</summary>
    public static int[] KMeans(double[][] points, int count)
    {
        var parts = ForwardSelection(points, count);
        for (var round = 0; round < MostRounds; round++)
        {
            var centres = points
                .Index()
                .GroupBy(point => parts[point.Index], point => point.Item)
                .OrderBy(part => part.Key)
                .Select(Centroid)
                .ToArray();
            var moved = Array.ConvertAll(points, point => IndexOfNearest(centres, point));
            if (moved.SequenceEqual(parts))
            {
                break;
            }

            parts = moved;
        }

        return parts;
    }

    public static double[] Centroid(IEnumerable<double[]> points)
    {
        var (sum, count) = (new double[points.First().Length], 0);
        foreach (var point in points)
        {
            count++;
            for (var k = 0; k < sum.Length; k++)
            {
                sum[k] += point[k];
            }
        }

        return Array.ConvertAll(sum, total => total / count);
    }

    public static double SquaredDistance(double[] a, double[] b)
    {
        double sum = 0;
        for (var k = 0; k < a.Length; k++)
        {
            sum += (a[k] - b[k]) * (a[k] - b[k]);
        }

        return sum;
    }

    public static int IndexOfNearest(double[][] centres, double[] point)
    {
        var (best, least) = (0, double.PositiveInfinity);
        for (var c = 0; c < centres.Length; c++)
        {
            (best, least) =
                SquaredDistance(point, centres[c]) is var distance && distance < least ? (c, distance) : (best, least);
        }

        return best;
    }
}

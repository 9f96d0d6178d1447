using MathNet.Numerics.Statistics;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// These methods split points into at most a given number of clusters, and return the number of each point's cluster. A
/// point is an array of coordinates, and distances are Euclidean.
/// </summary>
internal static class Clustering
{
    // Forward selection needs the distance from each candidate to every point, so it tries only an evenly spaced sample
    // of the points. More candidates give slightly closer clusters, and cost time in proportion.
    private const int MinCandidates = 24;
    private const int MinCandidatesPerCluster = 2;

    // Limits the time that k-means spends on moving the last few points.
    private const int MaxKMeansIterations = 15;

    /// <summary>
    /// Ranks the points by the coordinate that varies most, and splits them into levels with equally many points. These
    /// are the branches of an n-level tree (Abgottspon, section 4.3).
    /// </summary>
    public static int[] SplitIntoLevels(double[][] points, int count)
    {
        var axes = Enumerable.Range(0, points[0].Length);
        var widestAxis = axes.MaxBy(axis => points.Select(point => point[axis]).PopulationVariance());
        var rankedPoints = Enumerable.Range(0, points.Length).OrderBy(i => points[i][widestAxis]);

        var clusterOfPoint = new int[points.Length];
        foreach (var (rank, i) in rankedPoints.Index())
        {
            clusterOfPoint[i] = rank * count / points.Length;
        }

        return clusterOfPoint;
    }

    /// <summary>Selects representative points one by one, and assigns every point to the nearest of them.</summary>
    /// <remarks>
    /// This is the forward selection of Heitsch and Römisch. With dᵢ the distance from point xᵢ to the nearest point
    /// selected so far, each step selects the candidate u that minimises Σᵢ min(dᵢ, ‖xᵢ − u‖).
    /// </remarks>
    public static int[] ForwardSelection(double[][] points, int count)
    {
        var distancesByCandidate = ComputeCandidateDistances(points, count);
        var clusterOfPoint = new int[points.Length];

        // Until a point is selected, dᵢ is as large as it can be without making the sum overflow.
        var nearestDistances = new double[points.Length];
        Array.Fill(nearestDistances, double.MaxValue / points.Length);

        for (var cluster = 0; cluster < count; cluster++)
        {
            var selectedDistances = distancesByCandidate.MinBy(distances => SumOfMinima(distances, nearestDistances))!;
            for (var i = 0; i < points.Length; i++)
            {
                if (selectedDistances[i] < nearestDistances[i])
                {
                    nearestDistances[i] = selectedDistances[i];
                    clusterOfPoint[i] = cluster;
                }
            }
        }

        return clusterOfPoint;
    }

    /// <summary>
    /// Runs Lloyd's k-means from the clusters of <see cref="ForwardSelection"/>: each point moves to the nearest
    /// centroid, and the centroids are recomputed, until no point moves.
    /// </summary>
    public static int[] KMeans(double[][] points, int count)
    {
        var clusterOfPoint = ForwardSelection(points, count);
        for (var iteration = 0; iteration < MaxKMeansIterations; iteration++)
        {
            var centroids = ComputeCentroids(points, clusterOfPoint);
            var reassigned = Array.ConvertAll(points, point => IndexOfNearest(centroids, point));
            if (reassigned.SequenceEqual(clusterOfPoint))
            {
                break;
            }

            clusterOfPoint = reassigned;
        }

        return clusterOfPoint;
    }

    /// <summary>Computes the centroid of each cluster that has points, in the order of the clusters' numbers.</summary>
    public static double[][] ComputeCentroids(double[][] points, int[] clusterOfPoint)
    {
        var clusters = Enumerable.Range(0, points.Length).GroupBy(i => clusterOfPoint[i], i => points[i]);
        return [.. clusters.OrderBy(cluster => cluster.Key).Select(Centroid)];
    }

    /// <summary>The mean of some points, coordinate by coordinate.</summary>
    public static double[] Centroid(IEnumerable<double[]> points)
    {
        var sums = new double[points.First().Length];
        var count = 0;
        foreach (var point in points)
        {
            count++;
            for (var axis = 0; axis < sums.Length; axis++)
            {
                sums[axis] += point[axis];
            }
        }

        return Array.ConvertAll(sums, sum => sum / count);
    }

    public static double SquaredDistance(double[] a, double[] b)
    {
        double sum = 0;
        for (var axis = 0; axis < a.Length; axis++)
        {
            var difference = a[axis] - b[axis];
            sum += difference * difference;
        }

        return sum;
    }

    /// <summary>The index of the centre that is nearest to a point. Of equally near ones, the first counts.</summary>
    public static int IndexOfNearest(double[][] centres, double[] point)
    {
        var nearest = 0;
        var minSquaredDistance = double.PositiveInfinity;
        for (var centre = 0; centre < centres.Length; centre++)
        {
            var squaredDistance = SquaredDistance(point, centres[centre]);
            if (squaredDistance < minSquaredDistance)
            {
                nearest = centre;
                minSquaredDistance = squaredDistance;
            }
        }

        return nearest;
    }

    /// <summary>By candidate and point, the distance between the two.</summary>
    private static List<double[]> ComputeCandidateDistances(double[][] points, int clusterCount)
    {
        var wantedCandidates = Math.Max(MinCandidates, MinCandidatesPerCluster * clusterCount);
        var stride = Math.Max(1, points.Length / wantedCandidates);
        var distancesByCandidate = new List<double[]>();
        for (var i = 0; i < points.Length; i += stride)
        {
            var candidate = points[i];
            distancesByCandidate.Add(Array.ConvertAll(points, point => Math.Sqrt(SquaredDistance(point, candidate))));
        }

        return distancesByCandidate;
    }

    private static double SumOfMinima(double[] first, double[] second)
    {
        double sum = 0;
        for (var i = 0; i < first.Length; i++)
        {
            sum += double.MinNative(first[i], second[i]);
        }

        return sum;
    }
}

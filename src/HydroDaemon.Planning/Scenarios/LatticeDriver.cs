using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// A driver is one dimension of the lattice in one stage. It combines several series into one number for each path, so
/// that the number of nodes does not grow with the number of series.
/// </summary>
/// <param name="Values">By path, the number by which the paths are ranked.</param>
/// <param name="StateCount">The number of states into which the ranked paths are split.</param>
internal sealed record LatticeDriver(double[] Values, int StateCount)
{
    /// <summary>
    /// Creates the drivers for price, inflow and the other series, in that order, as far as the case has them.
    /// </summary>
    /// <param name="factors">The stage's factors, by series and path.</param>
    /// <param name="expectedValues">By series, an expected value in the stage.</param>
    public static List<LatticeDriver> CreateAll(
        IReadOnlyList<SeriesModel> models,
        double[][] factors,
        double[] expectedValues,
        ScenarioSettings settings
    )
    {
        List<LatticeDriver> drivers =
        [
            new(CombinePrices(models, factors), settings.PriceStates),
            new(CombineInflows(models, factors, expectedValues), settings.InflowStates),
            new(CombineOtherSeries(models, factors), settings.OtherStates),
        ];
        return drivers.FindAll(driver => driver.Values.Length > 0);
    }

    /// <summary>By path, the mean factor of the energy prices. It is empty if the case has no such series.</summary>
    /// <param name="factors">The stage's factors, by series and path.</param>
    public static double[] CombinePrices(IReadOnlyList<SeriesModel> models, double[][] factors)
    {
        var prices = FindSeries(models, kind => kind == SeriesKind.Price);
        return SumFactors(factors, prices, weightOf: _ => 1.0 / prices.Count);
    }

    // Weighting each river by its size ranks the paths by their total inflow.
    private static double[] CombineInflows(
        IReadOnlyList<SeriesModel> models,
        double[][] factors,
        double[] expectedValues
    )
    {
        var inflows = FindSeries(models, kind => kind == SeriesKind.Inflow);
        return SumFactors(factors, inflows, weightOf: series => expectedValues[series] + models[series].Shift);
    }

    // More demand has the opposite effect of more wind or sun, so it counts against them.
    private static double[] CombineOtherSeries(IReadOnlyList<SeriesModel> models, double[][] factors)
    {
        var others = FindSeries(models, kind => kind is not (SeriesKind.Price or SeriesKind.Inflow));
        return SumFactors(factors, others, weightOf: series =>
            models[series].Definition.Kind == SeriesKind.Demand ? -1 : 1
        );
    }

    private static List<int> FindSeries(IReadOnlyList<SeriesModel> models, Func<SeriesKind, bool> isWanted) =>
        [.. Enumerable.Range(0, models.Count).Where(series => isWanted(models[series].Definition.Kind))];

    /// <summary>
    /// By path, the weighted sum of the factors of some series. It is empty if no series is selected.
    /// </summary>
    private static double[] SumFactors(double[][] factors, List<int> selectedSeries, Func<int, double> weightOf)
    {
        if (selectedSeries.Count == 0)
        {
            return [];
        }

        var sums = new double[factors[0].Length];
        foreach (var series in selectedSeries)
        {
            var weight = weightOf(series);
            var factorByPath = factors[series];
            for (var path = 0; path < sums.Length; path++)
            {
                sums[path] += weight * factorByPath[path];
            }
        }

        return sums;
    }
}

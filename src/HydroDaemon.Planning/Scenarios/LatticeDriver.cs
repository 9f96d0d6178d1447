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
    /// <param name="multipliers">The stage's multipliers, by series and path.</param>
    /// <param name="expectedValues">By series, an expected value in the stage.</param>
    public static List<LatticeDriver> CreateAll(
        IReadOnlyList<SeriesModel> models,
        double[][] multipliers,
        double[] expectedValues,
        ScenarioSettings settings
    )
    {
        List<LatticeDriver> drivers =
        [
            new(CombinePrices(models, multipliers), settings.PriceStates),
            new(CombineInflows(models, multipliers, expectedValues), settings.InflowStates),
            new(CombineOtherSeries(models, multipliers), settings.OtherStates),
        ];
        return drivers.FindAll(driver => driver.Values.Length > 0);
    }

    /// <summary>
    /// By path, the mean multiplier of the energy prices. It is empty if the case has no such series.
    /// </summary>
    /// <param name="multipliers">The stage's multipliers, by series and path.</param>
    public static double[] CombinePrices(IReadOnlyList<SeriesModel> models, double[][] multipliers)
    {
        var prices = FindSeries(models, kind => kind == SeriesKind.Price);
        return SumMultipliers(multipliers, prices, weightOf: _ => 1.0 / prices.Count);
    }

    // Weighting each river by its size ranks the paths by their total inflow.
    private static double[] CombineInflows(
        IReadOnlyList<SeriesModel> models,
        double[][] multipliers,
        double[] expectedValues
    )
    {
        var inflows = FindSeries(models, kind => kind == SeriesKind.Inflow);
        return SumMultipliers(multipliers, inflows, weightOf: series => expectedValues[series] + models[series].Shift);
    }

    // More demand has the opposite effect of more wind or sun, so it counts against them.
    private static double[] CombineOtherSeries(IReadOnlyList<SeriesModel> models, double[][] multipliers)
    {
        var others = FindSeries(models, kind => kind is not (SeriesKind.Price or SeriesKind.Inflow));
        return SumMultipliers(multipliers, others, weightOf: series =>
            models[series].Definition.Kind == SeriesKind.Demand ? -1 : 1
        );
    }

    private static List<int> FindSeries(IReadOnlyList<SeriesModel> models, Func<SeriesKind, bool> isWanted) =>
        [.. Enumerable.Range(0, models.Count).Where(series => isWanted(models[series].Definition.Kind))];

    /// <summary>
    /// By path, the weighted sum of the multipliers of some series. It is empty if no series is selected.
    /// </summary>
    private static double[] SumMultipliers(double[][] multipliers, List<int> selectedSeries, Func<int, double> weightOf)
    {
        if (selectedSeries.Count == 0)
        {
            return [];
        }

        var sums = new double[multipliers[0].Length];
        foreach (var series in selectedSeries)
        {
            var weight = weightOf(series);
            var multiplierByPath = multipliers[series];
            for (var path = 0; path < sums.Length; path++)
            {
                sums[path] += weight * multiplierByPath[path];
            }
        }

        return sums;
    }
}

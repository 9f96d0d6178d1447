using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>Collects the fitted parameters of a series' models, under the names that the report shows.</summary>
internal static class ModelParameters
{
    // In the order of the three-factor model.
    private static readonly string[] FactorNames = ["fast", "slow", "lasting"];

    /// <summary>Lists the parameters in the order in which they are shown. Unused parts are left out.</summary>
    /// <param name="series">The index of the daily model among the hourly models.</param>
    public static Dictionary<string, double> Collect(SeriesModel dailyModel, HourlyModels hourlyModels, int series)
    {
        var parameters = new Dictionary<string, double>();
        AddDailyModel(parameters, dailyModel);

        if (hourlyModels.Winds[series]?.Walk.TypicalStep is { } windStep)
        {
            parameters.Add("riseAfterRise", windStep.RiseProbability);
            parameters.Add("meanRise", windStep.MeanRise);
            parameters.Add("meanFall", windStep.MeanFall);
        }

        if (hourlyModels.Prices[series] is { } priceModel)
        {
            AddPriceNoise(parameters, priceModel.Noise);
            if (hourlyModels.PriceDrivingWind is not null)
            {
                parameters.Add("meritOrder", priceModel.MeritOrderEffect);
            }
        }

        return parameters;
    }

    private static void AddDailyModel(Dictionary<string, double> parameters, SeriesModel model)
    {
        parameters.Add("days", model.Fit.Days.ObservedDays().Count());
        parameters.Add("level", model.AnnualLevel);
        parameters.Add("yearlySwing", model.Seasons.YearlySwing);
        foreach (var (index, name) in FactorNames.Index())
        {
            var factor = model.Factors[index];
            if (factor.Variance > 0)
            {
                parameters.Add($"{name}Sigma", Math.Sqrt(factor.Variance));
                parameters.Add($"{name}HalfLifeDays", factor.HalfLifeDays);
            }
        }

        if (model.Fit.Capacity is { } capacity)
        {
            parameters.Add("capacity", capacity.Today);
        }
    }

    private static void AddPriceNoise(Dictionary<string, double> parameters, PriceNoise noise)
    {
        foreach (var (index, coefficient) in noise.Process.Ar.Index())
        {
            parameters.Add($"ar{index + 1}", coefficient);
        }

        parameters.Add("ma1", noise.Process.Ma);
        parameters.Add("sigma", noise.Process.Sigma);
        if (noise.Variance.Alpha > 0)
        {
            parameters.Add("garchShock", noise.Variance.Alpha);
            parameters.Add("garchMemory", noise.Variance.Beta);
        }

        var regimes = noise.Regimes.ObservedRegimes;
        parameters.Add("hoursInJumpUp", regimes.Average(regime => regime == RegimeSwitching.Up ? 1.0 : 0));
        parameters.Add("hoursInJumpDown", regimes.Average(regime => regime == RegimeSwitching.Down ? 1.0 : 0));
    }
}

using HydroDaemon.Planning.Forecasting;
using MathNet.Numerics.Distributions;
using NodaTime;
using static HydroDaemon.Tests.Forecasting.TestModels;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>
/// The river brings 10 m³/s, but from May to August its flow is in proportion to the winter's snow, whose normal depth
/// is 100. Today is 3 March 2025.
/// </summary>
public class SnowEffectTests
{
    private const double NormalDepth = 100;

    private static readonly DateInterval Days = new(new LocalDate(2005, 1, 1), new LocalDate(2025, 3, 2));
    private static readonly Lazy<Catchment> Past = new(SimulateCatchment);

    [Fact]
    public void Deep_snow_raises_the_melt_and_nothing_else()
    {
        var normal = FitWithSnow(depthThisYear: NormalDepth);
        var deep = FitWithSnow(depthThisYear: 1.3 * NormalDepth);

        var melt = Between("2025-06-01", "2025-08-01");
        var beforeMelt = Between("2025-03-05", "2025-03-25");
        Assert.Equal(1.3, deep.ExpectedOver(melt) / normal.ExpectedOver(melt), tolerance: 0.08);
        Assert.Equal(1, deep.ExpectedOver(beforeMelt) / normal.ExpectedOver(beforeMelt), tolerance: 0.02);
    }

    [Fact]
    public void Two_past_winters_are_too_few_to_estimate_an_effect()
    {
        var shortRecord = DailySeries(Days, Days.Select(_ => NormalDepth)).EndingAfter(At("2023-01-01"));

        var effect = SnowEffect.Estimate(Past.Value.River, [shortRecord]);

        Assert.Null(effect);
    }

    private static SeriesModel FitWithSnow(double depthThisYear)
    {
        var (river, depthByYear) = Past.Value;
        var snow = DailySeries(Days, Days.Select(day => depthByYear.GetValueOrDefault(day.Year, depthThisYear)));
        return river with { Snow = SnowEffect.Estimate(river, [snow]) };
    }

    private static Catchment SimulateCatchment()
    {
        var random = new Random(3);
        var depthByYear = new Dictionary<int, double>();
        for (var year = 2005; year <= 2024; year++)
        {
            depthByYear[year] = NormalDepth * Math.Exp(Normal.Sample(random, 0, 0.2));
        }

        var flows = new List<double>();
        foreach (var day in Days)
        {
            var isMelt = day.Month is >= 5 and <= 8;
            var flow = isMelt ? depthByYear[day.Year] / 10 : 10;
            flows.Add(flow * Math.Exp(Normal.Sample(random, 0, 0.05)));
        }

        return new Catchment(FitRiver(DailySeries(Days, flows)), depthByYear);
    }

    private sealed record Catchment(SeriesModel River, Dictionary<int, double> DepthByYear);
}

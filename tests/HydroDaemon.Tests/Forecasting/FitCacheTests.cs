using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Forecasting.TestModels;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>Fits are cached for the whole process, so each test here gives its river a name of its own.</summary>
public class FitCacheTests
{
    private static readonly TimeSeries History = Synthetic.Series["river"];

    [Fact]
    public void A_further_day_uses_the_same_fit_and_still_moves_the_expectation()
    {
        // The longer history is a copy, so that the cache must recognise its values and not its array.
        var oneDayLonger = new TimeSeries(History.EndingBy(At("2025-07-11")).Samples.ToArray());

        var before = FitRiver(History.EndingBy(At("2025-07-10")), name: "extended");
        var after = FitRiver(oneDayLonger, name: "extended");

        var comingWeek = Between("2025-07-21", "2025-07-28");
        Assert.Same(before.Fit, after.Fit);
        Assert.NotEqual(before.ExpectedOver(comingWeek), after.ExpectedOver(comingWeek));
    }

    [Fact]
    public void A_revision_of_a_past_day_gets_a_new_fit()
    {
        var history = History.EndingBy(At("2025-07-11"));
        var revision = new TimeSeries(new[] { new Sample(At("2024-07-01"), At("2024-07-02"), 99) });

        var before = FitRiver(history, name: "revised");
        var after = FitRiver(revision.FillGapsFrom(history), name: "revised");

        // The shift is a share of the mean of the fitted days, so it shows whether the revised day was among them.
        Assert.NotEqual(before.Shift, after.Shift);
    }
}

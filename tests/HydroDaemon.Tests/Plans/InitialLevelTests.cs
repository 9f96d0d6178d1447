using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Plans.SteadyPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>A plan starts from the last measured level, plus what has flowed since.</summary>
public class InitialLevelTests
{
    private static readonly MeasuredLevel Measured = new("lake", At("2025-06-04"), Value: 40);

    [Fact]
    public void A_measured_level_is_carried_forward_by_the_plans_and_the_initial_one_is_not()
    {
        // Together these plans span 70 days, which is far more than the four weeks that each of them covers.
        string[] planDays = ["2025-06-04", "2025-06-07", "2025-06-25", "2025-07-15", "2025-08-03", "2025-08-13"];
        LivePlan? latest = null;
        foreach (var day in planDays)
        {
            latest = Plan(Steady, day, inputs => inputs with { Levels = [Measured], PreviousPlan = latest }).Live;
        }

        var unmeasured = Plan(Steady, "2025-08-14", inputs => inputs with { PreviousPlan = latest }).Live!;

        var gainHm3 = VolumeHm3(InflowM3s - FullLoadM3s, days: 70);
        Assert.Equal(Measured.Value + gainHm3, latest!.Reservoirs[0].Level, precision: 6);
        Assert.Equal(InitialHm3, unmeasured.Reservoirs[0].Level);
    }

    [Fact]
    public void A_meter_beats_the_plan_where_it_has_values()
    {
        var text = Steady.ReplaceOnce("kwhPerM3: 2", "kwhPerM3: 2, meter: meter");
        var previous = Plan(text, "2025-06-04").Live;
        var standstill = new TimeSeries(new[] { new Sample(At("2025-06-04"), At("2025-06-06"), 0) });
        var series = new Dictionary<string, KnownSeries> { ["meter"] = new(standstill, TimeSeries.Empty) };

        var plan = Plan(text, "2025-06-07", inputs =>
            inputs with
            {
                Series = series,
                Levels = [Measured],
                PreviousPlan = previous,
            }
        );

        var meteredGainHm3 = VolumeHm3(InflowM3s, days: 2);
        var plannedGainHm3 = VolumeHm3(InflowM3s - FullLoadM3s, days: 1);
        Assert.Equal(Measured.Value + meteredGainHm3 + plannedGainHm3, plan.Live!.Reservoirs[0].Level, precision: 6);
    }
}

using HydroDaemon.Service.Ingestion;
using HydroDaemon.Tests.Daemon;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>The daemon takes forward curves as messages.</summary>
public class ForwardCurveMessageTests
{
    [Fact]
    public void The_daemon_plans_on_the_latest_valid_curve_whatever_the_order()
    {
        using var bench = new Bench(ReplanTests.Patient, "2025-06-02T08:00");
        var waterValueBefore = RunAndReadWaterValue(bench, until: "2025-06-02T08:30");

        // The synthetic price is about 70, so a year at 400 multiplies the water value.
        var dearCurve = SendCurve(bench, at: "2025-06-02T09:00", issuedAt: "2025-06-02T08:55", price: 400);
        Assert.Equal(Verdict.Accepted, dearCurve.Status);
        Assert.InRange(RunAndReadWaterValue(bench, until: "2025-06-02T09:30") / waterValueBefore, 3, 10);
        Assert.Equal("a forward curve for 'spot'", bench.Reasons()[^1]);

        // A cheap curve that arrives later, but was issued earlier, does not replace it.
        SendCurve(bench, at: "2025-06-02T10:00", issuedAt: "2025-06-02T07:00", price: 20);
        Assert.InRange(RunAndReadWaterValue(bench, until: "2025-06-02T10:30") / waterValueBefore, 3, 10);

        var misspelt = SendCurve(bench, at: "2025-06-02T11:00", issuedAt: "2025-06-02T11:00", price: 50, "peek");
        Assert.Contains("Did you mean 'peak'", misspelt.Reason);

        var implausible = SendCurve(bench, at: "2025-06-02T11:00", issuedAt: "2025-06-02T11:00", price: 90_000);
        Assert.Equal(Verdict.Held, implausible.Status);
    }

    /// <summary>Sends a curve with one quote, for the year from July 2025.</summary>
    private static Receipt SendCurve(Bench bench, string at, string issuedAt, double price, string profile = "base")
    {
        var quote =
            $"{{'start':'{At("2025-07-01")}','end':'{At("2026-07-01")}','profile':'{profile}','price':{price}}}";
        var fields = $"'series':'spot','unit':'EUR/MWh','issuedAt':'{At(issuedAt)}','products':[{quote}]";
        return bench.Send(at, "forward-curve", fields);
    }

    private static double RunAndReadWaterValue(Bench bench, string until)
    {
        var latestPlan = bench.Until(until).Targets[^1];
        return latestPlan.Reservoirs[0].Targets[0].WaterValue;
    }
}

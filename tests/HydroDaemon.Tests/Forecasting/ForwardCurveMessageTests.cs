using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Daemon;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>The daemon takes forward curves as messages.</summary>
public class ForwardCurveMessageTests
{
    [Fact]
    public async Task The_daemon_plans_on_the_latest_valid_curve_whatever_the_order()
    {
        await using var rig = await DaemonRig.StartAsync(ReplanTests.Patient, "2025-06-02T08:00");
        var waterValueBefore = await RunAndReadWaterValueAsync(rig, until: "2025-06-02T08:30");

        // The synthetic price is about 70, so a year at 300 multiplies the water value.
        var dearCurve = await SendCurveAsync(rig, at: "2025-06-02T09:00", issuedAt: "2025-06-02T08:55", price: 300);
        Assert.Equal(Verdict.Accepted, dearCurve.Status);
        Assert.InRange(await RunAndReadWaterValueAsync(rig, until: "2025-06-02T09:30") / waterValueBefore, 3, 10);
        Assert.Equal("a forward curve for 'spot'", (await rig.GetLatestPlanAsync()).Reason);

        // A cheap curve that arrives later, but was issued earlier, does not replace it.
        await SendCurveAsync(rig, at: "2025-06-02T10:00", issuedAt: "2025-06-02T07:00", price: 20);
        Assert.InRange(await RunAndReadWaterValueAsync(rig, until: "2025-06-02T10:30") / waterValueBefore, 3, 10);

        var misspelt = await SendCurveAsync(
            rig,
            at: "2025-06-02T11:00",
            issuedAt: "2025-06-02T11:00",
            price: 50,
            "peek"
        );
        Assert.Contains("Did you mean 'peak'", misspelt.Reason);

        var implausible = await SendCurveAsync(
            rig,
            at: "2025-06-02T11:00",
            issuedAt: "2025-06-02T11:00",
            price: 90_000
        );
        Assert.Equal(Verdict.Held, implausible.Status);
    }

    /// <summary>Sends a curve with one quote, for the year from July 2025.</summary>
    private static Task<Receipt> SendCurveAsync(
        DaemonRig rig,
        string at,
        string issuedAt,
        double price,
        string profile = "base"
    )
    {
        var quote =
            $"{{'start':'{At("2025-07-01")}','end':'{At("2026-07-01")}','profile':'{profile}','price':{price}}}";
        var fields = $"'series':'spot','unit':'EUR/MWh','issuedAt':'{At(issuedAt)}','products':[{quote}]";
        return rig.SendAsync(at, "forward-curve", fields);
    }

    private static async Task<double> RunAndReadWaterValueAsync(DaemonRig rig, string until)
    {
        await rig.RunUntilAsync(until);
        return rig.Targets[^1].Reservoirs[0].Targets[0].WaterValue;
    }
}

using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using HydroDaemon.Contracts;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers.Outages;

/// <summary>What the tests of outages ask of a running daemon that serves the case "plant".</summary>
internal static class DaemonChecks
{
    public static string CreateRequest(string id) => $$"""{"id":"{{id}}","case":"plant"}""";

    public static async Task<HttpStatusCode> SendRequestAsync(this DaemonProcess daemon, string id)
    {
        using var response = await daemon.PostMessageAsync("replan-request", CreateRequest(id));
        return response.StatusCode;
    }

    /// <summary>Asks for a plan, and returns the first whose sequence is above that of an earlier one.</summary>
    public static async Task<ReservoirTargets> ReplanAsync(this DaemonProcess daemon, ReservoirTargets earlier)
    {
        Assert.Equal(HttpStatusCode.Accepted, await daemon.SendRequestAsync($"{Guid.NewGuid()}"));
        return await daemon.WaitForTargetsAsync("plant", earlier.Sequence + 1);
    }

    public static Task WaitUntilNotReadyAsync(this DaemonProcess daemon) =>
        Wait.UntilAsync(async () => !await daemon.IsReadyAsync(), () => $"the end of readiness:\n{daemon.Log}");

    public static Task<double> CountFaultsAsync(this DaemonProcess daemon, string kind) =>
        daemon.ReadMetricAsync("hydrodaemon_faults_total", kind);

    public static async Task<double> ReadMetricAsync(this DaemonProcess daemon, string name, string labelValue)
    {
        // The exporter answers from its cache for 300 ms.
        await Task.Delay(TimeSpan.FromMilliseconds(400));
        var metrics = await daemon.Http.GetStringAsync("/metrics");
        var line = Regex.Match(metrics, $@"\n{name}\{{[^}}]*""{labelValue}""[^}}]*\}} (\S+)");
        Assert.True(line.Success, metrics);
        return double.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture);
    }
}

using HydroDaemon.Contracts;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Commands;

/// <summary>Follows an operator who corrects a case, and uses the commands beside the running daemon.</summary>
public sealed class CaseCorrectionTests : IDisposable
{
    private const double MeasuredHm3 = 70;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_edit_takes_effect_a_faulty_one_only_alerts_and_a_refused_message_can_then_be_retried()
    {
        var casePath = Synthetic.Write(folder, Cluster.QuickCase);
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder["data"]]);
        await SendLevelAsync(daemon);

        await AssertOutageOfSecondTurbineIsRefusedAsync(daemon);
        await AssertFaultyEditRaisesAlertAsync(daemon);
        await AssertEditWithSecondTurbineTakesEffectAsync(daemon);
        await AssertRetriedOutageIsAcceptedAsync(daemon);
        await AssertRetiredCaseIsNotServedAsync(daemon);
    }

    private static async Task SendLevelAsync(DaemonProcess daemon)
    {
        var time = $"{DateTimeOffset.UtcNow:O}";
        var level = $$"""
            {"id":"kept","case":"plant","reservoir":"lake","time":"{{time}}","unit":"hm3","value":{{MeasuredHm3}}}
            """;
        using var response = await daemon.PostMessageAsync("reservoir-level", level);
        response.EnsureSuccessStatusCode();
    }

    private static bool IsCaseInvalidAlert(Alert alert) => alert.Code == "case-invalid";

    private async Task AssertOutageOfSecondTurbineIsRefusedAsync(DaemonProcess daemon)
    {
        var start = $"{DateTimeOffset.UtcNow:O}";
        var outage = $$"""
            {"id":"o","case":"plant","machine":"second","start":"{{start}}","end":"2099-01-01T00:00Z","availableMw":0}
            """;

        using var response = await daemon.PostMessageAsync("outage", outage);
        Assert.False(response.IsSuccessStatusCode);

        var retry = await RunCommandAsync("retry");
        Assert.Equal(2, retry.Code);
    }

    private async Task AssertFaultyEditRaisesAlertAsync(DaemonProcess daemon)
    {
        Synthetic.Write(folder, Cluster.QuickCase.ReplaceOnce("maxMw", "maxMv"));

        await Wait.UntilAsync(NamesFaultyLineAsync, () => daemon.Log);

        async Task<bool> NamesFaultyLineAsync()
        {
            var alerts = await daemon.GetAlertsAsync("plant");
            return alerts.Exists(alert => IsCaseInvalidAlert(alert) && alert.Text.Contains("plant.yaml:6"));
        }
    }

    private async Task AssertEditWithSecondTurbineTakesEffectAsync(DaemonProcess daemon)
    {
        // The longer horizon shows which plans are of the edited case.
        var edited = Cluster
            .QuickCase.ReplaceOnce("stages: 4", "stages: 9")
            .ReplaceOnce("zones:", "  second: {from: lake, maxMw: 5, kwhPerM3: 2}\nzones:");
        var beyondOldHorizon = DateTimeOffset.UtcNow.AddMonths(7);

        Synthetic.Write(folder, edited);
        var plan = await daemon.WaitForTargetsAsync("plant", targets =>
            targets.Reservoirs[0].Targets[^1].Time > beyondOldHorizon
        );

        Assert.Equal(MeasuredHm3, plan.Reservoirs[0].Level, tolerance: 0.1);
        Assert.DoesNotContain(await daemon.GetAlertsAsync("plant"), IsCaseInvalidAlert);
    }

    private async Task AssertRetriedOutageIsAcceptedAsync(DaemonProcess daemon)
    {
        var retry = await RunCommandAsync("retry", "1");
        Assert.Equal(0, retry.Code);
        await daemon.WaitForLogAsync("an outage of 'second'");

        var refused = await RunCommandAsync("refused");
        Assert.StartsWith("0 refused", refused.Output);
    }

    private async Task AssertRetiredCaseIsNotServedAsync(DaemonProcess daemon)
    {
        var retire = await RunCommandAsync("retire", "plant");

        Assert.Equal(0, retire.Code);
        Assert.Equal("[]", await daemon.Http.GetStringAsync("/api/cases"));
    }

    private Task<CommandOutcome> RunCommandAsync(params string[] arguments) =>
        Project.RunAsync([.. arguments, "--data", folder["data"]]);
}

using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

/// <summary>Where a setting comes from, shown by which of several wrong values <c>run</c> complains of.</summary>
public class SettingsTests
{
    [Theory]
    [InlineData("option", "variable", "secret", "file", "option")]
    [InlineData(" ", "variable", "secret", "file", "variable")]
    [InlineData(" ", "", "secret\n", "file", "secret")]
    [InlineData(" ", " ", "\n", "file", "file")]
    public async Task An_option_beats_a_variable_then_its_file_then_the_settings_file(
        string option,
        string variable,
        string secretFile,
        string settingsFile,
        string winner
    )
    {
        using var folder = new ScratchFolder();
        var environment = new Dictionary<string, string>
        {
            ["HYDRODAEMON_KEEP_BID_DAYS"] = variable,
            ["HYDRODAEMON_KEEP_BID_DAYS_FILE"] = folder.Write("secret", secretFile),
            ["HYDRODAEMON_SETTINGS"] = folder.Write("settings.json", $$"""{"keepBidDays": "{{settingsFile}}"}"""),
        };
        var casePath = folder.Write("plant.yaml", Synthetic.Plant);

        await using var daemon = new DaemonProcess(
            [casePath, "--data", folder["data"], "--keep-bid-days", option],
            environment
        );

        Assert.Equal(2, await daemon.WaitForExitCodeAsync());
        Assert.Contains($"--keep-bid-days must be a whole number from 1 to 100000, but is '{winner}'.", daemon.Log);
        Assert.False(Directory.Exists(folder["data"]));
    }

    [Theory]
    [InlineData("--threads", "0", "--threads must be a whole number")]
    [InlineData("--workers", "many", "--workers must be a whole number")]
    [InlineData("--log", "xml", "--log must be text or json")]
    [InlineData("--rabbitmq", "broker", "--rabbitmq is not of the form")]
    public async Task A_wrong_setting_is_refused_before_anything_is_stored(string option, string value, string error)
    {
        using var folder = new ScratchFolder();
        var casePath = folder.Write("plant.yaml", Synthetic.Plant);

        var run = await Project.RunAsync("run", casePath, "--data", folder["data"], option, value);

        Assert.Equal(2, run.Code);
        Assert.Contains(error, run.Errors);
        Assert.False(Directory.Exists(folder["data"]));
    }

    [Theory]
    [InlineData("""{"keepDay": 3}""", "unknown setting 'keepDay'. Did you mean 'keepDays'?")]
    [InlineData("{\n\"keepDays\" 3}", "settings.json:2: this is not one valid JSON object.")]
    public async Task A_wrong_settings_file_is_refused_with_the_cause(string json, string error)
    {
        using var folder = new ScratchFolder();

        var run = await Project.RunAsync(
            "run",
            folder["plant.yaml"],
            "--settings",
            folder.Write("settings.json", json)
        );

        Assert.Equal(2, run.Code);
        Assert.Contains(error, run.Errors);
    }
}

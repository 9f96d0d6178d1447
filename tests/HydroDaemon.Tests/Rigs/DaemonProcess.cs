using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;

namespace HydroDaemon.Tests.Rigs;

/// <summary>The real executable, running <c>hydrodaemon run</c> on a free loopback port.</summary>
internal sealed partial class DaemonProcess : IAsyncDisposable
{
    private readonly ChildProcess child;

    /// <summary>Launches a daemon, and does not wait for it.</summary>
    /// <param name="core">The only processor core that it may use.</param>
    public DaemonProcess(
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        int? core = null
    )
    {
        string[] command = ["dotnet", typeof(HydroDaemon.Commands.CommandLine).Assembly.Location, "run", .. arguments];
        if (core is not null)
        {
            command = ["taskset", "-c", $"{core}", .. command];
        }

        var start = new ProcessStartInfo(command[0], command[1..]);
        start.Environment["HYDRODAEMON_URLS"] = "http://127.0.0.1:0";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        child = new ChildProcess(start);
    }

    /// <summary>A client that has the daemon's address once it is serving.</summary>
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string Log => child.Output;

    /// <summary>The number of lines in its log.</summary>
    public int LogLineCount => child.Lines.Count;

    public int Id => child.Process.Id;

    /// <summary>The most resident memory that it has used, in bytes.</summary>
    public long PeakMemoryBytes
    {
        get
        {
            child.Process.Refresh();
            return child.Process.PeakWorkingSet64;
        }
    }

    /// <summary>Launches a daemon, and waits until it is ready.</summary>
    public static async Task<DaemonProcess> StartAsync(
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        var daemon = new DaemonProcess(arguments, environment);
        try
        {
            await daemon.WaitUntilReadyAsync();
            return daemon;
        }
        catch
        {
            await daemon.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits until it answers over HTTP, even if it lacks its database or broker.</summary>
    public async Task WaitUntilServingAsync()
    {
        await Wait.UntilAsync(() => ServingLine().IsMatch(Log) || child.Process.HasExited, () => Log);
        var serving = ServingLine().Match(Log);
        if (!serving.Success)
        {
            await child.WaitForExitCodeAsync();
            throw new InvalidOperationException($"The daemon ended:\n{Log}");
        }

        Http.BaseAddress ??= new Uri(serving.Groups["address"].Value);
    }

    /// <summary>Waits until it has its database and its broker.</summary>
    public async Task WaitUntilReadyAsync()
    {
        await WaitUntilServingAsync();
        await Wait.UntilAsync(IsReadyAsync, () => $"readiness:\n{Log}");
    }

    public async Task<bool> IsReadyAsync()
    {
        using var response = await Http.GetAsync("/health/ready");
        return response.IsSuccessStatusCode;
    }

    /// <summary>Waits until its log contains a text.</summary>
    public Task WaitForLogAsync(string text) =>
        Wait.UntilAsync(() => Log.Contains(text, StringComparison.Ordinal), () => $"'{text}' in:\n{Log}");

    /// <summary>Counts how often its log contains a text.</summary>
    public int CountLogged(string text) => Log.AsSpan().Count(text);

    public Task<HttpResponseMessage> PostMessageAsync(string type, string json) =>
        Http.PostAsync($"/api/messages/{type}", new StringContent(json, Encoding.UTF8, "application/json"));

    /// <summary>Returns a case's latest targets, once their sequence has reached a number.</summary>
    public Task<ReservoirTargets> WaitForTargetsAsync(string name, long sequence) =>
        WaitForTargetsAsync(name, targets => targets.Sequence >= sequence);

    /// <summary>Returns a case's latest targets, once they meet a condition.</summary>
    public Task<ReservoirTargets> WaitForTargetsAsync(string name, Func<ReservoirTargets, bool> wanted) =>
        Wait.ForAsync(() => FindTargetsAsync(name, wanted), () => $"a plan of {name}:\n{Log}");

    public async Task<List<Alert>> GetAlertsAsync(string name)
    {
        var json = await Http.GetStringAsync($"/api/cases/{name}/alerts");
        return WireJson.Read<List<Alert>>(json);
    }

    /// <param name="signal">The name that <c>kill</c> knows it by, such as TERM.</param>
    public async Task SendSignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {Id}"]);
        await kill.WaitForExitAsync();
    }

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SendSignalAsync("TERM");
        return await WaitForExitCodeAsync();
    }

    /// <summary>Waits until it has ended, and returns the exit code.</summary>
    public Task<int> WaitForExitCodeAsync() => child.WaitForExitCodeAsync();

    /// <summary>Ends it as <c>kill -9</c> does.</summary>
    public async ValueTask DisposeAsync()
    {
        await child.DisposeAsync();
        Http.Dispose();
    }

    // It matches the text log and the JSON log, in which the address is quoted.
    [GeneratedRegex(@"Serving .*? on \W*(?<address>https?://[0-9.]+:[0-9]+)")]
    private static partial Regex ServingLine();

    private async Task<ReservoirTargets?> FindTargetsAsync(string caseName, Func<ReservoirTargets, bool> wanted)
    {
        using var response = await Http.GetAsync($"/api/cases/{caseName}/targets");
        if (!response.IsSuccessStatusCode)
        {
            return null;
        }

        var targets = WireJson.Read<ReservoirTargets>(await response.Content.ReadAsStringAsync());
        return wanted(targets) ? targets : null;
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;

namespace HydroDaemon.Tests.Rigs;

/// <summary>The real executable, running on a free loopback port.</summary>
internal sealed partial class DaemonProcess : IAsyncDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];

    /// <param name="core">The one core that it may use.</param>
    public DaemonProcess(
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        int? core = null
    )
    {
        string[] command =
        [
            .. core is null ? [] : (string[])["taskset", "-c", $"{core}"],
            "dotnet",
            typeof(HydroDaemon.Commands.CommandLine).Assembly.Location,
            "run",
            .. arguments,
        ];
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true };
        start.Environment["HYDRODAEMON_URLS"] = "http://127.0.0.1:0";
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
    }

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string Log => string.Join('\n', lines);

    public int Lines => lines.Count;

    public int Id => process.Id;

    public long PeakMemory => Process.GetProcessById(process.Id).PeakWorkingSet64;

    public static async Task<DaemonProcess> Start(
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        var daemon = new DaemonProcess(arguments, environment);
        try
        {
            await daemon.Ready();
            return daemon;
        }
        catch
        {
            await daemon.DisposeAsync();
            throw;
        }
    }

    public async Task Serving()
    {
        await Wait.Until(
            () =>
                Address().IsMatch(Log)
                || (process.HasExited ? throw new InvalidOperationException($"The daemon ended:\n{Log}") : false),
            () => Log
        );
        Http.BaseAddress ??= new Uri(Address().Match(Log).Groups[1].Value);
    }

    public async Task Ready()
    {
        await Serving();
        await Wait.Until(IsReady, () => $"readiness:\n{Log}");
    }

    public async Task<bool> IsReady() => (await Http.GetAsync("/health/ready")).IsSuccessStatusCode;

    public Task Logged(string text) =>
        Wait.Until(() => Log.Contains(text, StringComparison.Ordinal), () => $"'{text}' in:\n{Log}");

    public Task<HttpResponseMessage> Post(string type, string json) =>
        Http.PostAsync($"/api/messages/{type}", new StringContent(json, Encoding.UTF8, "application/json"));

    /// <summary>The latest targets, once their sequence has reached a number.</summary>
    public Task<ReservoirTargets> Targets(string name, long sequence) =>
        Targets(name, targets => targets.Sequence >= sequence);

    public Task<ReservoirTargets> Targets(string name, Func<ReservoirTargets, bool> wanted) =>
        Wait.For(
            async () =>
            {
                using var answer = await Http.GetAsync($"/api/cases/{name}/targets");
                return
                    answer.IsSuccessStatusCode
                    && WireJson.Read<ReservoirTargets>(await answer.Content.ReadAsStringAsync()) is var targets
                    && wanted(targets)
                    ? targets
                    : null;
            },
            () => $"a plan of {name}:\n{Log}"
        );

    public async Task<List<Alert>> Alerts(string name) =>
        WireJson.Read<List<Alert>>(await Http.GetStringAsync($"/api/cases/{name}/alerts"));

    public async Task Signal(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
        await kill.WaitForExitAsync();
    }

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> Stop()
    {
        await Signal("TERM");
        return await Exit();
    }

    public async Task<int> Exit()
    {
        await Wait.Until(() => process.HasExited, () => $"the daemon to end:\n{Log}");
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    /// <summary>Ends it as <c>kill -9</c> does.</summary>
    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        Http.Dispose();
    }

    [GeneratedRegex(@"Serving .*? on \W*(https?://[0-9.]+:[0-9]+)")]
    private static partial Regex Address();
}

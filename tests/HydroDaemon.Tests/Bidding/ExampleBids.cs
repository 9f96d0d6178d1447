using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Bidding;

/// <summary>Runs <c>bid --out</c> on the examples in <c>config/</c>, once for each, and keeps what it writes.</summary>
public sealed class ExampleBids : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly ConcurrentDictionary<string, Lazy<Task<BidDocument>>> runs = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Returns the bid as the command printed it.</summary>
    /// <param name="example">"monthly", "weekly" or "daily".</param>
    internal Task<BidDocument> GetBidAsync(string example) =>
        runs.GetOrAdd(example, _ => new Lazy<Task<BidDocument>>(() => RunBidAsync(example))).Value;

    /// <summary>Returns the path of a document that the command wrote.</summary>
    internal async Task<string> GetPathAsync(string example, string fileName)
    {
        await GetBidAsync(example);
        return folder[$"{example}/{fileName}"];
    }

    private async Task<BidDocument> RunBidAsync(string example)
    {
        // A short horizon keeps the run quick.
        var text = await File.ReadAllTextAsync(Project.File($"config/bid-{example}.yaml"));
        var path = folder.Write($"{example}.yaml", Regex.Replace(text, @"stages: \d+", "stages: 6"));

        string[] arguments =
        [
            "bid",
            path,
            "--synthetic",
            "--at",
            "2025-10-20T12:00",
            "--out",
            folder[example],
            "--json",
        ];
        var (code, output, _) = await Project.RunAsync(arguments);

        Assert.Equal(0, code);
        return WireJson.Read<BidDocument>(output);
    }
}

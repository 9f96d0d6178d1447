using HydroDaemon.Commands;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Benchmarks;

/// <summary>How well the product does on real history, by its own commands.</summary>
internal static class HistoryBenchmarks
{
    private static readonly string Valais = Bench.CaseText("valais");
    private static readonly string Crisis = Bench
        .CaseText("valais-crisis")
        .Replace("lonza-eight", Path.GetFullPath(Bench.Shared("cases/lonza-eight")));

    private static readonly string Spilling = Gauge("weisse_luetschine_2200", "0.5")
        .Replace("max: 100", "max: 25")
        .Replace("maxMw: 120", "maxMw: 60");

    public static async Task Earnings()
    {
        (string Name, string Text, int From)[] cases =
        [
            ("valais", Valais, 2016),
            ("saltina", Bench.CaseText("saltina"), 2016),
            ("valais-crisis", Crisis, 2021),
            ("valais-reserve", Bench.CaseText("valais-reserve"), 2016),
            ("German prices, the Massa", Gauge("massa_2161", "0.22").Replace("price_ch", "price_de"), 2016),
            ("German prices, crisis", Crisis.Replace("price_ch", "price_de"), 2021),
            ("Austrian prices, crisis", Crisis.Replace("price_ch", "price_at"), 2021),
            ("The lake that spills", Spilling, 2016),
        ];
        foreach (var (name, text, from) in cases)
        {
            await Run(name, text, "backtest", "--from", $"{from}-05-01", "--to", $"{from + 4}-05-01");
        }
    }

    public static async Task Leads()
    {
        string[] options =
        [
            "--from",
            "2016-05-01",
            "--to",
            "2020-05-01",
            "--pairings",
            "6",
            "--strategy",
            "plan",
            "--strategy",
            "deterministic",
        ];
        await Run("The lake that spills", Spilling, "backtest", options);
        await Run("valais-reserve", Bench.CaseText("valais-reserve"), "backtest", options);
    }

    public static async Task Scores()
    {
        await Run("Swiss price", Crisis, "scenarios", "--at", "2026-01-01");
        await Run("Austrian price", Crisis.Replace("price_ch", "price_at"), "scenarios", "--at", "2026-01-01");
        await Run("German price and wind", Bench.OnGermanHistory("wind-caes"), "scenarios", "--at", "2021-01-01");
        await Run("Lonza", Valais, "scenarios", "--at", "2021-01-01");
        await Run("Saltina", Bench.CaseText("saltina"), "scenarios", "--at", "2021-01-01");
    }

    private static string Gauge(string column, string scale) =>
        Valais.Replace("lonza_2269", column).Replace("scale: 0.66", $"scale: {scale}");

    private static async Task Run(string name, string text, string command, params string[] options)
    {
        using var folder = new ScratchFolder();
        Console.WriteLine($"-- {name}");
        await CommandLine.RunAsync([command, folder.Write("case.yaml", text), .. options], Console.Out, Console.Error);
    }
}

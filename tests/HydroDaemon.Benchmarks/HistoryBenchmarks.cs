using HydroDaemon.Commands;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Benchmarks;

/// <summary>Shows how well the product does on real history, by running its own commands.</summary>
internal static class HistoryBenchmarks
{
    private const int BacktestYears = 4;
    private const int FirstCalmYear = 2016;
    private const int FirstCrisisYear = 2021;

    private static readonly string Valais = BenchmarkCases.ReadSharedText("valais");
    private static readonly string ValaisWithReserve = BenchmarkCases.ReadSharedText("valais-reserve");
    private static readonly string Saltina = BenchmarkCases.ReadSharedText("saltina");

    private static readonly string Crisis = BenchmarkCases
        .ReadSharedText("valais-crisis")
        .Replace("lonza-eight", BenchmarkCases.GetSharedPath("cases/lonza-eight"));

    private static readonly string SpillingLake = MoveValaisToRiver("weisse_luetschine_2200", scale: 0.5)
        .Replace("max: 100", "max: 25")
        .Replace("maxMw: 120", "maxMw: 60");

    /// <summary>Compares what the strategies earn.</summary>
    public static async Task RunEarningsAsync()
    {
        var massa = MoveValaisToRiver("massa_2161", scale: 0.22);
        await BacktestAsync("valais", Valais, FirstCalmYear);
        await BacktestAsync("saltina", Saltina, FirstCalmYear);
        await BacktestAsync("valais-crisis", Crisis, FirstCrisisYear);
        await BacktestAsync("valais-reserve", ValaisWithReserve, FirstCalmYear);
        await BacktestAsync("German prices, the Massa", MoveToMarket(massa, "de"), FirstCalmYear);
        await BacktestAsync("German prices, crisis", MoveToMarket(Crisis, "de"), FirstCrisisYear);
        await BacktestAsync("Austrian prices, crisis", MoveToMarket(Crisis, "at"), FirstCrisisYear);
        await BacktestAsync("The lake that spills", SpillingLake, FirstCalmYear);
    }

    /// <summary>Compares the strategies on two pumped storages, year by year, with weekly and with daily plans.</summary>
    public static async Task RunPumpedStorageAsync()
    {
        foreach (var name in (string[])["pumped-daily", "pumped-weekly"])
        {
            var text = BenchmarkCases.ReadSharedText(name);
            foreach (var year in Enumerable.Range(start: 2023, count: 3))
            {
                string[] options = ["--from", $"{year}-01-01", "--to", $"{year + 1}-01-01", "--strategy", "plan"];
                await RunCommandAsync($"{name}, {year}", text, "backtest", [.. options, "--strategy", "rule-curve"]);
                await RunCommandAsync($"{name}, {year}, daily", text, "backtest", [.. options, "--replan", "daily"]);
            }
        }
    }

    /// <summary>Measures the lead of the stochastic plan over the deterministic one, on several pairings of years.</summary>
    public static async Task RunLeadsAsync()
    {
        string[] options = ["--pairings", "6", "--strategy", "plan", "--strategy", "deterministic"];
        await BacktestAsync("The lake that spills", SpillingLake, FirstCalmYear, options);
        await BacktestAsync("valais-reserve", ValaisWithReserve, FirstCalmYear, options);
    }

    /// <summary>Scores the forecasts of each series.</summary>
    public static async Task RunScoresAsync()
    {
        var windAndStorage = BenchmarkCases.ReadExampleOnGermanHistory("wind-caes");
        await RunCommandAsync("Swiss price", Crisis, "scenarios", "--at", "2026-01-01");
        await RunCommandAsync("Austrian price", MoveToMarket(Crisis, "at"), "scenarios", "--at", "2026-01-01");
        await RunCommandAsync("German price and wind", windAndStorage, "scenarios", "--at", "2021-01-01");
        await RunCommandAsync("Lonza", Valais, "scenarios", "--at", "2021-01-01");
        await RunCommandAsync("Saltina", Saltina, "scenarios", "--at", "2021-01-01");
    }

    private static string MoveValaisToRiver(string gauge, double scale) =>
        Valais.Replace("lonza_2269", gauge).Replace("scale: 0.66", $"scale: {scale}");

    private static string MoveToMarket(string text, string country) => text.Replace("price_ch", $"price_{country}");

    private static Task BacktestAsync(string title, string text, int firstYear, params string[] options)
    {
        string[] span = ["--from", $"{firstYear}-05-01", "--to", $"{firstYear + BacktestYears}-05-01"];
        return RunCommandAsync(title, text, "backtest", [.. span, .. options]);
    }

    private static async Task RunCommandAsync(string title, string text, string command, params string[] options)
    {
        using var folder = new ScratchFolder();
        var casePath = folder.Write("case.yaml", text);
        Console.WriteLine($"-- {title}");
        await CommandLine.RunAsync([command, casePath, .. options], Console.Out, Console.Error);
    }
}

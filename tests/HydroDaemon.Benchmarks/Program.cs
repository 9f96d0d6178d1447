// Runs the benchmarks that are named as arguments, or all of them. docs/performance.md has their results.

using HydroDaemon.Benchmarks;

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["earnings"] = HistoryBenchmarks.RunEarningsAsync,
    ["pumped"] = HistoryBenchmarks.RunPumpedStorageAsync,
    ["leads"] = HistoryBenchmarks.RunLeadsAsync,
    ["scores"] = HistoryBenchmarks.RunScoresAsync,
    ["solvers"] = () => Task.Run(DynamicProgramBenchmarks.CompareWithExtensive),
    ["accuracy"] = () => Task.Run(DynamicProgramBenchmarks.MeasureAccuracy),
    ["brazil"] = () => Task.Run(BendersBenchmarks.RunBrazil),
    ["cascade"] = () => Task.Run(CascadeBenchmarks.RunEnergyOnly),
    ["cascade-reserve"] = () => Task.Run(CascadeBenchmarks.RunWithReserve),
    ["cascade-scaling"] = () => Task.Run(CascadeBenchmarks.RunScaling),
    ["large-systems"] = () => Task.Run(BendersBenchmarks.RunLargeSystems),
    ["descent"] = () => Task.Run(DescentBenchmark.Run),
    ["lagrange"] = () => Task.Run(LagrangeBenchmark.Run),
    ["epe"] = () => Task.Run(EpeBenchmarks.RunYear),
    ["shared-cuts"] = () => Task.Run(EpeBenchmarks.RunSharedCuts),
    ["value"] = () => Task.Run(ValueBenchmark.Run),
    ["replan"] = ReplanBenchmark.RunAsync,
    ["backtest"] = () => Task.Run(BacktestBenchmark.Run),
    ["hourly"] = () => Task.Run(HourlyPathsBenchmark.Run),
    ["import"] = () => Task.Run(ImportBenchmark.Run),
    ["memory"] = DaemonMemoryBenchmark.RunAsync,
    ["ingest"] = IngestBenchmark.RunAsync,
    ["scale"] = ScaleBenchmark.RunAsync,
    ["ten-years"] = TenYearsBenchmark.RunAsync,
    ["minutes"] = MinuteDataBenchmark.RunAsync,
};

if (!args.All(benchmarks.ContainsKey) || !BenchmarkCases.HasSharedData)
{
    var knownNames = string.Join(", ", benchmarks.Keys);
    Console.Error.WriteLine($"Set HYDRODAEMON_SHARED to the folder of shared data, and name any of: {knownNames}.");
    return 2;
}

var chosenNames = args.Length > 0 ? args : [.. benchmarks.Keys];
foreach (var name in chosenNames)
{
    Console.WriteLine($"== {name} ({Environment.ProcessorCount} cores)");
    await benchmarks[name]();
}

return 0;

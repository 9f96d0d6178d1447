using HydroDaemon.Benchmarks;

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["earnings"] = HistoryBenchmarks.Earnings,
    ["leads"] = HistoryBenchmarks.Leads,
    ["scores"] = HistoryBenchmarks.Scores,
    ["solvers"] = () => Task.Run(SolverBenchmarks.DynamicAgainstExtensive),
    ["accuracy"] = () => Task.Run(SolverBenchmarks.Accuracy),
    ["brazil"] = () => Task.Run(BendersBenchmarks.Brazil),
    ["cascade"] = () => Task.Run(BendersBenchmarks.Cascade),
    ["cascade-reserve"] = () => Task.Run(BendersBenchmarks.CascadeWithReserve),
    ["cascade-scaling"] = () => Task.Run(BendersBenchmarks.Scaling),
    ["large-systems"] = () => Task.Run(BendersBenchmarks.LargeSystems),
    ["descent"] = () => Task.Run(ThermalBenchmarks.Descent),
    ["lagrange"] = () => Task.Run(ThermalBenchmarks.Lagrange),
    ["epe"] = () => Task.Run(ThermalBenchmarks.Epe),
    ["shared-cuts"] = () => Task.Run(ThermalBenchmarks.SharedCuts),
    ["value"] = () => Task.Run(ValueBenchmark.Run),
    ["replan"] = () => Task.Run(ReplanBenchmark.Run),
    ["backtest"] = () => Task.Run(BacktestBenchmark.Run),
    ["hourly"] = () => Task.Run(HourlyPathsBenchmark.Run),
    ["import"] = () => Task.Run(ImportBenchmark.Run),
    ["memory"] = DaemonMemoryBenchmark.Run,
    ["ingest"] = IngestBenchmark.Run,
    ["scale"] = ScaleBenchmark.Run,
    ["ten-years"] = () => Task.Run(TenYearsBenchmark.Run),
};
if (args.Except(benchmarks.Keys).Any() || !Directory.Exists(Bench.Shared("")))
{
    Console.Error.WriteLine(
        $"Set HYDRODAEMON_SHARED to the folder of shared data, and name any of: {string.Join(", ", benchmarks.Keys)}."
    );
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"== {name} ({Environment.ProcessorCount} cores)");
    await benchmarks[name]();
}

return 0;

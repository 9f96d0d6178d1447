using System.Globalization;
using HydroDaemon.Demo;
using HydroDaemon.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Sites;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Tests;

/// <summary>A small live case on the demo's synthetic series, which run from 2021 to the end of 2025.</summary>
internal static class Synthetic
{
    public const string Plant = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: month, stages: 14}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 50, inflow: river, endValue: 150000}
        turbines:
          unit: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
        zones:
          market: {price: spot}
        scenarios: {paths: 400, priceStates: 3, inflowStates: 2}
        series:
          spot: {kind: price, unit: EUR/MWh}
          river: {kind: inflow, unit: m3/s}
          wind: {kind: wind, unit: MW}

        """;

    public const string Reserve = """
        reserves:
          secondary: {turbines: [unit], period: month, gateClosure: P7D, price: 45, minMw: 10, stepMw: 1}

        """;

    /// <summary>Two lakes above a basin, with travel time and shared reserve.</summary>
    public const string Valley = """
        name: valley
        horizon: {timeZone: Europe/Zurich, step: month, stages: 10}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 50, inflow: river, spillTo: basin, levelCurve: [{m: 2200, content: 0}, {m: 2300, content: 100}]}
          side: {unit: hm3, max: 30, initial: 20, inflow: {series: river, scale: 0.3}, spillTo: basin}
          basin: {unit: hm3, max: 2, initial: 1, minOutflow: 0.5}
        turbines:
          unit: {from: lake, to: basin, maxMw: 120, minMw: 24, kwhPerM3: 2, travelHours: 5.5}
          small: {from: side, to: basin, maxMw: 40, minMw: 5, kwhPerM3: 1.5, efficiencyCurve: [{mw: 30, efficiency: 1}, {mw: 40, efficiency: 0.96}]}
          low: {from: basin, maxMw: 40, kwhPerM3: 0.5}
        zones:
          market: {price: spot}
        reserves:
          up: {direction: up, turbines: [unit, small], period: month, gateClosure: P7D, price: 25, minMw: 10, maxMw: 60, stepMw: 5}
        scenarios: {paths: 400, priceStates: 2, inflowStates: 2}
        series:
          spot: {kind: price, unit: EUR/MWh}
          river: {kind: inflow, unit: m3/s}
          wind: {kind: wind, unit: MW}

        """;

    public static readonly string ReserveDearInNovember = Reserve.Replace(
        "45",
        "{default: 0, ranges: [{from: 11-01, to: 11-30, value: 300}]}"
    );

    public static readonly DateTimeZone Zurich = DateTimeZoneProviders.Tzdb["Europe/Zurich"];

    public static readonly Dictionary<string, TimeSeries> Series = SyntheticValley.Generate(
        new LocalDate(2021, 1, 1),
        new LocalDate(2026, 1, 1),
        Zurich,
        7
    );

    /// <summary>A local time, such as 2025-03-30T02:30 or 2025-03-30.</summary>
    public static Instant At(string local) =>
        Zurich.AtLeniently(LocalDateTime.FromDateTime(DateTime.Parse(local, CultureInfo.InvariantCulture))).ToInstant();

    public static Interval Between(string start, string end) => new(At(start), At(end));

    public static CaseFile File(string text)
    {
        var planningCase = Case.Parse(text, "plant.yaml");
        return new CaseFile(
            "plant.yaml",
            text,
            planningCase,
            Series.Where(series => planningCase.Live.FindSeries(series.Key) is not null).ToDictionary()
        );
    }

    public static PlanningInputs Known(CaseFile file, string at) => Site.Of(file).KnownAt(file.Case, At(at)).Known;

    public static Plan Plan(
        string text,
        string at,
        Func<PlanningInputs, PlanningInputs>? change = null,
        SolveOptions? options = null
    )
    {
        var file = File(text);
        return Planner.Solve(file.Case, (change ?? (inputs => inputs))(Known(file, at)), options ?? new SolveOptions());
    }

    /// <summary>Writes a case with 400 days of each series as CSV files beside it, and returns its path.</summary>
    public static string Write(ScratchFolder folder, string text, string name = "plant.yaml")
    {
        foreach (var (series, values) in Series)
        {
            var rows = values
                .EndingAfter(At("2024-11-27"))
                .Samples.ToArray()
                .Select(sample => $"{sample.Time.Start},{sample.Value}\n");
            if (!System.IO.File.Exists(folder[$"{series}.csv"]))
            {
                folder.Write($"{series}.csv", "time,value\n" + string.Concat(rows));
            }

            text = text.Replace($"  {series}: {{kind", $"  {series}: {{file: {series}.csv, kind");
        }

        return folder.Write(name, text);
    }
}

using System.Globalization;
using HydroDaemon.Demo;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Tests;

/// <summary>Holds small live cases on the demo's synthetic series, which run from 2021 to the end of 2025.</summary>
internal static class Synthetic
{
    /// <summary>One lake and one turbine. A hm³ yields 2,000 MWh, so the water left is worth 75 a MWh.</summary>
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

    /// <summary>
    /// A symmetric monthly product to append to <see cref="Plant"/>, whose turbine can hold (120 − 24) / 2 = 48 MW.
    /// </summary>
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

    /// <summary>The same product at prices that make all 48 MW pay in November, and none in other months.</summary>
    public static readonly string ReserveDearInNovember = Reserve.ReplaceOnce(
        "price: 45",
        "price: {default: 0, ranges: [{from: 11-01, to: 11-30, value: 300}]}"
    );

    public static readonly DateTimeZone Zurich = DateTimeZoneProviders.Tzdb["Europe/Zurich"];

    /// <summary>The histories <c>spot</c> and <c>wind</c> by the hour, and <c>river</c> by the day.</summary>
    public static readonly Dictionary<string, TimeSeries> Series = SyntheticValley.Generate(
        new LocalDate(2021, 1, 1),
        new LocalDate(2026, 1, 1),
        Zurich,
        seed: 7
    );

    /// <summary>Reads a local time in Zurich, such as 2025-03-30T02:30 or 2025-03-30.</summary>
    public static Instant At(string local)
    {
        var dateTime = LocalDateTime.FromDateTime(DateTime.Parse(local, CultureInfo.InvariantCulture));
        return Zurich.AtLeniently(dateTime).ToInstant();
    }

    public static Interval Between(string start, string end) => new(At(start), At(end));

    /// <summary>Reads a case, and gives it the histories of those synthetic series that it defines.</summary>
    public static CaseFile File(string text)
    {
        var planningCase = Case.Parse(text, "plant.yaml");
        var histories = Series.Where(series => planningCase.Live.FindSeries(series.Key) is not null).ToDictionary();
        return new CaseFile("plant.yaml", text, planningCase, histories);
    }

    /// <summary>The planning inputs at a local time: as much of the histories as had been published by then.</summary>
    public static PlanningInputs Known(CaseFile file, string at) =>
        JournalProjection.FromCaseFile(file).GetInputsAt(file.Case, At(at)).Inputs;

    /// <summary>Plans a case at a local time.</summary>
    /// <param name="change">Adds to the planning inputs what no history holds, such as levels or awards.</param>
    public static Plan Plan(
        string text,
        string at,
        Func<PlanningInputs, PlanningInputs>? change = null,
        SolveOptions? options = null
    )
    {
        var file = File(text);
        var inputs = Known(file, at);
        if (change is not null)
        {
            inputs = change(inputs);
        }

        return Planner.Solve(file.Case, inputs, options ?? new SolveOptions());
    }

    /// <summary>Writes a case with 400 days of each series as CSV files beside it, and returns its path.</summary>
    public static string Write(ScratchFolder folder, string text, string name = "plant.yaml")
    {
        foreach (var (series, history) in Series)
        {
            var csvName = $"{series}.csv";
            if (!System.IO.File.Exists(folder[csvName]))
            {
                folder.Write(csvName, ToCsv(history.EndingAfter(At("2024-11-27"))));
            }

            // A case need not define all three series, so this may match nothing.
            text = text.Replace($"  {series}: {{kind", $"  {series}: {{file: {csvName}, kind");
        }

        return folder.Write(name, text);
    }

    private static string ToCsv(TimeSeries series)
    {
        var rows = series.Samples.ToArray().Select(sample => $"{sample.Time.Start},{sample.Value}\n");
        return "time,value\n" + string.Concat(rows);
    }
}

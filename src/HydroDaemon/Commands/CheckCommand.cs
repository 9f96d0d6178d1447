using System.CommandLine;
using HydroDaemon.Commands.Options;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Commands;

internal static class CheckCommand
{
    // Beyond the largest reservoirs, and a fall of 4,000 m.
    public const double MostHm3 = 250_000;
    public const double MostKwhPerM3 = 10;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Validates a case and reports on its data. Example: check config/demo.yaml")
        {
            CommonOptions.CasePath,
            CommonOptions.AsJson,
        };
        command.SetAction(parsed =>
        {
            var report = Check(
                CaseFile.Load(parsed.GetRequiredValue(CommonOptions.CasePath)),
                SystemClock.Instance.GetCurrentInstant()
            );
            if (parsed.GetValue(CommonOptions.AsJson))
            {
                terminal.PrintJson(report);
            }
            else
            {
                Print(report, terminal);
            }
        });
        return command;
    }

    private static Report Check(CaseFile file, Instant now)
    {
        var (planningCase, warnings) = (file.Case, new List<string>());
        var (live, given) = (planningCase.Horizon as LiveHorizon, planningCase.Horizon as ExplicitHorizon);
        var problem = given is null ? null : Problem.FromExplicitCase(planningCase, given);
        var method = problem is null ? null : SolverChoice.Choose(problem, "auto").Solver.Name;
        var series = (live?.Series ?? [])
            .Select(one => Describe(one, file.Histories.GetValueOrDefault(one.Name, TimeSeries.Empty), now, warnings))
            .ToList();
        warnings.AddRange(Oddities(planningCase.Portfolio));
        var scenarios = problem?.Graph.ScenarioCount is { } count && double.IsFinite(count) ? count : (double?)null;
        return new Report(
            planningCase.Name,
            live is null ? "explicit" : "live",
            live?.StageCount ?? given!.StageHours.Count,
            scenarios,
            method,
            series,
            warnings
        );
    }

    private static IEnumerable<string> Oddities(Portfolio portfolio) =>
        from lake in portfolio.Reservoirs.Zip(portfolio.ComputeEnergyEquivalents())
        where lake.First.Unit.Name == "hm3"
        from text in (string?[])
            [
                lake.First.MaxLevel.MaxValue > MostHm3
                    ? "holds more than any reservoir on earth. A hm3 is a million m³."
                    : null,
                lake.Second > 1000 * MostKwhPerM3
                    ? $"yields {lake.Second / 1000:0.#} kWh from a m³. kwhPerM3 is about the head in m, over 420."
                    : null,
            ]
        where text is not null
        select $"'{lake.First.Name}' {text}";

    private static SeriesReport Describe(
        SeriesDefinition series,
        TimeSeries history,
        Instant now,
        List<string> warnings
    )
    {
        var samples = history.Samples.ToArray();
        if (samples.Length == 0)
        {
            warnings.Add($"'{series.Name}' has no history, so its values must come as messages.");
            return new SeriesReport(series.Name, series.Unit, 0, null, null, null, null, null, null);
        }

        var (mean, coverage) = history.AverageOver(new Interval(history.Start, history.End));
        (bool Applies, string Text)[] findings =
        [
            (
                now - history.End > series.StaleAfter,
                $"ends at {history.End:g}. Without newer values, a plan for now follows its seasons."
            ),
            (
                history.End - history.Start < Duration.FromDays(365),
                "covers less than a year, too little for a seasonal pattern."
            ),
            (coverage < 0.95, $"has gaps over {1 - coverage:P0} of its time."),
            (!series.IsPrice && samples.Any(sample => sample.Value < 0), "has negative values."),
        ];
        warnings.AddRange(
            findings.Where(finding => finding.Applies).Select(finding => $"'{series.Name}' {finding.Text}")
        );
        return new SeriesReport(
            series.Name,
            series.Unit,
            samples.Length,
            history.Start,
            history.End,
            coverage,
            samples.Min(sample => sample.Value),
            WireJson.RoundToTenDigits(mean),
            samples.Max(sample => sample.Value)
        );
    }

    private static void Print(Report report, Terminal terminal)
    {
        terminal.Print(
            $"'{report.Case}' is a valid {report.Kind} case of {report.Stages} stages"
                + (report.Scenarios is { } count and < 1e15 ? $" and {count:N0} scenarios" : "")
                + (report.Method is null ? "." : $", for {report.Method}.")
        );
        if (report.Series.Count > 0)
        {
            terminal.Print();
            terminal.PrintTable(
                ["Series", "Unit", "From", "Until", "Values", "Covered", "Min", "Mean", "Max"],
                report.Series.Select(
                    string[] (s) =>
                        [
                            s.Name,
                            s.Unit,
                            $"{s.From:g}",
                            $"{s.Until:g}",
                            $"{s.Count:N0}",
                            $"{s.Coverage:P1}",
                            $"{s.Min:N2}",
                            $"{s.Mean:N2}",
                            $"{s.Max:N2}",
                        ]
                ),
                textColumns: 4
            );
        }

        report.Warnings.ForEach(warning => terminal.Print($"Warning: {warning}"));
    }

    private sealed record Report(
        string Case,
        string Kind,
        int Stages,
        double? Scenarios,
        string? Method,
        List<SeriesReport> Series,
        List<string> Warnings
    );

    private sealed record SeriesReport(
        string Name,
        string Unit,
        int Count,
        Instant? From,
        Instant? Until,
        double? Coverage,
        double? Min,
        double? Mean,
        double? Max
    );
}

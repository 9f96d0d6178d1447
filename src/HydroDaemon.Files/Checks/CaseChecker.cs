using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Files.Checks;

/// <summary>Describes a valid case, and warns of what is allowed but would give a poor plan.</summary>
internal static class CaseChecker
{
    // Nearly every measured series has a few gaps, which deserve no warning.
    private const double MinCoverage = 0.95;

    // An energy equivalent of 1,000 MWh per hm³ is 1 kWh per m³.
    private const double MwhPerHm3AtOneKwhPerM3 = 1000;

    private static readonly Duration MinSeasonalHistory = Duration.FromDays(365);

    /// <param name="now">The time against which the age of the histories is judged.</param>
    public static CheckReport Check(CaseFile file, Instant now)
    {
        if (file.Case.Horizon is ExplicitHorizon horizon)
        {
            return CheckExplicitCase(file.Case, horizon);
        }

        return CheckLiveCase(file, now);
    }

    private static CheckReport CheckExplicitCase(Case planningCase, ExplicitHorizon horizon)
    {
        var problem = Problem.FromExplicitCase(planningCase, horizon);
        var scenarioCount = problem.Graph.ScenarioCount;
        return new CheckReport(
            planningCase.Name,
            Kind: "explicit",
            Stages: horizon.StageHours.Count,
            Scenarios: double.IsFinite(scenarioCount) ? scenarioCount : null,
            Method: SolverChoice.Choose(problem, "auto").Solver.Name,
            Series: [],
            Warnings: [.. ListReservoirWarnings(planningCase.Portfolio)]
        );
    }

    private static CheckReport CheckLiveCase(CaseFile file, Instant now)
    {
        var summaries = new List<HistorySummary>();
        var warnings = new List<string>();
        foreach (var series in file.Case.Live.Series)
        {
            var history = file.Histories.GetValueOrDefault(series.Name, TimeSeries.Empty);
            var summary = HistorySummary.Create(series, history);
            summaries.Add(summary);
            warnings.AddRange(ListHistoryWarnings(series, summary, now));
        }

        warnings.AddRange(ListReservoirWarnings(file.Case.Portfolio));
        warnings.AddRange(IdlePenalties.ListWarnings(file.Case.Portfolio));
        return new CheckReport(
            file.Case.Name,
            Kind: "live",
            Stages: file.Case.Live.StageCount,
            Scenarios: null,
            Method: null,
            summaries,
            warnings
        );
    }

    private static IEnumerable<string> ListHistoryWarnings(SeriesDefinition series, HistorySummary history, Instant now)
    {
        if (history.Count == 0)
        {
            yield return $"'{series.Name}' has no history, so its values must come as messages.";
            yield break;
        }

        if (now - history.Until > series.StaleAfter)
        {
            yield return $"'{series.Name}' ends at {history.Until:g}. "
                + "Without newer values, a plan for now follows its seasons.";
        }

        if (history.Until - history.From < MinSeasonalHistory)
        {
            yield return $"'{series.Name}' covers less than a year, too little for a seasonal pattern.";
        }

        if (history.Coverage < MinCoverage)
        {
            yield return $"'{series.Name}' has gaps over {1 - history.Coverage:P0} of its time.";
        }

        if (!series.IsPrice && history.Min < 0)
        {
            yield return $"'{series.Name}' has negative values.";
        }
    }

    private static IEnumerable<string> ListReservoirWarnings(Portfolio portfolio)
    {
        var energyEquivalents = portfolio.ComputeEnergyEquivalents();
        foreach (var (index, reservoir) in portfolio.Reservoirs.Index())
        {
            if (reservoir.Unit.Name != "hm3")
            {
                continue;
            }

            if (reservoir.MaxLevel.MaxValue > PhysicalLimits.MaxContentHm3)
            {
                yield return $"'{reservoir.Name}' holds more than any reservoir on earth. A hm3 is a million m³.";
            }

            var kwhPerM3 = energyEquivalents[index] / MwhPerHm3AtOneKwhPerM3;
            if (kwhPerM3 > PhysicalLimits.MaxKwhPerM3)
            {
                yield return $"'{reservoir.Name}' yields {kwhPerM3:0.#} kWh from a m³. "
                    + "kwhPerM3 is about the head in m, over 420.";
            }
        }
    }
}

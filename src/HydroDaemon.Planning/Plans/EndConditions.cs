using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Plans.Resolutions;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Extensive;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// Gives an end value to each lake that has no end condition. Without one, the plan would empty the lake only because
/// the horizon ends.
/// </summary>
internal static class EndConditions
{
    /// <summary>
    /// Values the water left in such lakes at what it would be worth in that season if normal years went on for ever,
    /// and adds a note with the figure for each.
    /// </summary>
    /// <param name="yearAfter">
    /// Builds the year of expected values that follows the horizon. It is called only if a lake needs it.
    /// </param>
    /// <param name="highestKnownPrice">A price per MWh that no end value may exceed.</param>
    public static Portfolio AddMissingEndValues(
        Portfolio portfolio,
        Func<ScenarioGraph> yearAfter,
        Func<double> highestKnownPrice,
        List<string> notes
    )
    {
        if (!portfolio.Reservoirs.Any(LacksEndCondition))
        {
            return portfolio;
        }

        var normalYear = CreateNormalYear(portfolio, yearAfter());
        var waterValues = CyclicYear.ComputeWaterValues(normalYear);
        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        var maxPriceOfYear = Penalties.MaxPricePerMwh(normalYear.Portfolio, normalYear.Graph, mwhPerUnit);
        var maxPricePerMwh = Math.Min(maxPriceOfYear, highestKnownPrice());

        var reservoirs = portfolio.Reservoirs.ToArray();
        foreach (var (r, reservoir) in portfolio.Reservoirs.Index())
        {
            if (!LacksEndCondition(reservoir))
            {
                continue;
            }

            // Where a normal year violates a limit, the water value holds a penalty, which no market would pay.
            var endValue = waterValues[r] > 0 ? Math.Min(waterValues[r], maxPricePerMwh * mwhPerUnit[r]) : 0;
            reservoirs[r] = reservoir with { EndValue = endValue };
            notes.Add(
                $"'{reservoir.Name}' has no end condition, so water left counts {endValue:0.##} per "
                    + $"{reservoir.Unit.Name}: its value then in a normal year."
            );
        }

        return portfolio with
        {
            Reservoirs = reservoirs,
        };
    }

    /// <summary>The highest price that the market has had, or infinity where that says nothing of the water's value.</summary>
    /// <remarks>
    /// The normal year lays a weekly shape on monthly means, which can lift its peaks a little above any real price.
    /// The past is no bound where a forecast or a forward looks beyond it, or where water earns more than one price.
    /// </remarks>
    public static double FindHighestKnownPrice(Case planningCase, PlanningInputs inputs)
    {
        if (planningCase.Portfolio is not { Pumps: [], Zones: [{ IsOpenMarket: true, Price: SeriesParameter price }] })
        {
            return double.PositiveInfinity;
        }

        var known = inputs.Series.GetValueOrDefault(price.Series, KnownSeries.Empty);
        if (known.Measured.IsEmpty || !known.Forecast.IsEmpty || known.Forwards.Count > 0)
        {
            return double.PositiveInfinity;
        }

        var highest = 0.0;
        foreach (var sample in known.Measured.Samples)
        {
            highest = Math.Max(highest, price.Scale * sample.Value);
        }

        return highest * planningCase.Live.ExchangeRateOf(planningCase.Live.FindSeries(price.Series)!);
    }

    /// <summary>Builds the year of expected values that starts at an instant, month by month.</summary>
    public static ScenarioGraph BuildNormalYear(Case planningCase, LiveScenarioBuilder builder, Instant start)
    {
        var year = Timetable.CreateMonthlyYear(start, planningCase.Live.TimeZone);
        var resolution = new ResolutionChooser(planningCase, builder.CaseModels, year).ChooseCoarsest();
        return builder.BuildGraph(year, GraphShape.Expected, resolution);
    }

    private static bool LacksEndCondition(Reservoir reservoir) =>
        reservoir is { IsIntake: false, EndMin: null, EndMax: null, EndValue: null };

    /// <summary>The problem of one year without end conditions, unit commitment, reserve offers or risk.</summary>
    private static Problem CreateNormalYear(Portfolio portfolio, ScenarioGraph year)
    {
        double[] initialLevels = [.. portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        var openEnded = portfolio.WithBoundaryConditions(initialLevels, endValues: null);

        // In a month of unordered hours, a machine is on for just as many of them as it needs.
        var uncommitted = openEnded with
        {
            Turbines = [.. openEnded.Turbines.Select(turbine => turbine with { Commitment = null })],
            Pumps = [.. openEnded.Pumps.Select(pump => pump with { Commitment = null })],
            Generators = [.. openEnded.Generators.Select(generator => generator with { Commitment = null })],
        };
        var riskNeutral = new RiskMeasure(Alpha: 1, Weight: 0, RiskKind.Nested);
        var problem = new Problem(uncommitted, year, riskNeutral, Offers: []) { IsLive = true };
        return problem.WithSoftLimits();
    }
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>Estimates a <see cref="PriceResponse"/> for each midnight of the near term whose day has an unknown price.</summary>
/// <remarks>
/// Each node n of the day has a mean price p(n), and gives the water at the mean levels a value w(n). The response is
/// the slope of the regression of w on p, Cov(p, w) / Var(p), over the simulated paths.
/// </remarks>
internal sealed class PriceResponseFigures(LiveProblem live, Problem problem, IPolicy policy, PlanFigures figures)
{
    // A price that varies by less than this share of its size is known.
    private const double MinRelativeSpread = 1e-6;

    // What a turbine's water is worth follows the price, and so moves by about as much at most. A response of more than
    // this multiple comes from the penalty of a limit, and is left out.
    private const double MaxResponsePerMwh = 2;

    private readonly Portfolio portfolio = problem.Portfolio;

    public List<PriceResponse> CreateResponses()
    {
        var marketPrice = portfolio.Zones.Select(zone => zone.Price).OfType<SeriesParameter>().FirstOrDefault();
        if (marketPrice is null || portfolio.Lakes.Count == 0)
        {
            return [];
        }

        var series = live.Case.Live.FindSeries(marketPrice.Series)!;
        var wholeDays = Enumerable.Range(0, problem.Stages.Count).Where(IsWholeNearTermDay);
        return [.. wholeDays.Select(stage => EstimateResponse(stage, series)).OfType<PriceResponse>()];
    }

    private bool IsWholeNearTermDay(int stage)
    {
        var time = problem.Stages[stage].Time!.Value;
        var isLast = stage == problem.Stages.Count - 1;
        return problem.Stages[stage].EndsNearTermDay
            && !isLast
            && time == CalendarStep.Day.PeriodContaining(time.Start, live.Case.Live.TimeZone);
    }

    private PriceResponse? EstimateResponse(int stage, SeriesDefinition series)
    {
        var day = problem.Stages[stage];
        var exchangeRate = live.Case.Live.ExchangeRateOf(series);
        double[] priceByNode = [.. day.Nodes.Select(node => day.AverageOverHours(node[series.Name]) / exchangeRate)];
        var price = figures.Simulation.DistributionOf(path => priceByNode[path.Nodes[stage]]);
        if (price.StandardDeviation <= MinRelativeSpread * Math.Abs(price.Mean) || figures.IsCappedAfter(stage))
        {
            return null;
        }

        var meanLevels = figures.Simulation.MeanLevelsAfter(stage);
        var slopeChanges = new double[portfolio.Reservoirs.Count];
        foreach (var paths in figures.Simulation.Paths.GroupBy(path => path.Nodes[stage]))
        {
            if (policy.WaterValuesOn(paths.First(), stage, meanLevels) is not { } waterValues)
            {
                return null;
            }

            var probability = paths.Sum(path => path.Probability);
            var deviation = priceByNode[paths.Key] - price.Mean;
            Vectors.AddScaled(
                slopeChanges,
                probability * deviation / Math.Pow(price.StandardDeviation, 2),
                waterValues
            );
        }

        if (
            portfolio.Turbines.Any(turbine =>
                Math.Abs(turbine.ValueOfWaterPerMwh(slopeChanges)) > MaxResponsePerMwh * exchangeRate
            )
        )
        {
            return null;
        }

        var expectedPrice = priceByNode
            .Select((nodePrice, node) => problem.Graph.NodeProbability(stage, node) * nodePrice)
            .Sum();
        var changesByName = portfolio.Lakes.ToDictionary(
            lake => portfolio.Reservoirs[lake].Name,
            lake => slopeChanges[lake]
        );
        return new PriceResponse(day.Time!.Value.End, series.Name, expectedPrice, changesByName);
    }
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>
/// Knows the whole span. It hands the scheduler the optimal awards and each midnight's optimal levels,
/// so that its money is counted by the same code as that of every other strategy.
/// </summary>
internal sealed class PerfectForesight : IStrategy
{
    private readonly Instant start;
    private readonly Hindsight best;
    private readonly ReserveObligation[] awards;
    private readonly (int Lake, double Slope)[] pins;

    /// <param name="portfolio">With the values at which the water left is counted.</param>
    public PerfectForesight(HistoricalData past, Portfolio portfolio, Interval span, SolveOptions options)
    {
        var deliveries = portfolio
            .Reserves.SelectMany(
                (product, p) => product.AuctionsWithin(span, past.Zone).Select(sold => (Product: p, sold.Delivery))
            )
            .ToList();
        var changes = deliveries.SelectMany(sold => new[] { sold.Delivery.Start, sold.Delivery.End });
        var stages = Timetable
            .SplitAt(
                span,
                CalendarStep.Month.PeriodsOverlapping(span, past.Zone).Select(month => month.End).Concat(changes)
            )
            .ToList();
        var offers = deliveries.ConvertAll(sold =>
        {
            var first = Search.FirstIndexWhere(stages.Count, t => stages[t].End > sold.Delivery.Start);
            return new OfferDecision(
                sold.Product,
                first,
                first,
                Search.FirstIndexWhere(stages.Count, t => stages[t].End >= sold.Delivery.End),
                sold.Delivery
            );
        });
        var problem = Hindsight.CreateProblem(
            portfolio,
            stages.ConvertAll(time => past.CreateHourlyStage(time, [])),
            offers
        );
        (start, best) = (span.Start, Hindsight.Solve(problem, options));
        awards =
        [
            .. deliveries
                .Zip(best.Offers)
                .Where(offer => offer.Second > 0)
                .Select(offer => new ReserveObligation(
                    offer.First.Product,
                    offer.First.Delivery,
                    new(offer.Second, past.ClearingPrice(portfolio.Reserves[offer.First.Product], offer.First.Delivery))
                )),
        ];
        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        var dearest = Penalties.MaxPricePerMwh(portfolio, problem.Graph, mwhPerUnit);
        pins = [.. portfolio.Lakes.Select(lake => (lake, 100 * dearest * mwhPerUnit[lake]))];
    }

    public double Bound => best.Bound;

    public SchedulerInstructions InstructionsFor(Interval day, double[] levels)
    {
        var ends = best.Levels[(int)Math.Ceiling((day.End - start).TotalHours) - 1];
        return new SchedulerInstructions(
            [.. pins.Select(Cut[] (pin) => [Flank(pin.Lake, pin.Slope), Flank(pin.Lake, -pin.Slope)])],
            awards
        );

        Cut Flank(int lake, double slope) => Cut.ThroughPoint(lake, ends.Length, ends[lake], 0, slope);
    }
}

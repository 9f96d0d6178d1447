using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>This strategy knows the whole span in advance, and so is the benchmark for all others.</summary>
/// <remarks>
/// It solves the span once. Then it hands the scheduler the optimal awards and each midnight's optimal levels, so that
/// its money is counted by the same code as that of every other strategy.
/// </remarks>
internal sealed class PerfectForesight : IStrategy
{
    // Missing the optimal level costs this multiple of the highest price, so that nothing in a day can make up for it.
    private const double DeviationCostFactor = 100;

    private readonly HistoricalData history;
    private readonly Portfolio portfolio;
    private readonly Interval span;
    private readonly HindsightSolution optimum;
    private readonly List<ReserveObligation> awards;

    // By reservoir, what it costs to end a day one unit away from the optimal level.
    private readonly double[] deviationCosts;

    /// <param name="portfolio">With the end values at which the water left is counted.</param>
    public PerfectForesight(HistoricalData history, Portfolio portfolio, Interval span, SolveOptions options)
    {
        this.history = history;
        this.portfolio = portfolio;
        this.span = span;

        var lots = ListLots();
        var problem = CreateProblem(lots);
        optimum = Hindsight.Solve(problem, options);
        awards = CreateAwards(lots, optimum.OfferMw);

        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        var maxPricePerMwh = Penalties.MaxPricePerMwh(portfolio, problem.Graph, mwhPerUnit);
        deviationCosts = Array.ConvertAll(mwhPerUnit, mwh => DeviationCostFactor * maxPricePerMwh * mwh);
    }

    /// <summary>A profit that no strategy can exceed over the span.</summary>
    public double Bound => optimum.Bound;

    public SchedulerInstructions InstructionsFor(Interval day, double[] levels)
    {
        var lastHourOfDay = (int)Math.Ceiling((day.End - span.Start).TotalHours) - 1;
        var optimalLevels = optimum.HourlyLevels[lastHourOfDay];
        return new SchedulerInstructions([.. portfolio.Lakes.Select(lake => PinLevel(lake, optimalLevels))], awards);
    }

    private static OfferDecision CreateOffer(Lot lot, List<Interval> stageTimes)
    {
        var firstStage = Search.FirstIndexWhere(stageTimes.Count, stage => stageTimes[stage].End > lot.Delivery.Start);
        var lastStage = Search.FirstIndexWhere(stageTimes.Count, stage => stageTimes[stage].End >= lot.Delivery.End);
        return new OfferDecision(lot.Product, DecidedAt: firstStage, firstStage, lastStage, lot.Delivery);
    }

    /// <summary>Lists the lots whose gates close after the start, each as far as the span reaches.</summary>
    private List<Lot> ListLots()
    {
        var lots = new List<Lot>();
        foreach (var (index, product) in portfolio.Reserves.Index())
        {
            foreach (var auction in product.AuctionsWithin(span, history.Zone))
            {
                lots.Add(new Lot(index, auction.Delivery));
            }
        }

        return lots;
    }

    /// <summary>The stages are months, split so that each delivery fills whole stages. Each lot is one offer.</summary>
    private Problem CreateProblem(List<Lot> lots)
    {
        var monthEnds = CalendarStep.Month.PeriodsOverlapping(span, history.Zone).Select(month => month.End);
        var deliveryBounds = lots.SelectMany(lot => new[] { lot.Delivery.Start, lot.Delivery.End });
        var stageTimes = Timetable.SplitAt(span, monthEnds.Concat(deliveryBounds)).ToList();

        var stages = stageTimes.ConvertAll(time => history.CreateHourlyStage(time, obligations: []));
        var offers = lots.ConvertAll(lot => CreateOffer(lot, stageTimes));
        return Hindsight.CreateProblem(portfolio, stages, offers);
    }

    private List<ReserveObligation> CreateAwards(List<Lot> lots, double[] offerMw)
    {
        var obligations = new List<ReserveObligation>();
        foreach (var (lot, mw) in lots.Zip(offerMw))
        {
            if (mw > 0)
            {
                var price = history.ClearingPrice(portfolio.Reserves[lot.Product], lot.Delivery);
                obligations.Add(new ReserveObligation(lot.Product, lot.Delivery, new HeldReserve(mw, price)));
            }
        }

        return obligations;
    }

    /// <summary>Returns two cuts whose minimum, −cost · |level − optimal level|, peaks at the optimum.</summary>
    private Cut[] PinLevel(int lake, double[] optimalLevels)
    {
        var reservoirCount = optimalLevels.Length;
        var rising = Cut.ThroughPoint(lake, reservoirCount, optimalLevels[lake], 0, slope: deviationCosts[lake]);
        var falling = Cut.ThroughPoint(lake, reservoirCount, optimalLevels[lake], 0, slope: -deviationCosts[lake]);
        return [rising, falling];
    }
}

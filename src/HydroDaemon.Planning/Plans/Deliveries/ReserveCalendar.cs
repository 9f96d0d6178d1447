using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Deliveries;

/// <summary>
/// The reserve calendar translates between deliveries and stages. Before a solve it gives the obligations that are
/// fixed and the offers that are to be decided. Afterwards it turns the decided MW into offers for deliveries.
/// </summary>
internal sealed class ReserveCalendar
{
    private readonly IReadOnlyList<Interval> stages;
    private readonly IReadOnlyList<Interval> calendarStages;
    private readonly Interval horizon;

    // By product index.
    private readonly List<ProductDeliveries> products = [];

    private readonly Instant nearTermEnd;

    // The end of the last calendar stage that starts in the near term. Until then each delivery is published singly.
    private readonly Instant detailedUntil;

    public ReserveCalendar(Case planningCase, PlanningInputs inputs, Timetable timetable)
    {
        stages = timetable.Stages;
        calendarStages = timetable.CalendarStages;
        horizon = new Interval(inputs.At, stages[^1].End);
        nearTermEnd = Timetable.EndOfDailyDetail(inputs.At, planningCase.Live.TimeZone);
        detailedUntil = calendarStages.Last(stage => stage.Start < nearTermEnd).End;
        foreach (var (p, product) in planningCase.Portfolio.Reserves.Index())
        {
            var deliveries = new ProductDeliveries(planningCase, p, inputs, horizon);
            products.Add(deliveries);
            Obligations.AddRange(deliveries.Obligations);

            if (product.Period >= planningCase.Live.Step)
            {
                AddDecisions(p, deliveries.DeliveriesOverlapping(horizon));
            }
            else if (product.Period >= CalendarStep.Day)
            {
                AddDecisions(p, ListNearDeliveriesAndLaterStages(deliveries));
            }
            else
            {
                ShortProducts.Add(p);
            }
        }
    }

    /// <summary>The products that are shorter than a day and than a step. They have no decisions.</summary>
    public List<int> ShortProducts { get; } = [];

    /// <summary>The reserve that must be held, by product and then in the order of time.</summary>
    public List<ReserveObligation> Obligations { get; } = [];

    /// <summary>The offers that the solver decides, by product and then in the order of time.</summary>
    public List<OfferDecision> Decisions { get; } = [];

    /// <summary>
    /// Lists the settled and the open offers from now on, by start and then by product. A product that is shorter than
    /// a stage has an entry for each delivery in the stages of the next two weeks, and then one entry for each stage.
    /// </summary>
    /// <param name="mw">By decision, the MW to offer.</param>
    /// <param name="minPrices">By decision, the price per MW and hour at which the offer just pays.</param>
    /// <param name="shortOffers">The open offers of the short products, each product's in the order of time.</param>
    public List<PlannedOffer> ToPlannedOffers(
        IReadOnlyList<double> mw,
        IReadOnlyList<double?> minPrices,
        IReadOnlyList<PlannedOffer> shortOffers
    )
    {
        var offers = new List<PlannedOffer>();
        foreach (var (p, deliveries) in products.Index())
        {
            offers.AddRange(deliveries.SettledOffers);
            var openOffers = ShortProducts.Contains(p)
                ? shortOffers.Where(offer => offer.Product == deliveries.Product.Name)
                : ListOpenOffers(p, mw, minPrices);
            foreach (var offer in RemoveOverlaps(openOffers))
            {
                // An award for a part of an open delivery leaves the offer the other hours.
                var openParts = deliveries.UnsettledPartsOf(new Interval(offer.Start, offer.End));
                offers.AddRange(openParts.Select(part => offer with { Start = part.Start, End = part.End }));
            }
        }

        return [.. offers.OrderBy(offer => offer.Start).ThenBy(offer => offer.Product, StringComparer.Ordinal)];
    }

    /// <summary>Lists a product's open lots whose gate is the next to close.</summary>
    public List<Lot> ListLotsAtNextGate(int product)
    {
        var deliveries = products[product];
        var lots = new List<Lot>();
        foreach (var delivery in deliveries.OpenDeliveriesOverlapping(horizon))
        {
            if (lots.Count > 0 && deliveries.GateClosureOf(delivery) > deliveries.GateClosureOf(lots[0].Delivery))
            {
                break;
            }

            lots.Add(new Lot(product, delivery));
        }

        return lots;
    }

    /// <summary>Lists the times after its next gate's lots for which a short product has an expected offer.</summary>
    public List<Interval> ListExpectedTimes(int product)
    {
        var firmUntil = ListLotsAtNextGate(product).Select(lot => lot.Delivery.End).Append(horizon.Start).Max();
        var times = new List<Interval>();
        foreach (var stage in calendarStages.Where(stage => stage.End > firmUntil))
        {
            var remainder = new Interval(Instant.Max(stage.Start, firmUntil), stage.End);
            var deliveries = products[product].OpenDeliveriesOverlapping(remainder).ToList();
            if (stage.Start < detailedUntil)
            {
                times.AddRange(deliveries);
            }
            else if (deliveries.Count > 0)
            {
                times.Add(new Interval(deliveries[0].Start, deliveries[^1].End));
            }
        }

        return times;
    }

    /// <summary>Creates a firm offer for the deliveries in a time, with the gate of the first.</summary>
    public PlannedOffer CreateOpenOffer(int product, Interval time, double mw, double? minPrice)
    {
        var deliveries = products[product];
        var gateClosure = deliveries.GateClosureOf(time);
        return new PlannedOffer(
            deliveries.Product.Name,
            time.Start,
            time.End,
            mw,
            minPrice,
            OfferStatus.Open,
            gateClosure
        );
    }

    /// <summary>
    /// A delivery that runs over the end of a stage belongs to the decisions of both stages. This leaves it to the
    /// stage in which it starts.
    /// </summary>
    /// <param name="offers">The offers of one product, in the order of time.</param>
    private static IEnumerable<PlannedOffer> RemoveOverlaps(IEnumerable<PlannedOffer> offers)
    {
        var previousEnd = Instant.MinValue;
        foreach (var offer in offers)
        {
            var start = Instant.Max(offer.Start, previousEnd);
            if (start < offer.End)
            {
                yield return offer with
                {
                    Start = start,
                };
            }

            previousEnd = offer.End;
        }
    }

    /// <summary>
    /// Lists the deliveries that start in the near term and end with a stage, and then the stages after them.
    /// </summary>
    private List<Interval> ListNearDeliveriesAndLaterStages(ProductDeliveries deliveries)
    {
        var stageEnds = stages.Select(stage => stage.End).ToHashSet();
        var spans = deliveries
            .DeliveriesOverlapping(horizon)
            .TakeWhile(delivery => delivery.Start < nearTermEnd && stageEnds.Contains(delivery.End))
            .ToList();
        var coveredUntil = spans.Count > 0 ? spans[^1].End : horizon.Start;
        return [.. spans, .. stages.Where(stage => stage.Start >= coveredUntil)];
    }

    /// <summary>Adds a decision for each span that has an open delivery.</summary>
    /// <remarks>
    /// What goes to the next gate is decided now, in stage 0, since one figure must be bid. A later offer is decided in
    /// the stage in which its delivery starts, and so can depend on the scenario.
    /// </remarks>
    /// <param name="spans">
    /// The times that get one decision each, in order. Each is a delivery or a stage.
    /// </param>
    private void AddDecisions(int product, IEnumerable<Interval> spans)
    {
        var deliveries = products[product];
        Instant? nextGateClosure = null;
        foreach (var span in spans)
        {
            var openDeliveries = deliveries.OpenDeliveriesOverlapping(span);
            if (!openDeliveries.Any())
            {
                continue;
            }

            var firstOpen = openDeliveries.First();
            var gateClosure = deliveries.GateClosureOf(firstOpen);
            nextGateClosure ??= gateClosure;

            var firstStage = FindStageContaining(Instant.Max(firstOpen.Start, span.Start));
            var lastStage = FindLastStageBefore(span.End);
            var decidedAt = gateClosure <= nextGateClosure.Value ? 0 : firstStage;
            var time = new Interval(firstOpen.Start, span.End);
            Decisions.Add(new OfferDecision(product, decidedAt, firstStage, lastStage, time));
        }
    }

    private int FindStageContaining(Instant time) => Search.FirstIndexWhere(stages.Count, t => stages[t].End > time);

    /// <summary>The last stage that starts before an instant, which may lie beyond the horizon.</summary>
    private int FindLastStageBefore(Instant time)
    {
        var firstToReachTime = Search.FirstIndexWhere(stages.Count, t => stages[t].End >= time);
        return Math.Min(firstToReachTime, stages.Count - 1);
    }

    /// <summary>Lists the offers of one product's decisions, in the order of time. They may still overlap.</summary>
    private IEnumerable<PlannedOffer> ListOpenOffers(
        int product,
        IReadOnlyList<double> mw,
        IReadOnlyList<double?> minPrices
    )
    {
        foreach (var (i, decision) in Decisions.Index())
        {
            if (decision.Product != product)
            {
                continue;
            }

            foreach (var time in ListPublishedTimes(decision))
            {
                var offer = CreateOpenOffer(product, time, mw[i], minPrices[i]);
                yield return offer with
                {
                    IsExpectation = decision.DecidedAt > 0,
                };
            }
        }
    }

    /// <summary>
    /// A decision's open deliveries: one by one if it is firm or near, and otherwise joined into one span.
    /// </summary>
    private IEnumerable<Interval> ListPublishedTimes(OfferDecision decision)
    {
        var time = decision.Delivery!.Value;
        var openDeliveries = products[decision.Product].OpenDeliveriesOverlapping(time);
        var isNear = time.Start < nearTermEnd || stages[decision.FirstStage].Start < detailedUntil;
        if (decision.DecidedAt == 0 || isNear)
        {
            return openDeliveries;
        }

        return [new Interval(time.Start, openDeliveries.Last().End)];
    }
}

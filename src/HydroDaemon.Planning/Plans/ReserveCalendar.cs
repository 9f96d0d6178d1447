using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// The reserve calendar translates between deliveries and stages. Before a solve it gives the obligations that are
/// fixed and the offers that are to be decided. Afterwards it turns the decided MW into offers for deliveries.
/// </summary>
internal sealed class ReserveCalendar
{
    private readonly IReadOnlyList<Interval> stages;

    // By product index.
    private readonly List<ProductDeliveries> products = [];

    // A decision whose deliveries start before this instant is published delivery by delivery.
    private readonly Instant detailedUntil;

    public ReserveCalendar(Case planningCase, PlanningInputs inputs, IReadOnlyList<Interval> stages)
    {
        this.stages = stages;
        detailedUntil = Timetable.EndOfDailyDetail(inputs.At, planningCase.Live.TimeZone);
        var horizon = new Interval(inputs.At, stages[^1].End);
        foreach (var (p, product) in planningCase.Portfolio.Reserves.Index())
        {
            var deliveries = new ProductDeliveries(planningCase, p, inputs, horizon);
            products.Add(deliveries);
            Obligations.AddRange(deliveries.Obligations);

            // Deliveries that are shorter than a step share one decision for each stage.
            var hasDecisionPerDelivery = product.Period >= planningCase.Live.Step;
            AddDecisions(p, hasDecisionPerDelivery ? deliveries.DeliveriesOverlapping(horizon) : stages);
        }
    }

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
    public List<PlannedOffer> ToPlannedOffers(IReadOnlyList<double> mw, IReadOnlyList<double?> minPrices)
    {
        var offers = new List<PlannedOffer>();
        foreach (var (p, deliveries) in products.Index())
        {
            offers.AddRange(deliveries.SettledOffers);
            foreach (var offer in RemoveOverlaps(ListOpenOffers(p, mw, minPrices)))
            {
                // An award for a part of an open delivery leaves the offer the other hours.
                var openParts = deliveries.UnsettledPartsOf(new Interval(offer.Start, offer.End));
                offers.AddRange(openParts.Select(part => offer with { Start = part.Start, End = part.End }));
            }
        }

        return [.. offers.OrderBy(offer => offer.Start).ThenBy(offer => offer.Product, StringComparer.Ordinal)];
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

    /// <summary>Adds a decision for each span that has an open delivery.</summary>
    /// <remarks>
    /// What goes to the next gate is decided now, in stage 0, since one figure must be bid. A later offer is decided in
    /// the stage in which its delivery starts, and so can depend on the scenario.
    /// </remarks>
    /// <param name="spans">
    /// The times that get one decision each, in order: the product's deliveries, or the stages.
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
        var deliveries = products[product];
        foreach (var (i, decision) in Decisions.Index())
        {
            if (decision.Product != product)
            {
                continue;
            }

            foreach (var time in ListPublishedTimes(decision))
            {
                yield return new PlannedOffer(
                    deliveries.Product.Name,
                    time.Start,
                    time.End,
                    mw[i],
                    minPrices[i],
                    OfferStatus.Open,
                    deliveries.GateClosureOf(time),
                    IsExpectation: decision.DecidedAt > 0
                );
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
        if (decision.DecidedAt == 0 || time.Start < detailedUntil)
        {
            return openDeliveries;
        }

        return [new Interval(time.Start, openDeliveries.Last().End)];
    }
}

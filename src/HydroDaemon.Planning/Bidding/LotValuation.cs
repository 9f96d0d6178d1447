using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Bidding;

/// <summary>
/// A valuation ties some lots to a solved problem in which they are first offers, and so tells what holding them costs.
/// </summary>
/// <remarks>An award is an array of MW by lot, and a lot is given by its index into <see cref="Lots"/>.</remarks>
/// <param name="Offers">By lot, the index of its offer decision in the problem.</param>
/// <param name="PlannedOfferMw">By offer decision, what the policy itself offers. Only first offers are read.</param>
/// <param name="EarlierOffers">First offers whose gates close before that of these lots. They stay as planned.</param>
internal sealed record LotValuation(
    Problem Problem,
    IPolicy Policy,
    IReadOnlyList<Lot> Lots,
    IReadOnlyList<int> Offers,
    double[] PlannedOfferMw,
    IReadOnlyList<int> EarlierOffers
)
{
    /// <summary>By lot, the sizes that it can be offered in, and what they are expected to earn.</summary>
    public IReadOnlyList<OfferRange> OfferRanges { get; } =
    [.. Offers.Select(offer => OfferRange.For(Problem, Problem.Offers[offer]))];

    /// <summary>
    /// By lot, what the policy would sell at the expected price. Each lot gets this much of a shared machine first, and
    /// the outcomes of awards are measured against it.
    /// </summary>
    public double[] PlannedMw => [.. Offers.Select(offer => PlannedOfferMw[offer])];

    /// <summary>The lots in the order of their worth, if the problem is a reserve window's. Otherwise null.</summary>
    public IReadOnlyList<int>? LotsByWorth { get; init; }

    /// <summary>Whether the problem is a reserve window's, which covers only the hours around its many lots.</summary>
    public bool IsWindow => LotsByWorth is not null;

    public OfferDecision OfferDecisionOf(int lot) => Problem.Offers[Offers[lot]];

    /// <summary>
    /// Whether the problem is the plan's own, which covers the horizon and so can tell an award's risk. A delivery that
    /// is shorter than a stage is valued on a reserve window instead.
    /// </summary>
    public bool IsValuedOn(SolvedPlan plan) => ReferenceEquals(Problem, plan.Problem);

    /// <summary>Finds the best plan under each award, and values it as if the award were not paid.</summary>
    /// <returns>By award, its plan, or null if it cannot be delivered.</returns>
    public ConditionalPlan?[] PlansUnder(IReadOnlyList<double[]> awards)
    {
        var paidPlans = Policy.WithFirstOffers([.. awards.Select(ToFirstOffers)]);
        var unpaidPlans = new ConditionalPlan?[awards.Count];
        foreach (var (i, award) in awards.Index())
        {
            if (paidPlans[i] is { } plan)
            {
                unpaidPlans[i] = plan with { Value = plan.Value - ExpectedRevenueOf(award) };
            }
        }

        return unpaidPlans;
    }

    /// <summary>The discounted pay for an award, at the prices that the plan expects.</summary>
    public double ExpectedRevenueOf(double[] award) =>
        OfferRanges.Zip(award, (range, mw) => range.ExpectedRevenuePerMw * mw).Sum();

    /// <summary>
    /// The discounted pay for these lots that is included in a path's profit. An outcome replaces it by what the ladder
    /// would be paid.
    /// </summary>
    public double ReserveRevenueOn(Trajectory path) =>
        Offers.Sum(offer => path.Offers[offer] * RevenuePerMwOn(path, Problem.Offers[offer]));

    /// <summary>
    /// The hours of a lot that are still open, not discounted, over which a cost is spread to give a price. Hours with
    /// an award, or whose gate has closed, are not open.
    /// </summary>
    public double OpenHoursOf(int lot)
    {
        var offer = OfferDecisionOf(lot);
        return Problem
            .Stages.Where((_, stage) => offer.CoversStage(stage))
            .SelectMany(stage => stage.Blocks)
            .Where(block => !block.HeldReserves.ContainsKey(Lots[lot].Product))
            .Sum(block => block.Hours);
    }

    /// <summary>By offer decision, the MW to fix: the award for these lots, and the plan for earlier ones.</summary>
    private Dictionary<int, double> ToFirstOffers(double[] award)
    {
        var mwByOffer = Offers.Zip(award).ToDictionary();
        foreach (var offer in EarlierOffers)
        {
            mwByOffer.Add(offer, PlannedOfferMw[offer]);
        }

        return mwByOffer;
    }

    private double RevenuePerMwOn(Trajectory path, OfferDecision offer)
    {
        var price = Problem.Portfolio.Reserves[offer.Product].Price;
        var revenue = 0.0;
        for (var t = offer.FirstStage; t <= offer.LastStage; t++)
        {
            var stage = Problem.Stages[t];
            foreach (var (blockIndex, block) in stage.Blocks.Index())
            {
                if (!block.HeldReserves.ContainsKey(offer.Product))
                {
                    var context = Problem.Graph.ContextAt(t, path.Nodes[t], blockIndex);
                    revenue += block.Hours * stage.Discount * price.ValueAt(context);
                }
            }
        }

        return revenue;
    }
}

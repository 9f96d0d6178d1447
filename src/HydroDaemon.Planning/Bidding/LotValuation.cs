using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Lots, and the solved problem that tells what they cost.</summary>
/// <param name="Offers">By lot, its offer decision.</param>
/// <param name="PlannedOfferMw">By offer decision, what the policy itself makes of the first ones.</param>
/// <param name="EarlierOffers">First offers that are made before these, and stay as planned.</param>
internal sealed record LotValuation(
    Problem Problem,
    IPolicy Policy,
    IReadOnlyList<Lot> Lots,
    IReadOnlyList<int> Offers,
    double[] PlannedOfferMw,
    IReadOnlyList<int> EarlierOffers
)
{
    public IReadOnlyList<OfferRange> OfferRanges { get; } =
    [.. Offers.Select(offer => OfferRange.For(Problem, Problem.Offers[offer]))];

    public double[] PlannedMw => [.. Offers.Select(offer => PlannedOfferMw[offer])];

    /// <summary>The plan under each award, in MW by lot, valued without its pay. Null where one cannot be delivered.</summary>
    public ConditionalPlan?[] PlansUnder(IReadOnlyList<double[]> awards) =>
        [
            .. Policy
                .WithFirstOffers([
                    .. awards.Select(award =>
                        Offers
                            .Zip(award)
                            .Concat(EarlierOffers.Select(offer => (offer, PlannedOfferMw[offer])))
                            .ToDictionary()
                    ),
                ])
                .Zip(awards, (plan, award) =>
                    plan is null
                        ? null
                        : plan with
                        {
                            Value =
                                plan.Value - OfferRanges.Zip(award, (size, mw) => size.ExpectedRevenuePerMw * mw).Sum(),
                        }
                ),
        ];

    /// <summary>The pay for the lots that a path's gain includes.</summary>
    public double ReserveRevenueOn(Trajectory path) =>
        Offers.Sum(index =>
            path.Offers[index]
            * (
                from stage in Problem.Stages.Index()
                let offer = Problem.Offers[index]
                where offer.CoversStage(stage.Index)
                from block in stage.Item.Blocks.Index()
                where !block.Item.HeldReserves.ContainsKey(offer.Product)
                select block.Item.Hours
                    * stage.Item.Discount
                    * Problem
                        .Portfolio.Reserves[offer.Product]
                        .Price.ValueAt(Problem.Graph.ContextAt(stage.Index, path.Nodes[stage.Index], block.Index))
            ).Sum()
        );

    /// <summary>The hours of a lot that are not yet awarded.</summary>
    public double OpenHoursOf(int lot) =>
        Problem
            .Stages.Where((_, t) => Problem.Offers[Offers[lot]].CoversStage(t))
            .SelectMany(stage => stage.Blocks)
            .Where(block => !block.HeldReserves.ContainsKey(Lots[lot].Product))
            .Sum(block => block.Hours);
}

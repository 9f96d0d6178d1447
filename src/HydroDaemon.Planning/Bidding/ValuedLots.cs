using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Lots, and the solved problem that tells what they cost.</summary>
/// <param name="Offers">By lot, its offer decision.</param>
/// <param name="Planned">By offer decision, what the policy itself makes of the first ones.</param>
/// <param name="Earlier">First offers that are made before these, and stay as planned.</param>
internal sealed record ValuedLots(
    Problem Problem,
    IPolicy Policy,
    IReadOnlyList<Lot> Lots,
    IReadOnlyList<int> Offers,
    double[] Planned,
    IReadOnlyList<int> Earlier
)
{
    public IReadOnlyList<OfferSizes> Sizes { get; } =
    [.. Offers.Select(offer => OfferSizes.Of(Problem, Problem.Offers[offer]))];

    public double[] PlannedMw => [.. Offers.Select(offer => Planned[offer])];

    /// <summary>The plan under each award, in MW by lot, valued without its pay. Null where one cannot be delivered.</summary>
    public Alternative?[] Under(IReadOnlyList<double[]> awards) =>
        [
            .. Policy
                .Given([
                    .. awards.Select(award =>
                        Offers.Zip(award).Concat(Earlier.Select(offer => (offer, Planned[offer]))).ToDictionary()
                    ),
                ])
                .Zip(awards, (plan, award) =>
                    plan is null
                        ? null
                        : plan with
                        {
                            Value = plan.Value - Sizes.Zip(award, (size, mw) => size.Revenue * mw).Sum(),
                        }
                ),
        ];

    /// <summary>The pay for the lots that a path's gain includes.</summary>
    public double PayOn(Trajectory path) =>
        Offers.Sum(index =>
            path.Offers[index]
            * (
                from stage in Problem.Stages.Index()
                let offer = Problem.Offers[index]
                where offer.HoldsIn(stage.Index)
                from block in stage.Item.Blocks.Index()
                where !block.Item.Held.ContainsKey(offer.Product)
                select block.Item.Hours
                    * stage.Item.Discount
                    * Problem
                        .Portfolio.Reserves[offer.Product]
                        .Price.At(Problem.Graph.At(stage.Index, path.Nodes[stage.Index], block.Index))
            ).Sum()
        );

    /// <summary>The hours of a lot that are not yet awarded.</summary>
    public double HoursOf(int lot) =>
        Problem
            .Stages.Where((_, t) => Problem.Offers[Offers[lot]].HoldsIn(t))
            .SelectMany(stage => stage.Blocks)
            .Where(block => !block.Held.ContainsKey(Lots[lot].Product))
            .Sum(block => block.Hours);
}

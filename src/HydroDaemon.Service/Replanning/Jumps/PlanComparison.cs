using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Service.Replanning.Jumps;

/// <summary>Finds the figures that differ by more between two plans than ordinary news makes them.</summary>
/// <remarks>Only figures for the same time or the same delivery are compared.</remarks>
internal sealed class PlanComparison(Case planningCase, LivePlan before, LivePlan after)
{
    // With real prices and inflows, about one daily plan in fifty moves by more than one of these shares.
    private const double WaterValueShare = 0.1;
    private const double TargetShareOfCapacity = 0.1;
    private const double OfferShare = 0.25;

    // An offer that just pays is dropped as soon as its cost rises a little, and that is no jump.
    private const double MarginalCostShare = 0.1;

    // Less than this, in money per MWh or per MW and hour, is no jump however small the figure is.
    private const double MinPriceMove = 2;

    // A small lake's targets follow each change in the week's prices, by up to this many hours of its turbines.
    private const double HoursOfOrdinaryRescheduling = 72;

    private static readonly Duration ComparedHorizon = Duration.FromDays(35);

    // News adds up like a random walk, so plans that lie days apart may differ by the root of the days.
    private readonly double leeway = Math.Sqrt(Math.Max(1, (after.At - before.At).TotalDays));

    public List<string> DescribeLargeMoves()
    {
        var moves = new List<string?>();
        foreach (var lake in after.ListLakes())
        {
            var old = before.Reservoirs.FirstOrDefault(other => other.Name == lake.Name && other.Unit == lake.Unit);
            var targets = old is null ? [] : PairTargets(old, lake);
            if (targets.Count > 0)
            {
                moves.Add(DescribeWaterValue(old!, targets));
                moves.Add(DescribeTargets(lake, targets));
            }
        }

        moves.AddRange(planningCase.Portfolio.Reserves.Select(product => DescribeNextOffers(product.Name)));
        return [.. moves.OfType<string>()];
    }

    /// <summary>Compares two revisions of a bid.</summary>
    public IEnumerable<string> DescribeLargeMoves(BidDocument earlier, BidDocument later)
    {
        var lots = later.Ladders.Join(
            earlier.Ladders,
            ladder => (ladder.Product, ladder.Delivery),
            ladder => (ladder.Product, ladder.Delivery),
            (ladder, old) => new Lot(ladder.Product, old.MostMw, ladder.MostMw, GetMeanPrice(old), GetMeanPrice(ladder))
        );
        foreach (var product in lots.GroupBy(lot => lot.Product))
        {
            var name = $"revision {later.Revision} of the bid for '{product.Key}'";
            if ((DescribeMw([.. product]) ?? DescribePrice([.. product])) is { } move)
            {
                yield return $"{name} goes {move}";
            }
        }
    }

    private static double? GetMeanPrice(LadderJson ladder) =>
        ladder.MostMw > 0 ? ladder.Steps.Sum(step => step.Mw * step.Price) / ladder.MostMw : null;

    private static bool IsMarginal(Lot lot) =>
        Math.Abs((lot.NewPrice - lot.OldPrice) ?? double.PositiveInfinity) <= MarginalCostShare * lot.OldPrice;

    private List<TargetPair> PairTargets(ReservoirPlan old, ReservoirPlan lake)
    {
        var near = lake.Targets.Where(target => target.Time <= after.At + ComparedHorizon);
        return
        [
            .. old.Targets.Join(near, target => target.Time, target => target.Time, (a, b) => new TargetPair(a, b)),
        ];
    }

    // The water of a lake that is about to spill is worth next to nothing, so its usual value sets the scale.
    private string? DescribeWaterValue(ReservoirPlan old, List<TargetPair> targets)
    {
        var mwhPerUnit = planningCase.Portfolio.ComputeEnergyEquivalents()[FindIndex(old)];
        var from = targets.Average(pair => pair.Old.WaterValue) / mwhPerUnit;
        var to = targets.Average(pair => pair.New.WaterValue) / mwhPerUnit;
        var usual = old.Targets.Average(target => Math.Abs(target.WaterValue)) / mwhPerUnit;
        var limit = Math.Max(MinPriceMove, WaterValueShare * Math.Max(Math.Abs(from), usual));
        return Math.Abs(to - from) > leeway * limit
            ? $"the water value of '{old.Name}' goes from {from:F1} to {to:F1} {planningCase.Currency}/MWh"
            : null;
    }

    private string? DescribeTargets(ReservoirPlan lake, List<TargetPair> targets)
    {
        var index = FindIndex(lake);
        var turbines = planningCase.Portfolio.Turbines.Where(turbine => turbine.From == index);
        var releasePerHour = turbines.Sum(turbine => turbine.UnitsPerMwh * (turbine.MaxMw.MaxValue ?? 0));
        var limit = Math.Max(TargetShareOfCapacity * lake.Capacity, HoursOfOrdinaryRescheduling * releasePerHour);
        var (old, target) = targets.MaxBy(pair => Math.Abs(pair.New.Mean - pair.Old.Mean))!;
        return Math.Abs(target.Mean - old.Mean) > leeway * limit
            ? $"the target of '{lake.Name}' for {WireJson.FormatTime(target.Time)} goes "
                + $"from {old.Mean:0.##} to {target.Mean:0.##} {lake.Unit}"
            : null;
    }

    private string? DescribeNextOffers(string product)
    {
        var offers = after.Offers.Where(IsDecided).ToList();
        var nextGate = offers.Min(offer => (Instant?)offer.GateClosure);
        var lots = offers
            .Where(offer => offer.GateClosure == nextGate)
            .Join(
                before.Offers.Where(IsDecided),
                offer => (offer.Start, offer.End),
                offer => (offer.Start, offer.End),
                (offer, old) => new Lot(product, old.Mw, offer.Mw, old.MinPrice, offer.MinPrice)
            )
            .ToList();
        var move = lots.TrueForAll(IsMarginal) ? null : DescribeMw(lots) ?? DescribePrice(lots);
        return move is null ? null : $"the next offer of '{product}' goes {move}";

        bool IsDecided(PlannedOffer offer) =>
            offer.Product == product && offer is { Status: OfferStatus.Open, IsExpectation: false };
    }

    private string? DescribeMw(List<Lot> lots)
    {
        var from = lots.Average(lot => lot.OldMw);
        var to = lots.Average(lot => lot.NewMw);
        return Math.Abs(to - from) > leeway * OfferShare * Math.Max(from, to)
            ? $"from {from:0.#} to {to:0.#} MW"
            : null;
    }

    private string? DescribePrice(List<Lot> lots)
    {
        var priced = lots.FindAll(lot => lot is { OldPrice: not null, NewPrice: not null });
        if (priced.Count == 0)
        {
            return null;
        }

        var from = priced.Average(lot => lot.OldPrice!.Value);
        var to = priced.Average(lot => lot.NewPrice!.Value);
        return Math.Abs(to - from) > leeway * Math.Max(MinPriceMove, OfferShare * Math.Abs(from))
            ? $"from {from:F1} to {to:F1} {planningCase.Currency}/MW/h"
            : null;
    }

    private int FindIndex(ReservoirPlan lake) =>
        planningCase.Portfolio.Reservoirs.Index().First(reservoir => reservoir.Item.Name == lake.Name).Index;

    private sealed record TargetPair(TimedTarget Old, TimedTarget New);

    /// <summary>One delivery of a product, as it was offered before and as it is offered.</summary>
    private sealed record Lot(string Product, double OldMw, double NewMw, double? OldPrice, double? NewPrice);
}

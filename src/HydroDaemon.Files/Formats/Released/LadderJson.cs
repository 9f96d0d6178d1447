using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases.Reserves;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>The bid for one delivery of one product. Prices are per MW and hour.</summary>
/// <param name="Costs">Of each size that was tried, from 0 MW on.</param>
/// <param name="PastResults">How many past auctions the chances rest on.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record LadderJson(
    string Product,
    ReserveDirectionJson Direction,
    Instant Start,
    Instant End,
    double Hours,
    PricingJson Pricing,
    double ExpectedPrice,
    double? PriceCap,
    int PastResults,
    IReadOnlyList<BidStepJson> Steps,
    IReadOnlyList<CostPointJson> Costs,
    LadderEndJson EndsAt,
    CostDriversJson Drivers,
    BidAddressJson Address
)
{
    public Interval Delivery => new(Start, End);

    public double MostMw => Steps.Count > 0 ? Steps[^1].TotalMw : 0;

    public static LadderJson Of(Ladder ladder) =>
        new(
            ladder.Product,
            ladder.Direction.ToJson(),
            ladder.Start,
            ladder.End,
            ladder.Hours,
            ladder.Pricing.ToJson(),
            ladder.ExpectedPrice,
            ladder.PriceCap,
            ladder.PastResultCount,
            [.. ladder.Steps.Select(BidStepJson.Of)],
            [.. ladder.Costs.Select(CostPointJson.Of)],
            ladder.LimitedBy.ToJson(),
            CostDriversJson.Of(ladder.Drivers),
            BidAddressJson.Of(ladder.Address)
        );

    public Ladder ToPlanning() =>
        new(
            Product: Product,
            Direction: Direction.ToPlanning(),
            Start: Start,
            End: End,
            Hours: Hours,
            Pricing: Pricing.ToPlanning(),
            ExpectedPrice: ExpectedPrice,
            PriceCap: PriceCap,
            PastResultCount: PastResults,
            Steps: [.. Steps.Select(step => step.ToPlanning())],
            Costs: [.. Costs.Select(point => point.ToPlanning())],
            LimitedBy: EndsAt.ToPlanning(),
            Drivers: Drivers.ToPlanning(),
            Address: Address.ToPlanning()
        );
}

/// <summary>More MW on top of the steps before. It is awarded whole or not at all, and only together with those.</summary>
/// <param name="Cost">What they displace, per MW and hour.</param>
/// <param name="Chance">Of winning at the price, where past results tell.</param>
internal sealed record BidStepJson(double Mw, double TotalMw, double Cost, double Price, double? Chance)
{
    /// <summary>The cost if no other lot of the auction wins. Bids of release 0.1.0 do not have it.</summary>
    public double? CostAlone { get; init; }

    public static BidStepJson Of(BidStep step) =>
        new(step.Mw, step.TotalMw, step.Cost, step.Price, step.WinProbability) { CostAlone = step.CostAlone };

    public BidStep ToPlanning() =>
        new(Mw: Mw, TotalMw: TotalMw, Cost: Cost, Price: Price, WinProbability: Chance) { CostAlone = CostAlone };
}

/// <summary>One point on the cost curve of a reserve.</summary>
/// <param name="Cost">What holding so many MW displaces over the whole delivery.</param>
internal readonly record struct CostPointJson(double Mw, double Cost)
{
    public static CostPointJson Of(CostPoint point) => new(point.Mw, point.Cost);

    public CostPoint ToPlanning() => new(Mw: Mw, Cost: Cost);
}

/// <summary>What lies behind a cost, for the first machine that holds the product. Prices are per MWh.</summary>
/// <param name="EnergyPrice">The mean that is expected over the delivery, where there is a market.</param>
/// <param name="WaterValue">What the water for a MWh is worth at the end of the delivery.</param>
internal sealed record CostDriversJson(string Machine, double MinMw, double? EnergyPrice, double? WaterValue)
{
    public static CostDriversJson Of(CostDrivers drivers) =>
        new(drivers.Machine, drivers.MinMw, drivers.EnergyPrice, drivers.WaterValue);

    public CostDrivers ToPlanning() =>
        new(Machine: Machine, MinMw: MinMw, EnergyPrice: EnergyPrice, WaterValue: WaterValue);
}

/// <summary>Who bids to whom, and for which area, by their EIC codes.</summary>
internal sealed record BidAddressJson(
    ReserveProcessJson Process,
    string? Sender = null,
    string? Receiver = null,
    string? Area = null,
    string? Resource = null
)
{
    /// <summary>The text that is hashed into the ids of an XML bid. Any change to it would change those ids.</summary>
    public string IdSeed() =>
        $"BidAddress {{ Process = {Process}, Sender = {Sender}, Receiver = {Receiver}, Area = {Area}, Resource = {Resource} }}";

    public static BidAddressJson Of(BidAddress address) =>
        new(address.Process.ToJson(), address.Sender, address.Receiver, address.Area, address.Resource);

    public BidAddress ToPlanning() =>
        new(Process: Process.ToPlanning(), Sender: Sender, Receiver: Receiver, Area: Area, Resource: Resource);
}

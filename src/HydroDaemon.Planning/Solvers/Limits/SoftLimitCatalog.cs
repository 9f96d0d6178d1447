using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Solvers.Limits;

/// <summary>Lists the soft limits of one kind that a portfolio has, with the words in which users see them.</summary>
/// <remarks>
/// A kind has a limit either for every asset of its type or for none, so that the entry of a limit is the kind's first
/// entry plus the index of the asset.
/// </remarks>
/// <param name="firstEntry">The entry of the flow vector that the first of the limits gets.</param>
internal sealed class SoftLimitCatalog(Portfolio portfolio, LimitKind kind, int firstEntry)
{
    public IEnumerable<SoftLimit> ListLimits() =>
        ListUnpricedLimits().Select((limit, owner) => limit with { Price = FindPrice(owner) });

    private double? FindPrice(int owner) =>
        FindKey(owner) is { } key && portfolio.PenaltyPrices.TryGetValue(key, out var price) ? price : null;

    /// <summary>The name under which a case gives the limit a price, or null if it cannot.</summary>
    private LimitKey? FindKey(int owner) =>
        kind switch
        {
            LimitKind.EndMin => KeyOfReservoir(owner, "endMin"),
            LimitKind.EndMax => KeyOfReservoir(owner, "endMax"),
            LimitKind.Surplus => new LimitKey("zones", portfolio.Zones[owner].Name, "surplus"),
            LimitKind.Demand => new LimitKey("zones", portfolio.Zones[owner].Name, "demandMw"),
            LimitKind.Contract => new LimitKey("contracts", portfolio.Contracts[owner].Name, "shortfall"),
            LimitKind.Spinning => new LimitKey("zones", portfolio.Zones[owner].Name, "spinningReserveMw"),
            LimitKind.Reserve => new LimitKey("turbines", portfolio.Turbines[owner].Name, "reserve"),
            LimitKind.Delivery => new LimitKey("reserves", portfolio.Reserves[owner].Name, "shortfall"),
            LimitKind.Rise => KeyOfReservoir(owner, "maxRisePerDay"),
            LimitKind.Fall => KeyOfReservoir(owner, "maxFallPerDay"),
            LimitKind.FloodRoom => KeyOfReservoir(owner, "floodRoom"),
            LimitKind.MaxSpill => KeyOfReservoir(owner, "maxSpill"),
            LimitKind.MaxOutflow => KeyOfReservoir(owner, "maxOutflow"),
            LimitKind.Discharge => KeyOfReservoir(owner, "maxDischarge"),
            LimitKind.FillingRule => KeyOfReservoir(owner, "fillingRule"),
            LimitKind.MinSpill => KeyOfReservoir(owner, "minSpill"),
            LimitKind.MinOutflow => KeyOfReservoir(owner, "minOutflow"),
            LimitKind.MinFlow => new LimitKey("gates", portfolio.Gates[owner].Name, "minFlow"),
            LimitKind.MinLevel => KeyOfReservoir(owner, "min"),
            _ => null,
        };

    private LimitKey KeyOfReservoir(int owner, string field) =>
        new("reservoirs", portfolio.Reservoirs[owner].Name, field);

    private IEnumerable<SoftLimit> ListUnpricedLimits() =>
        kind switch
        {
            LimitKind.EndMin => ForReservoirs("endMin"),
            LimitKind.EndMax => ForReservoirs("endMax"),
            LimitKind.Pin => ForReservoirs("the pinned level"),
            LimitKind.Surplus => InMwh(portfolio.Zones, zone =>
                $"the balance of zone '{zone.Name}' (more must run than is used or sold)"
            ),
            LimitKind.Demand => InMwh(portfolio.Zones, zone => $"demandMw of zone '{zone.Name}'"),
            LimitKind.Contract => InMwh(portfolio.Contracts, contract => $"the contract '{contract.Name}'"),
            LimitKind.Spinning => ForSpinningReserve(),
            LimitKind.Reserve => InMwh(portfolio.Turbines, turbine => $"the reserve held on turbine '{turbine.Name}'"),
            LimitKind.Delivery => ForPooledReserve(),
            LimitKind.Rise => ForReservoirsIfAnySets("maxRisePerDay", reservoir => reservoir.MaxRisePerDay),
            LimitKind.Fall => ForReservoirsIfAnySets("maxFallPerDay", reservoir => reservoir.MaxFallPerDay),
            LimitKind.FloodRoom => ForReservoirsIfAnySets("floodRoom", reservoir => reservoir.FloodRoom),
            LimitKind.MaxSpill => ForReservoirs("maxSpill"),
            LimitKind.MaxOutflow => ForReservoirsIfAnySets("maxOutflow", reservoir => reservoir.Rules.MaxOutflow),
            LimitKind.Discharge => ForDischarge(),
            LimitKind.FillingRule => ForReservoirsIfAnySets("fillingRule", reservoir => reservoir.Rules.Filling?.Level),
            LimitKind.MinSpill => ForReservoirs("minSpill"),
            LimitKind.MinOutflow => ForReservoirsIfAnySets("minOutflow", reservoir => reservoir.MinOutflow),
            LimitKind.MinFlow => ForGates(),
            LimitKind.MinLevel => ForReservoirs("min"),
            _ => throw new InvalidOperationException($"The limit {kind} has no description."),
        };

    private IEnumerable<SoftLimit> ForSpinningReserve() =>
        portfolio.Zones.Any(zone => zone.SpinningReserveMw is not null)
            ? InMwh(portfolio.Zones, zone => $"spinningReserveMw of zone '{zone.Name}'")
            : [];

    private IEnumerable<SoftLimit> ForPooledReserve() =>
        portfolio.HasPooledReserve ? InMwh(portfolio.Reserves, product => $"the reserve '{product.Name}'") : [];

    private IEnumerable<SoftLimit> ForDischarge() =>
        portfolio.Reservoirs.Any(reservoir => reservoir.Rules.LimitsDischarge) ? ForReservoirs("maxDischarge") : [];

    private IEnumerable<SoftLimit> ForGates() =>
        portfolio.Gates.Select((gate, index) => InUnitOf(gate.From, index, $"minFlow of gate '{gate.Name}'"));

    private IEnumerable<SoftLimit> ForReservoirsIfAnySets(string field, Func<Reservoir, Parameter?> getField) =>
        portfolio.Reservoirs.Any(reservoir => getField(reservoir) is not null) ? ForReservoirs(field) : [];

    private IEnumerable<SoftLimit> ForReservoirs(string field) =>
        portfolio.Reservoirs.Select(
            (reservoir, index) => InUnitOf(index, index, $"{field} of reservoir '{reservoir.Name}'")
        );

    private SoftLimit InUnitOf(int reservoir, int owner, string description) =>
        new(kind, reservoir, firstEntry + owner, description, portfolio.Reservoirs[reservoir].Unit.Name);

    private IEnumerable<SoftLimit> InMwh<TAsset>(IEnumerable<TAsset> assets, Func<TAsset, string> describe) =>
        assets.Select(
            (asset, index) => new SoftLimit(kind, Reservoir: null, firstEntry + index, describe(asset), "MWh")
        );
}

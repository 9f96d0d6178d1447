using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Concessions;
using HydroDaemon.Planning.Cases.Reserves;

namespace HydroDaemon.Planning.Cases;

/// <summary>
/// Something that a portfolio may have beyond a plain storage with a turbine and a pump on one market.
/// </summary>
/// <remarks>
/// A specialised solver lists the features that it supports in a <see cref="FeatureSet"/>, and refuses all others. So
/// a new field of the case needs a feature here, and is then refused by every such solver until one declares it.
/// A field that is given but changes nothing, such as a cost of 0, is no feature.
/// </remarks>
internal sealed class Feature
{
    // This list comes first, because each feature below enters itself into it.
    private static readonly List<Feature> Defined = [];

    public static readonly Feature Intake = OfReservoir("a reservoir that holds no water", reservoir =>
        reservoir.IsIntake
    );
    public static readonly Feature MinLevel = OfReservoir("a reservoir's min", reservoir =>
        !IsZero(reservoir.MinLevel)
    );
    public static readonly Feature VaryingLevelLimits = OfReservoir(
        "a min or max of a reservoir that varies",
        reservoir => Varies(reservoir.MinLevel) || Varies(reservoir.MaxLevel)
    );
    public static readonly Feature Inflow = OfReservoir("inflow", reservoir => !IsZero(reservoir.Inflow));
    public static readonly Feature Autoregression = OfReservoir("autoregression", reservoir =>
        reservoir.Autoregression is not null
    );
    public static readonly Feature SpillTo = OfReservoir("spillTo", reservoir => reservoir.SpillTo is not null);
    public static readonly Feature MinSpill = OfReservoir("minSpill", reservoir => !IsZero(reservoir.MinSpill));
    public static readonly Feature MaxSpill = OfReservoir("maxSpill", reservoir => reservoir.MaxSpill is not null);
    public static readonly Feature SpillCost = OfReservoir("spillCost", reservoir => !IsZero(reservoir.SpillCost));
    public static readonly Feature MinOutflow = OfReservoir("minOutflow", reservoir =>
        reservoir.MinOutflow is not null
    );
    public static readonly Feature CrestSpillway = OfReservoir("spillway: crest", reservoir =>
        reservoir.Spillway == Spillway.Crest
    );

    public static readonly Feature MaxOutflow = OfReservoir("maxOutflow", reservoir =>
        reservoir.Rules.MaxOutflow is not null
    );

    public static readonly Feature FillingRule = OfReservoir("fillingRule", reservoir =>
        reservoir.Rules.Filling is not null
    );

    public static readonly Feature DischargeByLevel = OfReservoir("dischargeByLevel", reservoir =>
        reservoir.Rules.DischargeByLevel.Count > 0
    );

    public static readonly Feature DischargeSteps = OfReservoir("dischargeSteps", reservoir =>
        reservoir.Rules.DischargeSteps.Count > 0
    );

    public static readonly Feature FloodRoom = OfReservoir("floodRoom", reservoir => reservoir.FloodRoom is not null);
    public static readonly Feature LevelRampLimits = OfReservoir("maxRisePerDay or maxFallPerDay", reservoir =>
        reservoir.MaxRisePerDay is not null || reservoir.MaxFallPerDay is not null
    );
    public static readonly Feature EndConditions = OfReservoir("endMin, endMax or endValue", reservoir =>
        reservoir is not { EndMin: null, EndMax: null, EndValue: null }
    );
    public static readonly Feature FallingEndValue = OfReservoir("an endValue by filling", reservoir =>
        reservoir.EndValueDecline is not null
    );
    public static readonly Feature TravelTime = new("travel time", portfolio => portfolio.TravelDelays.Any());
    public static readonly Feature Gates = new("gates", portfolio => portfolio.Gates.Count > 0);

    public static readonly Feature Cascade = OfTurbine("a turbine that feeds a reservoir", turbine =>
        turbine.To.Count > 0
    );
    public static readonly Feature TurbineMinLoad = OfTurbine("a turbine's minMw", turbine => turbine.MinMw > 0);
    public static readonly Feature EfficiencyCurve = OfTurbine("efficiencyCurve", turbine =>
        turbine.EfficiencySegments.Count > 0
    );
    public static readonly Feature Head = OfTurbine("head", turbine => turbine.Head is not null);
    public static readonly Feature TurbineCost = OfTurbine("a turbine's cost", turbine => !IsZero(turbine.Cost));
    public static readonly Feature TurbineFuel = OfTurbine("a turbine's fuel", turbine => turbine.Fuel is not null);
    public static readonly Feature PumpSource = OfPump("a pump that draws from a reservoir", pump =>
        pump.From is not null
    );
    public static readonly Feature PumpCost = OfPump("a pump's cost or gridFee", pump =>
        !IsZero(pump.Cost) || !IsZero(pump.GridFee)
    );
    public static readonly Feature ReversibleMachine = OfPump("a reversible machine", pump =>
        pump.ReversibleTurbine is not null
    );
    public static readonly Feature VaryingCapacity = new("a maxMw of a turbine or pump that varies", portfolio =>
        portfolio.Turbines.Any(turbine => Varies(turbine.MaxMw)) || portfolio.Pumps.Any(pump => Varies(pump.MaxMw))
    );
    public static readonly Feature Maintenance = new("maintenance", portfolio => portfolio.Maintenance.Count > 0);
    public static readonly Feature PricedPenalties = new("penalties", portfolio => portfolio.PenaltyPrices.Count > 0);

    public static readonly Feature Thermals = OfGenerator("thermal plants", generator => generator.IsThermal);
    public static readonly Feature Renewables = OfGenerator("renewable plants", generator => !generator.IsThermal);
    public static readonly Feature MustRun = OfGenerator("a thermal plant's minMw", generator =>
        !IsZero(generator.MinMw)
    );
    public static readonly Feature ThermalFuel = OfGenerator("a thermal plant's fuel", generator =>
        generator.Fuel is not null
    );
    public static readonly Feature CostSteps = OfGenerator("costSteps", generator => generator.CostSteps.Count > 0);
    public static readonly Feature FullCost = new("fullCost", portfolio =>
        portfolio.Turbines.Any(turbine => turbine.FullCost is not null)
        || portfolio.Generators.Any(generator => generator.FullCost is not null)
    );

    public static readonly Feature ThermalCommitment = OfGenerator("a commitment of a thermal plant", generator =>
        generator.Commitment is not null
    );
    public static readonly Feature HydroCommitment = new("a commitment of a turbine or pump", portfolio =>
        portfolio.GetCommittedMachines().Any(machine => machine.Kind != MachineKind.Generator)
    );
    public static readonly Feature ContinuousCommitment = OfCommitment("a continuous commitment", commitment =>
        commitment.IsContinuous
    );
    public static readonly Feature StartCost = OfCommitment("startCost", commitment =>
        commitment.StartCosts.Any(start => start.Cost > 0)
    );
    public static readonly Feature WarmStarts = OfCommitment("a startCost that depends on the hours off", commitment =>
        commitment.StartCosts.Count > 1
    );
    public static readonly Feature MinUpAndDownTimes = OfCommitment("minUpHours or minDownHours", commitment =>
        commitment.MinUpHours > 0 || commitment.MinDownHours > 0
    );
    public static readonly Feature InitialLoad = OfCommitment("initialMw", commitment => commitment.IsInitiallyOn);
    public static readonly Feature NoLoadCost = OfCommitment("costPerHour or fuelPerHour", commitment =>
        !IsZero(commitment.CostPerHour) || commitment.FuelPerHour > 0
    );
    public static readonly Feature NoLoadLoss = OfCommitment("lossMw", commitment => commitment.LossMw > 0);
    public static readonly Feature ChangeCost = OfCommitment("changeCost", commitment => commitment.ChangeCost > 0);

    public static readonly Feature SeveralZones = new("several zones", portfolio => portfolio.Zones.Count > 1);
    public static readonly Feature Lines = new("lines", portfolio => portfolio.Lines.Count > 0);
    public static readonly Feature ZoneWithoutMarket = OfZone("a zone without a price", zone => zone.Price is null);
    public static readonly Feature TradeLimits = OfZone("maxSellMw or maxBuyMw", zone =>
        zone.MaxSellMw is not null || zone.MaxBuyMw is not null
    );
    public static readonly Feature ZoneGridFee = OfZone("a zone's gridFee", zone => zone.GridFee is not null);
    public static readonly Feature Demand = OfZone("demandMw", zone => !IsZero(zone.DemandMw));
    public static readonly Feature UnservedDemand = OfZone("unservedCost", zone =>
        zone.UnservedCost is not null && !IsZero(zone.DemandMw)
    );
    public static readonly Feature SpinningReserve = OfZone("spinningReserveMw", zone =>
        zone.SpinningReserveMw is not null
    );
    public static readonly Feature Contracts = new("contracts", portfolio => portfolio.Contracts.Count > 0);

    public static readonly Feature ReserveProducts = new("reserve products", portfolio => portfolio.Reserves.Count > 0);
    public static readonly Feature StandingReserve = OfReserve("fromStandstill", product => product.FromStandstill);
    public static readonly Feature SustainedReserve = OfReserve("sustainHours", product => product.SustainHours > 0);
    public static readonly Feature ReserveActivation = OfReserve("activation", product =>
        product.Activation is not null
    );
    public static readonly Feature PooledReserve = new("reserve on several turbines or on pumps", portfolio =>
        portfolio.HasPooledReserve
    );

    private readonly Func<Portfolio, bool> isUsedBy;

    private Feature(string description, Func<Portfolio, bool> isUsedBy)
    {
        Description = description;
        this.isUsedBy = isUsedBy;
        Defined.Add(this);
    }

    /// <summary>The feature as a message to the user names it, where possible by its field in the case.</summary>
    public string Description { get; }

    /// <summary>The features that a portfolio has, in the order in which they are defined here.</summary>
    public static IEnumerable<Feature> UsedBy(Portfolio portfolio) =>
        Defined.Where(feature => feature.isUsedBy(portfolio));

    private static bool IsZero(Parameter parameter) => parameter is ConstantParameter { Number: 0 };

    private static bool Varies(Parameter parameter) => parameter is not ConstantParameter;

    private static Feature OfReservoir(string description, Func<Reservoir, bool> isUsedBy) =>
        new(description, portfolio => portfolio.Reservoirs.Any(isUsedBy));

    private static Feature OfTurbine(string description, Func<Turbine, bool> isUsedBy) =>
        new(description, portfolio => portfolio.Turbines.Any(isUsedBy));

    private static Feature OfPump(string description, Func<Pump, bool> isUsedBy) =>
        new(description, portfolio => portfolio.Pumps.Any(isUsedBy));

    private static Feature OfGenerator(string description, Func<Generator, bool> isUsedBy) =>
        new(description, portfolio => portfolio.Generators.Any(isUsedBy));

    private static Feature OfCommitment(string description, Func<UnitCommitment, bool> isUsedBy) =>
        new(description, portfolio => portfolio.GetCommittedMachines().Any(machine => isUsedBy(machine.Commitment)));

    private static Feature OfZone(string description, Func<Zone, bool> isUsedBy) =>
        new(description, portfolio => portfolio.Zones.Any(isUsedBy));

    private static Feature OfReserve(string description, Func<ReserveProduct, bool> isUsedBy) =>
        new(description, portfolio => portfolio.Reserves.Any(isUsedBy));
}

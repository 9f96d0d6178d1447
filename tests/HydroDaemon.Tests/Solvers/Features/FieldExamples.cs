namespace HydroDaemon.Tests.Solvers.Features;

/// <summary>An example for each field of the case that a solver has to heed.</summary>
internal static class FieldExamples
{
    private const string Lake = "reservoirs.lake";
    private const string Unit = "turbines.unit";
    private const string Pump = "pumps.pump";
    private const string Market = "zones.market";

    private const string Intake = "reservoirs.weir={max: 0, inflow: 4}";
    private const string IntakeTurbine = "turbines.river={from: weir, maxMw: 20}";
    private const string Flood = $"{Lake}.inflow=90";
    private const string Curve = $"{Lake}.levelCurve=[{{m: 100, content: 0}}, {{m: 140, content: 40}}]";
    private const string Head = $"{Unit}.head={{nominalM: 80, tailwaterM: 40}}";
    private const string Fuel = "fuels.gas={price: 10}";
    private const string Thermal = "thermals.boiler={maxMw: 5, cost: 28}";
    private const string GasThermal = "thermals.boiler={maxMw: 5, fuel: gas, fuelPerMwh: 2.8}";
    private const string Park = "renewables.park={availableMw: 3}";
    private const string OtherZone = "zones.other={price: 45}";
    private const string Line = "lines.link={from: market, to: other, maxMw: 4}";
    private const string Gate = "gates.bypass={from: lake}";
    private const string Contract = "contracts.town={mw: 4, price: 50}";
    private const string Reserve = "reserves.frr={direction: up, turbines: [unit], price: 30, stepMw: 1}";
    private const string Risk = "risk={weight: 0.5, alpha: 0.5, kind: nested}";

    private const string Penalties =
        "penalties={reservoirs: {lake: {min: 9, floodRoom: 9, endMin: 9, endMax: 9, minOutflow: 1, minSpill: 9, "
        + "maxSpill: 9, maxRisePerDay: 9, maxFallPerDay: 9, maxOutflow: 9, maxDischarge: 9, fillingRule: 9}}, "
        + "gates: {bypass: {minFlow: 9}}, turbines: {unit: {reserve: 9}}, contracts: {town: {shortfall: 9}}, "
        + "zones: {market: {demandMw: 9, spinningReserveMw: 9, surplus: 9}}}";

    private static readonly string[] InVolume =
    [
        $"{Lake}={{unit: hm3, max: 0.04, initial: 0.02, inflow: 0.012}}",
        $"{Unit}.kwhPerM3=1",
        $"{Pump}={{to: lake, maxMw: 12, kwhPerM3: 1.25}}",
    ];

    public static IReadOnlyList<FieldExample> All { get; } =
    [
        .. Horizon(),
        .. Reservoirs(),
        .. LevelsInMetres(),
        .. Turbines(),
        .. Pumps(),
        .. Generators(),
        .. Commitments(),
        .. Grid(),
        .. GatesAndContracts(),
        .. Reserves(),
        .. Calendar(),
    ];

    private static FieldExample[] Horizon() =>
        [
            new("horizon.stageHours=[4, 2, 4]"),
            new("horizon.blocks=[0.25, 0.75]"),
            new("horizon.chronological=false", $"{Lake}.max=22"),
            new("horizon.discount=0.9"),
            new("share=0.4"),
            new("scenarios.stages[0].nodes[0].values.spot=[25, 65]"),
            new("scenarios.stages[1].nodes[0].probability=0.9"),
            new("scenarios.stages[2].nodes[0].parent=0"),
            new("scenarios.stages[2].transitions=[[0.9, 0.1], [0.3, 0.7]]"),
            new("risk.weight=0.5", "risk.kind=nested"),
            new("risk.alpha=0.8", Risk),
            new("risk.kind=total", Risk),
        ];

    private static FieldExample[] Reservoirs() =>
        [
            new($"{Lake}.unit=GWh"),
            new($"{Lake}.min=10"),
            new($"{Lake}.min=[0, 25, 0]"),
            new($"{Lake}.max=21"),
            new($"{Lake}.max=[40, 10, 40]"),
            new($"{Lake}.initial=5"),
            new($"{Lake}.inflow=3"),
            new($"{Lake}.spillTo=weir", Intake, IntakeTurbine, Flood),
            new($"{Lake}.spillTravelHours=3", Intake, IntakeTurbine, Flood, $"{Lake}.spillTo=weir"),
            new($"{Lake}.minSpill=6"),
            new($"{Lake}.maxSpill=1"),
            new($"{Lake}.spillCost=9"),
            new($"{Lake}.spillway=crest"),
            new($"{Lake}.minOutflow=10"),
            new($"{Lake}.maxOutflow=20"),
            new($"{Lake}.fillingRule={{level: [0, 30, 30]}}"),
            new($"{Lake}.fillingRule.release=inflow", $"{Lake}.fillingRule={{level: 40}}", $"{Lake}.initial=0"),
            new($"{Lake}.dischargeByLevel=[{{level: 0, maxDischarge: 8}}, {{level: 40, maxDischarge: 40}}]"),
            new($"{Lake}.dischargeSteps=[{{below: 25, maxDischarge: 16}}, {{below: 10, maxDischarge: 4}}]"),
            new($"{Lake}.floodRoom=25"),
            new($"{Lake}.maxRisePerDay=60"),
            new($"{Lake}.maxFallPerDay=60"),
            new($"{Lake}.autoregression={{coefficient: 0.5, lastInflow: 10}}"),
            new($"{Lake}.endMin=15"),
            new($"{Lake}.endMax=5", $"{Lake}.endValue=50"),
            new($"{Lake}.endValue=50"),
            new(
                $"{Lake}.endValue=[{{filling: 0, value: 80}}, {{content: 20, value: 50}}, {{m: 140, value: 5}}]",
                Curve
            ),
            new(Intake, "reservoirs.weir={max: 0}", IntakeTurbine),
        ];

    private static FieldExample[] LevelsInMetres() =>
        [
            new($"{Lake}.minM=110", Curve),
            new($"{Lake}.fillingRule={{levelM: 130}}", Curve),
            new(
                $"{Lake}.dischargeByLevel=[{{levelM: 100, maxDischarge: 8}}, {{levelM: 140, maxDischarge: 40}}]",
                Curve
            ),
            new($"{Lake}.dischargeSteps=[{{belowM: 125, maxDischarge: 16}}]", Curve),
            new($"{Lake}.maxM=121", Curve, $"{Lake}.max=null", $"{Lake}.maxM=140"),
            new($"{Lake}.initialM=105", Curve, $"{Lake}.initial=null", $"{Lake}.initialM=120"),
            new($"{Lake}.endMinM=115", Curve),
            new($"{Lake}.endMaxM=105", Curve, $"{Lake}.endValue=50"),
            new($"{Lake}.levelCurve=[{{m: 100, content: 0}}, {{m: 120, content: 40}}]", Curve, $"{Lake}.minM=110"),
            new($"{Lake}.trajectory=5", Curve, Head),
            new($"{Lake}.trajectoryM=105", Curve, Head),
        ];

    private static FieldExample[] Turbines() =>
        [
            new($"{Unit}.from=weir", Intake),
            new($"{Unit}.to=weir", Intake, IntakeTurbine),
            new($"{Unit}.travelHours=3", Intake, IntakeTurbine, $"{Unit}.to=weir"),
            new($"{Unit}.maxMw=6"),
            new($"{Unit}.maxMw=[10, 3, 10]"),
            new($"{Unit}.minMw=3", Reserve),
            new($"{Unit}.efficiencyCurve=[{{mw: 5, efficiency: 0.95}}, {{mw: 10, efficiency: 0.8}}]"),
            new($"{Unit}.head={{nominalM: 80, tailwaterM: 40, usualMw: 5}}", Curve),
            new($"{Unit}.kwhPerM3=0.8", InVolume),
            new($"{Unit}.maxM3s=1.5", InVolume),
            new($"{Unit}.minM3s=1", [.. InVolume, Reserve]),
            new($"{Unit}={{from: lake, powerCurve: [{{m3s: 1, mw: 4}}, {{m3s: 2, mw: 7}}]}}", InVolume),
            new($"{Unit}.cost=7"),
            new($"{Unit}.zone=other", OtherZone),
            new($"{Unit}={{from: lake, maxMw: 10, fuel: gas, fuelPerMwh: 1.1}}", Fuel),
            new($"{Unit}.fullCost=12"),
            new("turbines.second={from: lake, maxMw: 4}"),
        ];

    private static FieldExample[] Pumps() =>
        [
            new($"{Pump}.to=pond", "reservoirs.pond={max: 10, initial: 0}"),
            new($"{Pump}.from=weir", Intake),
            new($"{Pump}.maxMw=3"),
            new($"{Pump}.maxMw=[12, 1, 12]"),
            new($"{Pump}.efficiency=0.6"),
            new($"{Pump}.kwhPerM3=1.6", InVolume),
            new($"{Pump}.maxM3s=0.5", InVolume),
            new($"{Pump}.cost=3"),
            new($"{Pump}.gridFee=3"),
            new($"{Pump}.zone=other", OtherZone),
            new($"{Pump}.reverses=unit", $"{Lake}.spillCost=100"),
            new("pumps.second={to: lake, maxMw: 4, efficiency: 0.9}"),
        ];

    private static FieldExample[] Generators() =>
        [
            new(Thermal),
            new("thermals.boiler.minMw=2", Thermal),
            new("thermals.boiler.zone=other", Thermal, OtherZone),
            new(GasThermal, Fuel, "thermals.boiler={maxMw: 5}"),
            new("thermals.boiler.costSteps=[{aboveMw: 3, extraCost: 20}]", Thermal),
            new("thermals.boiler.fullCost=40", Thermal),
            new("fuels.gas.price=15", Fuel, GasThermal),
            new("fuels.gas.co2PerMwh=0.2", Fuel, GasThermal, "co2Price=20"),
            new("co2Price=20", Fuel, GasThermal, "fuels.gas.co2PerMwh=0.2"),
            new(Park),
            new("renewables.park.cost=12", Park),
            new("renewables.park.zone=other", Park, OtherZone),
            new("renewables.park.fullCost=40", Park),
        ];

    private static IEnumerable<FieldExample> Commitments()
    {
        foreach (var machine in (string[])[Unit, Pump, "thermals.boiler"])
        {
            var commitment = $"{machine}.commitment";
            string[] plant = machine == "thermals.boiler" ? [Fuel, GasThermal] : [];
            string[] committed = [.. plant, $"{commitment}={{minMw: 4}}"];
            string[] running = [.. committed, $"{commitment}.initialMw=4", $"{commitment}.minUpHours=8"];
            string[] costlyStart = [.. committed, $"{commitment}.startCost=100"];

            yield return new($"{commitment}.minMw=1", running);
            yield return new($"{commitment}.continuous=true", costlyStart);
            yield return new($"{commitment}.startCost=100", committed);
            yield return new($"{commitment}.startCost=[{{cost: 20}}, {{afterHours: 4, cost: 100}}]", costlyStart);
            yield return new($"{commitment}.minUpHours=4", committed);
            yield return new($"{commitment}.minDownHours=4", committed);
            yield return new($"{commitment}.initialMw=4", costlyStart);
            yield return new($"{commitment}.initialHours=2", running);
            yield return new($"{commitment}.costPerHour=30", committed);
            yield return new($"{commitment}.changeCost=5", committed);
        }

        yield return new("thermals.boiler.commitment={fuelPerHour: 3}", Fuel, GasThermal);
        yield return new($"{Unit}.commitment={{fuelPerHour: 3}}", Fuel, $"{Unit}.fuel=gas", $"{Unit}.fuelPerMwh=1");
        yield return new($"{Unit}.commitment={{lossMw: 1}}");
        yield return new($"{Pump}.commitment={{lossMw: 1}}");
    }

    private static FieldExample[] Grid() =>
        [
            new($"{Market}.price={{series: spot, scale: 2}}"),
            new($"{Market}.maxSellMw=6"),
            new($"{Market}.maxBuyMw=3"),
            new($"{Market}.gridFee=4"),
            new($"{Market}.demandMw=5"),
            new($"{Market}.unservedCost=50", $"{Market}.demandMw=5"),
            new($"{Market}.spinningReserveMw=2", Thermal),
            new($"{Market}={{demandMw: 8, unservedCost: 100}}"),
            new(Line, OtherZone),
            new("lines.link.loss=0.1", OtherZone, Line),
            new("lines.link.cost=5", OtherZone, Line),
        ];

    private static FieldExample[] GatesAndContracts() =>
        [
            new("gates.bypass={from: lake, to: weir}", Intake, IntakeTurbine, Flood),
            new("gates.bypass.travelHours=3", Intake, IntakeTurbine, Flood, Gate, "gates.bypass.to=weir"),
            new("gates.bypass.minFlow=6", Gate),
            new("gates.bypass.maxFlow=5", Gate, Flood, $"{Lake}.spillCost=9"),
            new("gates.bypass.cost=4", Gate, Flood, $"{Lake}.spillCost=9"),
            new(Contract),
            new("contracts.town.shortfallCost=5", Contract),
            new("contracts.town.zone=other", Contract, OtherZone),
        ];

    private static FieldExample[] Reserves() =>
        [
            new(Reserve),
            new("reserves.frr.direction=symmetric", Reserve),
            new("reserves.frr.turbines=[unit, second]", Reserve, "turbines.second={from: lake, maxMw: 4}"),
            new("reserves.frr.pumps=[pump]", Reserve),
            new("reserves.frr.fromStandstill=true", Reserve, $"{Unit}.minMw=3"),
            new("reserves.frr.sustainHours=4", Reserve),
            new(
                "reserves.frr.activation={up: 0.2, down: 0.1, upPrice: 90, downPrice: 5}",
                Reserve,
                "reserves.frr.direction=symmetric"
            ),
            new("reserves.frr.minMw=11", Reserve),
            new("reserves.frr.maxMw=4", Reserve),
            new("reserves.frr.stepMw=3", Reserve),
        ];

    private static IEnumerable<FieldExample> Calendar()
    {
        FieldExample[] examples =
        [
            new("horizon.timeZone=Asia/Tokyo"),
            new("horizon.step=day"),
            new("horizon.stages=1"),
            new("maintenance=[{machine: unit, from: 2025-03-11, to: 2025-03-13, availableMw: 2}]"),
            new(Penalties, $"{Lake}.minOutflow=5", Gate, Contract),
            new("penalties={reserves: {frr: {shortfall: 1}}}", Reserve, "reserves.frr.sustainHours=1"),
            new("reserves.frr.period=month", Reserve),
            new("reserves.frr.gateClosure={daysBefore: 16, at: '12:00', holidays: [2025-03-08]}", Reserve),
        ];
        return examples.Select(example => example with { IsLive = true });
    }
}

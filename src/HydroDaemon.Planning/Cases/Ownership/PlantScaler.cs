using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Concessions;

namespace HydroDaemon.Planning.Cases.Ownership;

/// <summary>Makes the part of a plant that one partner owns: a plant of the same shape, and a share of its size.</summary>
/// <remarks>
/// Every amount of water, power or money is multiplied by the share. Heights, times, and all that counts per unit stay.
/// So each plan of the whole plant, times the share, is a plan of the part. Reserve products and contracts are the
/// owner's own dealings, and stay too.
/// </remarks>
internal sealed class PlantScaler(double share)
{
    public Portfolio Scale(Portfolio plant) =>
        plant with
        {
            OwnerShare = share,
            Reservoirs = [.. plant.Reservoirs.Select(ScaleReservoir)],
            Turbines = [.. plant.Turbines.Select(ScaleTurbine)],
            Pumps = [.. plant.Pumps.Select(ScalePump)],
            Gates = [.. plant.Gates.Select(ScaleGate)],
            Zones = [.. plant.Zones.Select(ScaleConnection)],
            Maintenance =
            [
                .. plant.Maintenance.Select(work => work with { AvailableMw = ScaleNumber(work.AvailableMw) }),
            ],
        };

    private Reservoir ScaleReservoir(Reservoir reservoir) =>
        reservoir with
        {
            MinLevel = ScaleParameter(reservoir.MinLevel),
            MaxLevel = ScaleParameter(reservoir.MaxLevel),
            InitialLevel = ScaleNumber(reservoir.InitialLevel),
            Inflow = ScaleParameter(reservoir.Inflow),
            MinSpill = ScaleParameter(reservoir.MinSpill),
            MaxSpill = ScaleIfGiven(reservoir.MaxSpill),
            EndMin = ScaleIfGiven(reservoir.EndMin),
            EndMax = ScaleIfGiven(reservoir.EndMax),
            EndValueDecline = reservoir.EndValueDecline is { } decline
                ? decline with
                {
                    Levels = ScaleAll(decline.Levels),
                }
                : null,
            Rules = ScaleRules(reservoir.Rules),
            MinOutflow = ScaleIfGiven(reservoir.MinOutflow),
            FloodRoom = ScaleIfGiven(reservoir.FloodRoom),
            MaxRisePerDay = ScaleIfGiven(reservoir.MaxRisePerDay),
            MaxFallPerDay = ScaleIfGiven(reservoir.MaxFallPerDay),
            LevelCurve = reservoir.LevelCurve is { } curve ? curve with { Contents = ScaleAll(curve.Contents) } : null,
            ReferenceLevel = ScaleIfGiven(reservoir.ReferenceLevel),
            Autoregression = reservoir.Autoregression is { } inflow
                ? inflow with
                {
                    LastInflow = ScaleNumber(inflow.LastInflow),
                }
                : null,
        };

    // A discharge line's flow per unit of content stays, since both shrink alike.
    private ConcessionRules ScaleRules(ConcessionRules rules) =>
        new(
            ScaleIfGiven(rules.MaxOutflow),
            rules.Filling is { } filling ? filling with { Level = ScaleParameter(filling.Level) } : null,
            [
                .. rules.DischargeByLevel.Select(line => new DischargeLine(
                    ScaleNumber(line.FlowWhenEmpty),
                    line.FlowPerUnit
                )),
            ],
            [
                .. rules.DischargeSteps.Select(step => new DischargeStep(
                    ScaleParameter(step.BelowLevel),
                    ScaleParameter(step.MaxFlow)
                )),
            ]
        );

    private Turbine ScaleTurbine(Turbine turbine) =>
        turbine with
        {
            MaxMw = ScaleParameter(turbine.MaxMw),
            MinMw = ScaleNumber(turbine.MinMw),
            EfficiencySegments =
            [
                .. turbine.EfficiencySegments.Select(segment => segment with { ToMw = ScaleNumber(segment.ToMw) }),
            ],
            OperatingPoints =
            [
                .. turbine.OperatingPoints.Select(point => new OperatingPoint(
                    ScaleNumber(point.Mw),
                    ScaleNumber(point.Water)
                )),
            ],
            DataSheet = turbine.DataSheet with
            {
                MinWater = ScaleIfGiven(turbine.DataSheet.MinWater),
                MaxWater = ScaleIfGiven(turbine.DataSheet.MaxWater),
            },
            Head = turbine.Head is { } head ? head with { ReferenceMw = ScaleParameter(head.ReferenceMw) } : null,
            Commitment = ScaleCommitment(turbine.Commitment),
        };

    private Pump ScalePump(Pump pump) =>
        pump with
        {
            MaxMw = ScaleParameter(pump.MaxMw),
            Commitment = ScaleCommitment(pump.Commitment),
        };

    private Gate ScaleGate(Gate gate) =>
        gate with
        {
            MinFlow = ScaleParameter(gate.MinFlow),
            MaxFlow = ScaleIfGiven(gate.MaxFlow),
        };

    private Zone ScaleConnection(Zone zone) =>
        zone with
        {
            MaxSellMw = ScaleIfGiven(zone.MaxSellMw),
            MaxBuyMw = ScaleIfGiven(zone.MaxBuyMw),
        };

    private UnitCommitment? ScaleCommitment(UnitCommitment? commitment)
    {
        if (commitment is null)
        {
            return null;
        }

        return commitment with
        {
            MinMw = ScaleNumber(commitment.MinMw),
            StartCosts = [.. commitment.StartCosts.Select(start => start with { Cost = ScaleNumber(start.Cost) })],
            InitialMw = ScaleNumber(commitment.InitialMw),
            CostPerHour = ScaleParameter(commitment.CostPerHour),
            FuelPerHour = ScaleNumber(commitment.FuelPerHour),
            LossMw = ScaleNumber(commitment.LossMw),
        };
    }

    private Parameter ScaleParameter(Parameter parameter) =>
        parameter is SeriesParameter series
            ? series with
            {
                Scale = ScaleNumber(series.Scale),
            }
            : parameter.Map(ScaleNumber)!;

    private Parameter? ScaleIfGiven(Parameter? parameter) => parameter is null ? null : ScaleParameter(parameter);

    private double? ScaleIfGiven(double? number) => number is null ? null : ScaleNumber(number.Value);

    // In decimals, 0.7 of 90 MW is exactly 63. In doubles it is a little less, and an award of 63 MW would not fit.
    private double ScaleNumber(double number) => (double)((decimal)share * (decimal)number);

    private double[] ScaleAll(double[] numbers) => Array.ConvertAll(numbers, ScaleNumber);
}

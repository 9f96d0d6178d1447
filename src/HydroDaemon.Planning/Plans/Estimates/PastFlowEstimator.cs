using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Estimates;

/// <summary>
/// Estimates how water has flowed before the start of a plan. It uses measured inflow and the machines' meters where
/// they have values, and what the earlier plans expected elsewhere.
/// </summary>
internal sealed class PastFlowEstimator(Case planningCase, PlanningInputs inputs)
{
    private readonly Portfolio portfolio = planningCase.Portfolio;
    private readonly CumulativePlannedFlows? plannedFlows = inputs.PreviousPlan?.PlannedFlows;

    public FlowLayout Layout { get; } = new(planningCase.Portfolio);

    /// <summary>The entries of the flow vector that move water, as totals over an interval.</summary>
    public double[] EstimateFlows(Interval time)
    {
        double[] flows = [.. Layout.FlowNames.Select(name => plannedFlows?.TotalOver(name, time) ?? 0)];
        ApplyTurbineMeters(flows, time);
        ApplyPumpMeters(flows, time);
        foreach (var (r, reservoir) in portfolio.Reservoirs.Index())
        {
            var spillEntry = Layout.SpillEntry(r);
            flows[spillEntry] = EstimateSpill(reservoir, time, plannedSpill: flows[spillEntry]);

            var inflowEntry = Layout.InflowEntry(r);
            flows[inflowEntry] = EstimateInflow(reservoir, time, plannedInflow: flows[inflowEntry]);
        }

        return flows;
    }

    /// <summary>
    /// The value that the case fixes for a parameter as an interval starts, or null if it follows a series.
    /// </summary>
    public double? FindFixedValue(Parameter parameter, Interval time) =>
        parameter switch
        {
            ConstantParameter constant => constant.Number,
            CalendarParameter calendar => calendar.ValueOn(planningCase.Live.TimeZone.DateOf(time.Start)),
            _ => null,
        };

    /// <summary>
    /// An interval's total: as measured for the share of it that has values, and as planned for the rest.
    /// </summary>
    /// <param name="rates">The measured rates, such as MW or m³/s.</param>
    /// <param name="amountPerRateHour">
    /// What a rate of 1 amounts to in an hour, in the unit of the planned total.
    /// </param>
    private static double BlendWithPlan(TimeSeries rates, double amountPerRateHour, Interval time, double plannedTotal)
    {
        var (meanRate, coverage) = rates.AverageOver(time);
        var totalAtMeasuredRate = meanRate * amountPerRateHour * time.Hours();
        return double.Lerp(plannedTotal, totalAtMeasuredRate, coverage);
    }

    private void ApplyTurbineMeters(double[] flows, Interval time)
    {
        double[] plannedByTurbine = [.. portfolio.Turbines.Select((_, i) => flows[FlowLayout.TurbineEntry(i)])];
        foreach (var (i, turbine) in portfolio.Turbines.Index())
        {
            var entry = FlowLayout.TurbineEntry(i);
            var plannedMwh = flows[entry];
            flows[entry] = EstimateEnergyMwh(MachineKind.Turbine, i, turbine.Meter, time, plannedByTurbine);

            // The turbine is taken to have run at the planned efficiency, so its extra water scales with its energy.
            if (!turbine.HasConstantEfficiency && plannedMwh > 0)
            {
                flows[Layout.ExtraWaterEntry(i)] *= flows[entry] / plannedMwh;
            }
        }
    }

    private void ApplyPumpMeters(double[] flows, Interval time)
    {
        double[] plannedByPump = [.. portfolio.Pumps.Select((_, i) => flows[Layout.PumpEntry(i)])];
        foreach (var (i, pump) in portfolio.Pumps.Index())
        {
            var entry = Layout.PumpEntry(i);
            flows[entry] = EstimateEnergyMwh(MachineKind.Pump, i, pump.Meter, time, plannedByPump);
        }
    }

    /// <summary>
    /// A machine's energy in an interval: metered where there are readings, and as planned elsewhere.
    /// </summary>
    /// <param name="plannedMwh">The planned energy of each machine of its kind.</param>
    private double EstimateEnergyMwh(MachineKind kind, int machine, string? meter, Interval time, double[] plannedMwh)
    {
        if (meter is null)
        {
            return plannedMwh[machine];
        }

        var readings = inputs.MeasurementsOf(meter).EndingAfter(time.Start).StartingBefore(time.End);
        var loadMw = MeterReadings.ToLoadMw(readings, meter, kind, portfolio);
        var sharedMeter = new SharedMeter(meter, kind, portfolio);
        double[] plannedOnMeterMwh = [.. sharedMeter.Machines.Select(index => plannedMwh[index])];
        var totalMwh = BlendWithPlan(loadMw, amountPerRateHour: 1, time, plannedOnMeterMwh.Sum());
        return sharedMeter.ComputeEnergyMwh(machine, totalMwh, plannedOnMeterMwh, time.Hours());
    }

    /// <summary>
    /// Spill is never measured. It is as planned or, before the first plan, the minimum that the case demands.
    /// </summary>
    private double EstimateSpill(Reservoir reservoir, Interval time, double plannedSpill)
    {
        if (plannedFlows is not null && plannedFlows.Times[0] <= time.Start)
        {
            return plannedSpill;
        }

        var minSpillRate = FindFixedValue(reservoir.MinSpill, time) ?? 0;
        return minSpillRate * reservoir.Unit.ContentPerFlowHour * time.Hours();
    }

    private double EstimateInflow(Reservoir reservoir, Interval time, double plannedInflow)
    {
        if (reservoir.Inflow is SeriesParameter gauge)
        {
            var contentPerGaugeHour = gauge.Scale * reservoir.Unit.ContentPerFlowHour;
            return BlendWithPlan(inputs.MeasurementsOf(gauge.Series), contentPerGaugeHour, time, plannedInflow);
        }

        var fixedRate = FindFixedValue(reservoir.Inflow, time)!.Value;
        return fixedRate * reservoir.Unit.ContentPerFlowHour * time.Hours();
    }
}

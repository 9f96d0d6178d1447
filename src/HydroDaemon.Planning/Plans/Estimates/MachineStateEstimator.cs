using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Estimates;

/// <summary>
/// Reads from its meter whether a machine with a unit commitment is on, and for how long it has been on or off. The
/// machine is taken to be as the meter last saw it, and to have been so since the meter last saw the opposite.
/// </summary>
internal sealed class MachineStateEstimator(Portfolio portfolio, PlanningInputs inputs)
{
    // A machine at rest seldom reads exactly 0, and one that runs may read somewhat less than its minimum load. It
    // counts as on above a share of that load, or above a small floor if it has none.
    private const double OnThresholdShareOfMinLoad = 0.25;
    private const double MinOnThresholdMw = 0.01;

    // The time in a state matters only for minimum times and start costs, so the search for its start may end here.
    private static readonly Duration MaxLookBack = Duration.FromDays(60);

    /// <summary>
    /// The portfolio with the metered states. A machine without readings keeps the state that the case gives.
    /// </summary>
    public Portfolio ApplyMeteredStates() =>
        portfolio with
        {
            Turbines = [.. portfolio.Turbines.Select(WithMeteredState)],
            Pumps = [.. portfolio.Pumps.Select(WithMeteredState)],
            Generators = [.. portfolio.Generators.Select(WithMeteredState)],
        };

    private Turbine WithMeteredState(Turbine turbine, int index) =>
        turbine with
        {
            Commitment = EstimateState(MachineKind.Turbine, index, turbine.Commitment, turbine.Meter),
        };

    private Pump WithMeteredState(Pump pump, int index) =>
        pump with
        {
            Commitment = EstimateState(MachineKind.Pump, index, pump.Commitment, pump.Meter),
        };

    private Generator WithMeteredState(Generator generator, int index) =>
        generator with
        {
            Commitment = EstimateState(MachineKind.Generator, index, generator.Commitment, generator.Meter),
        };

    private UnitCommitment? EstimateState(MachineKind kind, int machine, UnitCommitment? commitment, string? meter)
    {
        if (commitment is null || meter is null)
        {
            return commitment;
        }

        var readings = inputs.MeasurementsOf(meter).StartingBefore(inputs.At);
        if (readings.IsEmpty)
        {
            return commitment;
        }

        var recentReadings = readings.EndingAfter(readings.End - MaxLookBack);
        var loads = MeterReadings.ToLoadMw(recentReadings, meter, kind, portfolio).Samples;
        var thresholdMw = Math.Max(MinOnThresholdMw, OnThresholdShareOfMinLoad * commitment.MinMw);
        var sharedMeter = new SharedMeter(meter, kind, portfolio);
        var lastLoadMw = sharedMeter.ComputeLoadMw(machine, loads[^1].Value);
        var isOn = lastLoadMw > thresholdMw;

        var firstInState = loads.Length - 1;
        for (var i = loads.Length - 2; i >= 0; i--)
        {
            var wasOn = sharedMeter.ComputeLoadMw(machine, loads[i].Value) > thresholdMw;
            if (wasOn != isOn)
            {
                break;
            }

            firstInState = i;
        }

        var timeInState = inputs.At - loads[firstInState].Time.Start;
        return commitment with { InitialMw = isOn ? lastLoadMw : 0, InitialHours = timeInState.TotalHours };
    }
}

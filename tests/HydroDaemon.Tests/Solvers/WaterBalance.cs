using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Checks that a simulation neither makes nor loses water.</summary>
/// <remarks>
/// The balance is worked out here from the portfolio. It does not use the routes of <see cref="FlowLayout"/>, because
/// the solvers do, and a mistake in them would then cancel out.
/// </remarks>
internal static class WaterBalance
{
    // How far the solvers' rounding may take a level from its balance, as a share of the reservoir's size.
    private const double RelativeLevelTolerance = 1e-6;

    // How far the solvers' rounding may take a flow below 0.
    private const double FlowTolerance = 1e-5;

    /// <summary>
    /// Asserts that in every path and stage each level moves by the graph's inflow and the recorded flows, and stays
    /// between empty and full.
    /// </summary>
    public static void AssertHolds(Problem problem, Simulation simulation)
    {
        Assert.Equal(1, simulation.Paths.Sum(path => path.Probability), precision: 9);
        foreach (var path in simulation.Paths)
        {
            for (var reservoir = 0; reservoir < problem.Portfolio.Reservoirs.Count; reservoir++)
            {
                AssertLevelsFollowFlows(problem, path, reservoir);
            }

            AssertNoFlowIsNegative(problem, path);
        }
    }

    private static void AssertLevelsFollowFlows(Problem problem, Trajectory path, int reservoirIndex)
    {
        var reservoir = problem.Portfolio.Reservoirs[reservoirIndex];
        var tolerance = RelativeLevelTolerance * (1 + problem.Graph.MaxValueOf(reservoir.MaxLevel));
        var hasTravelTimes = problem.Portfolio.TravelDelays.Any();
        var autoregression = reservoir.Autoregression?.Coefficient.MaxValue ?? 0;
        var previousInflow = reservoir.Autoregression?.LastInflow ?? 0;
        var level = reservoir.InitialLevel;
        var waterInTransit = 0.0;
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            var flows = path.FlowsIn(stage).ToArray();
            var inflow = ReadInflow(problem, reservoir, stage, path.Nodes[stage]) + (autoregression * previousInflow);
            previousInflow = inflow;
            level += inflow;
            level += NetInflowFromTurbines(problem, flows, reservoirIndex);
            level += NetInflowFromPumps(problem, flows, reservoirIndex);
            level += NetInflowFromGates(problem, flows, reservoirIndex);
            level += NetInflowFromSpill(problem, flows, reservoirIndex);
            if (hasTravelTimes)
            {
                // The sums above count water as soon as it sets out. This entry is what set out, less what arrived.
                var addedToTransit = flows[problem.FlowLayout.InTransitEntry(reservoirIndex)];
                level -= addedToTransit;
                waterInTransit += addedToTransit;
            }

            Assert.True(waterInTransit >= -tolerance, "More water has arrived than has set out.");
            Assert.Equal(level, path.LevelsAfter(stage)[reservoirIndex], tolerance);
            Assert.InRange(level, -tolerance, reservoir.MaxLevel.MaxValue!.Value + tolerance);
        }
    }

    /// <summary>The natural inflow in a node, in the reservoir's unit and without its autoregressive part.</summary>
    private static double ReadInflow(Problem problem, Reservoir reservoir, int stageIndex, int node)
    {
        var stage = problem.Stages[stageIndex];
        var inflowTimesHours = 0.0;
        foreach (var (blockIndex, block) in stage.Blocks.Index())
        {
            var context = problem.Graph.ContextAt(stageIndex, node, blockIndex);
            inflowTimesHours += block.Hours * reservoir.Inflow.ValueAt(context);
        }

        // A live case gives inflow as a rate, and an explicit case as the amount of a whole stage.
        return problem.IsLive ? inflowTimesHours * reservoir.Unit.ContentPerFlowHour : inflowTimesHours / stage.Hours;
    }

    private static double NetInflowFromTurbines(Problem problem, double[] flows, int reservoir)
    {
        var netInflow = 0.0;
        foreach (var (index, turbine) in problem.Portfolio.Turbines.Index())
        {
            var nominalMwh = flows[FlowLayout.TurbineEntry(index)];
            if (!turbine.HasConstantEfficiency)
            {
                nominalMwh += flows[problem.FlowLayout.ExtraWaterEntry(index)];
            }

            var outlets = turbine.To.Where(outlet => outlet.Reservoir == reservoir);
            netInflow += nominalMwh * outlets.Sum(outlet => outlet.UnitsPerMwh);
            if (turbine.From == reservoir)
            {
                netInflow -= nominalMwh * turbine.UnitsPerMwh;
            }
        }

        return netInflow;
    }

    private static double NetInflowFromPumps(Problem problem, double[] flows, int reservoir)
    {
        var netInflow = 0.0;
        foreach (var (index, pump) in problem.Portfolio.Pumps.Index())
        {
            var mwh = flows[problem.FlowLayout.PumpEntry(index)];
            if (pump.To.Reservoir == reservoir)
            {
                netInflow += mwh * pump.To.UnitsPerMwh;
            }

            if (pump.From is { } source && source.Reservoir == reservoir)
            {
                netInflow -= mwh * source.UnitsPerMwh;
            }
        }

        return netInflow;
    }

    private static double NetInflowFromGates(Problem problem, double[] flows, int reservoir)
    {
        var netInflow = 0.0;
        foreach (var (index, gate) in problem.Portfolio.Gates.Index())
        {
            var release = flows[problem.FlowLayout.GateEntry(index)];
            if (gate.From == reservoir)
            {
                netInflow -= release;
            }
            else if (gate.To == reservoir)
            {
                netInflow += release;
            }
        }

        return netInflow;
    }

    private static double NetInflowFromSpill(Problem problem, double[] flows, int reservoir)
    {
        var netInflow = 0.0;
        foreach (var (index, source) in problem.Portfolio.Reservoirs.Index())
        {
            var spill = flows[problem.FlowLayout.SpillEntry(index)];
            if (index == reservoir)
            {
                netInflow -= spill;
            }
            else if (source.SpillTo == reservoir)
            {
                netInflow += spill;
            }
        }

        return netInflow;
    }

    // The entries between the machines' energy and the spill are left out, as some are differences and may be negative.
    private static void AssertNoFlowIsNegative(Problem problem, Trajectory path)
    {
        var layout = problem.FlowLayout;
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            var flows = path.FlowsIn(stage).ToArray();
            var machineEnergies = flows[..layout.ExtraWaterEntry(0)];
            // Revenue is left out too, as pumps and negative prices cost money.
            var firstRevenue = layout.Revenues.MachineEntry(MachineKind.Turbine, 0);
            double[] spillAndLaterEntries =
            [
                .. flows[layout.SpillEntry(0)..firstRevenue],
                .. flows[layout.Revenues.End..],
            ];
            Assert.All(machineEnergies, AssertIsNotNegative);
            Assert.All(spillAndLaterEntries, AssertIsNotNegative);
        }
    }

    private static void AssertIsNotNegative(double flow) => Assert.True(flow >= -FlowTolerance, "A flow is negative.");
}

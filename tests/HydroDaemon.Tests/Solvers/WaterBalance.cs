using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

internal static class WaterBalance
{
    /// <summary>In every path and stage, each level moves by the graph's inflow and the booked flows, and stays within the dam.</summary>
    public static void AssertHolds(Problem problem, Simulation simulation)
    {
        var (portfolio, ledger) = (problem.Portfolio, problem.FlowLayout);
        Assert.Equal(1, simulation.Paths.Sum(path => path.Probability), 9);
        foreach (
            var (path, (r, reservoir)) in simulation.Paths.SelectMany(path =>
                portfolio.Reservoirs.Index().Select(one => (path, one))
            )
        )
        {
            var (level, tolerance) = (reservoir.InitialLevel, 1e-6 * (1 + problem.Graph.MaxValueOf(reservoir.Max)));
            var (lastInflow, underway) = (reservoir.Autoregression?.LastInflow ?? 0, 0.0);
            foreach (var (t, stage) in problem.Stages.Index())
            {
                var booked = path.FlowsIn(t).ToArray();
                var inflow = stage
                    .Blocks.Select(
                        (block, b) =>
                            block.Hours * reservoir.Inflow.ValueAt(problem.Graph.ContextAt(t, path.Nodes[t], b))
                    )
                    .Sum();
                level += lastInflow =
                    (inflow * (problem.IsLive ? reservoir.Unit.ContentPerFlowHour : 1 / stage.Hours))
                    + (lastInflow * (reservoir.Autoregression?.Coefficient.MaxValue ?? 0));
                level += portfolio
                    .Turbines.Select(
                        (turbine, i) =>
                            (booked[i] + (turbine.HasConstantEfficiency ? 0 : booked[ledger.ExtraWaterEntry(i)]))
                            * (
                                turbine.To.Where(to => to.Reservoir == r).Sum(to => to.UnitsPerMwh)
                                - (turbine.From == r ? turbine.UnitsPerMwh : 0)
                            )
                    )
                    .Sum();
                level += portfolio
                    .Pumps.Select(
                        (pump, i) =>
                            booked[ledger.PumpEntry(i)]
                            * (
                                (pump.To.Reservoir == r ? pump.To.UnitsPerMwh : 0)
                                - (pump.From?.Reservoir == r ? pump.From.Value.UnitsPerMwh : 0)
                            )
                    )
                    .Sum();
                level += portfolio
                    .Gates.Select(
                        (gate, i) =>
                            booked[ledger.GateEntry(i)]
                            * (
                                gate.From == r ? -1
                                : gate.To == r ? 1
                                : 0
                            )
                    )
                    .Sum();
                level += portfolio
                    .Reservoirs.Select(
                        (other, i) =>
                            booked[ledger.SpillEntry(i)]
                            * (
                                i == r ? -1
                                : other.SpillTo == r ? 1
                                : 0
                            )
                    )
                    .Sum();
                var setOut = portfolio.TravelDelays.Any() ? booked[ledger.InTransitEntry(r)] : 0;
                (level, underway) = (level - setOut, underway + setOut);
                Assert.True(underway >= -tolerance);
                Assert.Equal(level, path.LevelsAfter(t)[r], tolerance);
                Assert.InRange(level, -tolerance, reservoir.Max.MaxValue!.Value + tolerance);
                Assert.All(booked[..ledger.ExtraWaterEntry(0)].Concat(booked[ledger.SpillEntry(0)..]), amount =>
                    Assert.True(amount >= -1e-5)
                );
            }
        }
    }
}

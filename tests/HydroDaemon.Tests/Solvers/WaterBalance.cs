using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

internal static class WaterBalance
{
    /// <summary>In every path and stage, each level moves by the graph's inflow and the booked flows, and stays within the dam.</summary>
    public static void AssertHolds(Problem problem, Simulation simulation)
    {
        var (portfolio, ledger) = (problem.Portfolio, problem.Ledger);
        Assert.Equal(1, simulation.Paths.Sum(path => path.Probability), 9);
        foreach (
            var (path, (r, reservoir)) in simulation.Paths.SelectMany(path =>
                portfolio.Reservoirs.Index().Select(one => (path, one))
            )
        )
        {
            var (level, tolerance) = (reservoir.Initial, 1e-6 * (1 + problem.Graph.Highest(reservoir.Max)));
            var (lastInflow, underway) = (reservoir.Autoregression?.LastInflow ?? 0, 0.0);
            foreach (var (t, stage) in problem.Stages.Index())
            {
                var booked = path.Amounts(t).ToArray();
                var inflow = stage
                    .Blocks.Select(
                        (block, b) => block.Hours * reservoir.Inflow.At(problem.Graph.At(t, path.Nodes[t], b))
                    )
                    .Sum();
                level += lastInflow =
                    (inflow * (problem.IsLive ? reservoir.Unit.PerRateHour : 1 / stage.Hours))
                    + (lastInflow * (reservoir.Autoregression?.Coefficient.Highest ?? 0));
                level += portfolio
                    .Turbines.Select(
                        (turbine, i) =>
                            (booked[i] + (turbine.IsNominal ? 0 : booked[ledger.Extra(i)]))
                            * (
                                turbine.To.Where(to => to.Reservoir == r).Sum(to => to.UnitsPerMwh)
                                - (turbine.From == r ? turbine.UnitsPerMwh : 0)
                            )
                    )
                    .Sum();
                level += portfolio
                    .Pumps.Select(
                        (pump, i) =>
                            booked[ledger.Pump(i)]
                            * (
                                (pump.To.Reservoir == r ? pump.To.UnitsPerMwh : 0)
                                - (pump.From?.Reservoir == r ? pump.From.Value.UnitsPerMwh : 0)
                            )
                    )
                    .Sum();
                level += portfolio
                    .Gates.Select(
                        (gate, i) =>
                            booked[ledger.Gate(i)]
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
                            booked[ledger.Spill(i)]
                            * (
                                i == r ? -1
                                : other.SpillTo == r ? 1
                                : 0
                            )
                    )
                    .Sum();
                var setOut = portfolio.Delays.Any() ? booked[ledger.Underway(r)] : 0;
                (level, underway) = (level - setOut, underway + setOut);
                Assert.True(underway >= -tolerance);
                Assert.Equal(level, path.Levels(t)[r], tolerance);
                Assert.InRange(level, -tolerance, reservoir.Max.Highest!.Value + tolerance);
                Assert.All(booked[..ledger.Extra(0)].Concat(booked[ledger.Spill(0)..]), amount =>
                    Assert.True(amount >= -1e-5)
                );
            }
        }
    }
}

using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Bounds the water that a reservoir can release in one stage, however large its gates and spillway are.</summary>
/// <remarks>
/// That is all that it can hold, receive by nature and have pumped in, plus the same for each reservoir above it. Each
/// sweep settles one more step of the cascade from above.
/// </remarks>
internal static class WaterCeiling
{
    /// <summary>Computes the bound for each reservoir, in its own unit.</summary>
    public static double[] Compute(Problem problem)
    {
        var layout = problem.FlowLayout;
        var hours = problem.Stages.Max(stage => stage.Hours) + layout.Routes.Sum(route => route.TravelHours);
        var reservoirs = Enumerable.Range(0, problem.Portfolio.Reservoirs.Count).ToArray();
        var ownWater = Array.ConvertAll(reservoirs, reservoir => ComputeOwnWater(problem, reservoir, hours));

        var water = ownWater;
        for (var sweep = 1; sweep < reservoirs.Length; sweep++)
        {
            var known = water;
            water = Array.ConvertAll(reservoirs, reservoir =>
                ownWater[reservoir] + ComputeWaterFromAbove(layout, reservoir, known)
            );
        }

        return water;
    }

    private static double ComputeOwnWater(Problem problem, int index, double hours)
    {
        var graph = problem.Graph;
        var reservoir = problem.Portfolio.Reservoirs[index];
        var stored = Math.Max(reservoir.InitialLevel, graph.MaxValueOf(reservoir.MaxLevel));
        var inTransit = problem.WaterInTransit.Where(water => water.Reservoir == index).Sum(water => water.Amount);
        var pumpedPerHour = problem
            .Portfolio.Pumps.Where(pump => pump.To.Reservoir == index)
            .Sum(pump => graph.MaxValueOf(pump.MaxMw) * pump.To.UnitsPerMwh);
        return stored + inTransit + (hours * (ComputeMaxInflowPerHour(problem, reservoir) + pumpedPerHour));
    }

    private static double ComputeMaxInflowPerHour(Problem problem, Reservoir reservoir)
    {
        var maxInflow = Math.Max(0, problem.Graph.MaxValueOf(reservoir.Inflow));
        if (reservoir.Autoregression is { } autoregression)
        {
            // After n stages, a[t] = φ·a[t−1] + e[t] is at most φⁿ·(a[0] + n·e), with φ taken as at least 1.
            var growth = Math.Max(1, problem.Graph.MaxValueOf(autoregression.Coefficient));
            var stageCount = problem.Stages.Count;
            maxInflow = Math.Pow(growth, stageCount) * (Math.Abs(autoregression.LastInflow) + (stageCount * maxInflow));
        }

        return problem.IsLive
            ? maxInflow * reservoir.Unit.ContentPerFlowHour
            : maxInflow / problem.Stages.Min(stage => stage.Hours);
    }

    /// <summary>Adds up the water of the reservoirs directly above, each sent by the way on which most arrives.</summary>
    private static double ComputeWaterFromAbove(FlowLayout layout, int reservoir, double[] water)
    {
        var arrivals = layout.Routes.Where(route =>
            route.IsArrival && route.Reservoir == reservoir && route.UnitsPerFlow > 0
        );
        var total = 0.0;
        foreach (var fromSource in arrivals.GroupBy(route => layout.SourceOf(route.Entry)))
        {
            total += water[fromSource.Key] * fromSource.Max(route => ArrivalPerUnitReleased(layout, route));
        }

        return total;
    }

    private static double ArrivalPerUnitReleased(FlowLayout layout, WaterRoute arrival)
    {
        var release = layout.Routes.First(route => route.Entry == arrival.Entry && route.IsRelease);
        return arrival.UnitsPerFlow / -release.UnitsPerFlow;
    }
}

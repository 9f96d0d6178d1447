using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Makes each machine's break-even price at each target, from the levels and water values as published.</summary>
internal sealed class BreakEvenFigures(Plan plan, Problem problem)
{
    /// <summary>Lists the prices in the order of time. A machine that no price makes pay has none.</summary>
    public List<MachineBreakEven> ListPrices()
    {
        var prices = new List<MachineBreakEven>();
        foreach (var (target, period) in new SchedulePeriods(problem).ListTargetPeriods().Index())
        {
            var calendarStage = problem.CalendarStageOf(period.LastStage);
            var margins = CreateMargins(target, period.LastStage);
            foreach (var turbine in problem.Portfolio.Turbines)
            {
                if (margins.FindBestPointPrice(turbine) is { } price)
                {
                    Add(turbine.Name, MachineKind.Turbine, price, margins.FindFullLoadPrice(turbine));
                }
            }

            foreach (var pump in problem.Portfolio.Pumps)
            {
                if (margins.FindPumpPrice(pump) is { } price)
                {
                    Add(pump.Name, MachineKind.Pump, price, fullLoadPrice: null);
                }
            }

            void Add(string machine, MachineKind kind, double price, double? fullLoadPrice) =>
                prices.Add(new MachineBreakEven(machine, kind, calendarStage, period.Time?.End, price, fullLoadPrice));
        }

        return prices;
    }

    /// <param name="target">The index among a reservoir's targets.</param>
    /// <param name="stage">The solver's stage that ends there.</param>
    private MachineMargins CreateMargins(int target, int stage)
    {
        var levels = new double[problem.Portfolio.Reservoirs.Count];
        var waterValues = new double[levels.Length];
        for (var r = 0; r < levels.Length; r++)
        {
            if (plan.Live is { } live)
            {
                levels[r] = live.Reservoirs[r].Targets[target].Mean;
                waterValues[r] = live.Reservoirs[r].Targets[target].WaterValue;
            }
            else
            {
                var stageTarget = plan.Targets[(r * problem.CalendarStages.Count) + target];
                levels[r] = stageTarget.Mean;
                waterValues[r] = stageTarget.WaterValue;
            }
        }

        return new MachineMargins(problem, stage, levels, waterValues);
    }
}

using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Keeps the accounts of simulated paths: what each makes and earns in a period.</summary>
/// <remarks>
/// With d[t] the discount of stage t, and T the last stage, the accounts of a path add up to its profit:
/// <code>
/// profit = Σ d[t]·cashFlow[t] + d[T]·endValue
/// </code>
/// </remarks>
internal sealed class PathAccounts(Problem problem)
{
    private readonly FlowLayout layout = problem.FlowLayout;
    private readonly ReservePay reservePay = new(problem);

    public List<ScheduledMachine> Machines { get; } = ScheduledMachine.ListAll(problem.Portfolio, problem.FlowLayout);

    public PathAccount SumUp(Trajectory path, SchedulePeriod period)
    {
        var flows = new double[layout.Width];
        var revenueByProduct = new double[problem.Portfolio.Reserves.Count];
        var cashFlow = 0.0;
        foreach (var (stage, share) in period.Parts)
        {
            Vectors.AddScaled(flows, share, path.FlowsIn(stage));
            cashFlow += share * CashFlowIn(path, stage);
            for (var product = 0; product < revenueByProduct.Length; product++)
            {
                revenueByProduct[product] += share * ReserveRevenueIn(path, stage, product);
            }
        }

        return CreateAccount(flows, revenueByProduct, cashFlow);
    }

    /// <summary>What the water that a path leaves in the lakes, or on its way to them, is worth at the horizon.</summary>
    public double EndValueOf(Trajectory path)
    {
        var value = 0.0;
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            var waterLeft = path.LevelsAfter(problem.Stages.Count - 1)[r] + WaterInTransitAtHorizon(path, r);
            value += reservoir.ValueOfWaterLeft(waterLeft);
        }

        return value;
    }

    private PathAccount CreateAccount(double[] flows, double[] revenueByProduct, double cashFlow)
    {
        var productionMwh = 0.0;
        var energyRevenue = 0.0;
        var pumpingMwh = 0.0;
        var pumpingCost = 0.0;
        foreach (var machine in Machines)
        {
            if (machine.IsPump)
            {
                pumpingMwh += flows[machine.EnergyEntry];
                pumpingCost -= flows[machine.RevenueEntry];
            }
            else
            {
                productionMwh += flows[machine.EnergyEntry];
                energyRevenue += flows[machine.RevenueEntry];
            }
        }

        return new PathAccount(flows, revenueByProduct)
        {
            ProductionMwh = productionMwh,
            PumpingMwh = pumpingMwh,
            EnergyRevenue = energyRevenue,
            PumpingCost = pumpingCost,
            ContractRevenue = problem.Portfolio.Contracts.Count > 0 ? flows[layout.Revenues.ContractsEntry] : 0,
            CashFlow = cashFlow,
        };
    }

    private double CashFlowIn(Trajectory path, int stage)
    {
        var objective = (path.ObjectiveIn(stage) + path.YieldCorrectionIn(stage)) / problem.Stages[stage].Discount;
        var penalty = problem.Penalties?.SteeringCostOf(stage, path.FlowsIn(stage)) ?? 0;
        var endValue = stage == problem.Stages.Count - 1 ? EndValueOf(path) : 0;
        return objective + penalty - endValue;
    }

    private double ReserveRevenueIn(Trajectory path, int stage, int product)
    {
        var revenues = layout.Revenues;
        var blockRevenue = revenues.HasReserveEntries ? path.FlowsIn(stage)[revenues.ReserveEntry(product)] : 0;
        return reservePay.EarnedOn(path, stage, product) + blockRevenue;
    }

    private double WaterInTransitAtHorizon(Trajectory path, int reservoir)
    {
        if (!layout.HasWaterInTransit)
        {
            return 0;
        }

        var amount = problem.WaterInTransit.Where(water => water.Reservoir == reservoir).Sum(water => water.Amount);
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            amount += path.FlowsIn(stage)[layout.InTransitEntry(reservoir)];
        }

        return amount;
    }
}

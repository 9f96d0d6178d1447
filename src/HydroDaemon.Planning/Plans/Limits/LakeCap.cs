using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>Knows between which values one lake's water lies as long as only money is at stake.</summary>
/// <remarks>
/// A side on which no limit with a steering penalty has a claim is left open, since no penalty can show there.
/// </remarks>
internal sealed class LakeCap
{
    private readonly Problem problem;
    private readonly Portfolio portfolio;
    private readonly List<WaterClaim> claims;

    // The MWh of one unit on its best way, which may lead through a pump once.
    private readonly double bestMwhPerUnit;

    // What a unit earns in the end where no turbine can take it.
    private readonly double strandedEndValue;

    // The MWh for which a unit of water, or of room, may meet a negative price.
    private readonly double mwhPerUnitAtLoss;

    // The most that it costs to get rid of a unit without a turbine.
    private readonly double disposalCost;

    public LakeCap(Problem problem, int lake, WaterClaims allClaims)
    {
        this.problem = problem;
        portfolio = problem.Portfolio;
        Lake = lake;
        Reach = FindReach(problem.FlowLayout, lake);
        claims = allClaims.ListClaimsOn(Reach.Keys);
        IsPumpedFrom = portfolio.Pumps.Any(pump => pump.From?.Reservoir == lake);

        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        OwnMwhPerUnit = HasTurbine(lake) ? mwhPerUnit[lake] : 0;
        foreach (var (reservoir, units) in Reach)
        {
            var endValue = portfolio.Reservoirs[reservoir].EndValue ?? 0;
            if (HasTurbine(reservoir))
            {
                bestMwhPerUnit = Math.Max(bestMwhPerUnit, units * mwhPerUnit[reservoir]);
            }
            else
            {
                strandedEndValue = Math.Max(strandedEndValue, units * endValue);
            }

            var capacity = problem.Graph.MaxValueOf(portfolio.Reservoirs[reservoir].MaxLevel);
            var endValueWhenFull = portfolio.Reservoirs[reservoir].EndValueAt(capacity);
            disposalCost += units * (FindMaxBypassCost(reservoir) + Math.Max(0, -endValueWhenFull));
        }

        var pumps = portfolio.Pumps.Where(pump => pump.To.Reservoir == lake);
        mwhPerUnitAtLoss = pumps.Select(pump => 1 / pump.To.UnitsPerMwh).Append(bestMwhPerUnit).Max();
    }

    /// <summary>The index of the reservoir.</summary>
    public int Lake { get; }

    /// <summary>By the reservoirs that its water can reach, itself among them, the units that arrive of one.</summary>
    public Dictionary<int, double> Reach { get; }

    /// <summary>The MWh of one unit on its way down through the lake's own turbines, or 0 if it has none.</summary>
    public double OwnMwhPerUnit { get; }

    public bool IsPumpedFrom { get; }

    /// <summary>Lists the limits that may put a steering penalty into the value at the end of a stage.</summary>
    public List<WaterClaim> ListSteeringClaims(int stage, int sign)
    {
        var firstStage = Math.Min(stage + 1, problem.Stages.Count - 1);
        return claims.FindAll(claim => claim.Sign == sign && !claim.Limit.IsPriced && claim.Stages[^1] >= firstStage);
    }

    /// <summary>Whether a limit can need more than that the lake stands still: it is no constant minimum level.</summary>
    public bool IsDemanding(WaterClaim claim) =>
        claim.Limit.Kind != LimitKind.MinLevel
        || portfolio.Reservoirs[claim.Limit.Reservoir!.Value].MinLevel is not ConstantParameter;

    /// <summary>Whether the value at the end of a stage is capped from above.</summary>
    public bool HasCeilingAfter(int stage)
    {
        var steeringClaims = ListSteeringClaims(stage, SoftLevelBound.Lower);
        if (!IsPumpedFrom)
        {
            return steeringClaims.Count > 0;
        }

        // Water that goes round and round may rightly be worth many times the price.
        return steeringClaims.Exists(claim => IsDemanding(claim) && !claim.Limit.IsOnReserve);
    }

    /// <summary>Whether the value at the end of a stage is capped from below.</summary>
    public bool HasFloorAfter(int stage) => ListSteeringClaims(stage, SoftLevelBound.Upper).Count > 0;

    /// <summary>The most that a unit is worth at the end of a stage, if a MWh earns at most a given price.</summary>
    public double ComputeCeiling(int stage, double pricePerMwh) =>
        (pricePerMwh * bestMwhPerUnit) + strandedEndValue + SumPricedPenalties(stage, SoftLevelBound.Lower);

    /// <summary>The least that a unit is worth at the end of a stage, if a MWh earns at least a given price.</summary>
    public double ComputeFloor(int stage, double pricePerMwh) =>
        (pricePerMwh * mwhPerUnitAtLoss) - disposalCost - SumPricedPenalties(stage, SoftLevelBound.Upper);

    /// <summary>The part of the ceiling or the floor that is for penalties in money which go unpaid.</summary>
    public double SumUnpaidPenalties(int stage, int sign, Simulation simulation) =>
        ListPricedClaims(sign)
            .Sum(claim => (1 - ComputeChanceOfViolation(claim, stage, simulation)) * ComputeMaxSaving(claim, stage));

    private static double ComputeChanceOfViolation(WaterClaim claim, int fromStage, Simulation simulation)
    {
        int[] stages = [.. claim.Stages.Where(stage => stage >= fromStage)];
        return simulation
            .Paths.Where(path => stages.Any(stage => path.FlowsIn(stage)[claim.Limit.Entry] > SoftLimit.Tolerance))
            .Sum(path => path.Probability);
    }

    private static Dictionary<int, double> FindReach(FlowLayout layout, int lake)
    {
        var reach = new Dictionary<int, double> { [lake] = 1 };
        var unexplored = new Queue<int>([lake]);
        while (unexplored.TryDequeue(out var reservoir))
        {
            foreach (var outlet in layout.Routes.Where(route => route.Reservoir == reservoir && route.UnitsPerFlow < 0))
            {
                foreach (var arrival in layout.RoutesOf(outlet.Entry))
                {
                    var units = reach[reservoir] * arrival.UnitsPerFlow / -outlet.UnitsPerFlow;
                    if (units > 0 && reach.TryAdd(arrival.Reservoir, units))
                    {
                        unexplored.Enqueue(arrival.Reservoir);
                    }
                }
            }
        }

        return reach;
    }

    private bool HasTurbine(int reservoir) => portfolio.Turbines.Any(turbine => turbine.From == reservoir);

    private double FindMaxBypassCost(int reservoir) =>
        portfolio
            .Gates.Where(gate => gate.From == reservoir)
            .Select(gate => gate.Cost)
            .Append(portfolio.Reservoirs[reservoir].SpillCost)
            .Append(Parameter.Zero)
            .Max(cost => problem.Graph.MaxValueOf(cost));

    /// <summary>The most that one unit can save of the penalties that the case gives in money.</summary>
    private double SumPricedPenalties(int fromStage, int sign) =>
        ListPricedClaims(sign).Sum(claim => ComputeMaxSaving(claim, fromStage));

    private List<WaterClaim> ListPricedClaims(int sign) =>
        claims.FindAll(claim => claim.Sign == sign && claim.Limit.IsPriced);

    private double ComputeMaxSaving(WaterClaim claim, int fromStage)
    {
        var limit = claim.Limit;
        var hours = claim.Stages.Where(stage => stage >= fromStage).Sum(stage => problem.Stages[stage].Hours);
        var times = limit.IsOnLevel ? hours / NodaConstants.HoursPerDay : Math.Sign(hours);
        var amountPerUnit = limit.Reservoir is { } reservoir ? Reach[reservoir] : bestMwhPerUnit;
        return limit.Price!.Value * times * amountPerUnit;
    }
}

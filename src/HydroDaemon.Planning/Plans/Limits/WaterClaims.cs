using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>A claim is a soft limit that needs a lake's water, or room in it.</summary>
/// <param name="Sign"><see cref="SoftLevelBound.Lower"/> if it needs water, and the other sign if it needs room.</param>
/// <param name="Stages">The stages in which it applies, in their order. There is at least one.</param>
internal sealed record WaterClaim(SoftLimit Limit, int Sign, int[] Stages);

/// <summary>Finds the soft limits whose penalties can enter the value of a lake's water.</summary>
internal sealed class WaterClaims
{
    private readonly Problem problem;
    private readonly Portfolio portfolio;
    private readonly List<WaterClaim> claims = [];

    public WaterClaims(Problem problem)
    {
        this.problem = problem;
        portfolio = problem.Portfolio;
        foreach (var limit in problem.FlowLayout.SoftLimits)
        {
            AddClaim(limit, SoftLevelBound.Lower, stage => NeedsWater(limit, stage));
            AddClaim(limit, SoftLevelBound.Upper, stage => NeedsRoom(limit, stage));
        }
    }

    public bool IsEmpty => claims.Count == 0;

    /// <summary>The soft bounds on a reservoir's level at the end of a stage.</summary>
    public static SoftLevelBound[] BoundsAfter(Problem problem, int stage, int reservoir) =>
        problem.LevelRuleAt(reservoir, problem.Graph.ContextAt(stage, node: 0, problem.LastBlockOf(stage))).SoftBounds;

    /// <summary>Lists the claims on the water of a lake that can reach some reservoirs, itself among them.</summary>
    public List<WaterClaim> ListClaimsOn(IReadOnlyCollection<int> reservoirs) =>
        claims.FindAll(claim => ListSourcesOf(claim.Limit).Any(reservoirs.Contains));

    private void AddClaim(SoftLimit limit, int sign, Func<int, bool> appliesIn)
    {
        int[] stages = [.. Enumerable.Range(0, problem.Stages.Count).Where(appliesIn)];
        if (stages.Length > 0)
        {
            claims.Add(new WaterClaim(limit, sign, stages));
        }
    }

    private int OwnerOf(SoftLimit limit) => limit.Entry - problem.FlowLayout.ViolationEntry(limit.Kind, owner: 0);

    /// <summary>Lists the reservoirs from which a limit is met.</summary>
    private IEnumerable<int> ListSourcesOf(SoftLimit limit)
    {
        if (limit.Reservoir is { } reservoir)
        {
            return [reservoir];
        }

        var turbines = limit.Kind switch
        {
            LimitKind.Reserve => [OwnerOf(limit)],
            LimitKind.Delivery => portfolio.Reserves[OwnerOf(limit)].Turbines,
            _ => Enumerable.Range(0, portfolio.Turbines.Count),
        };
        return turbines.Select(turbine => portfolio.Turbines[turbine].From);
    }

    private bool NeedsWater(SoftLimit limit, int stage)
    {
        var owner = OwnerOf(limit);
        return limit.Kind switch
        {
            LimitKind.MinLevel or LimitKind.EndMin or LimitKind.Pin => BoundsLevel(limit, stage, SoftLevelBound.Lower),
            LimitKind.MinOutflow => IsPositive(portfolio.Reservoirs[owner].MinOutflow, stage),
            LimitKind.MinSpill => IsPositive(portfolio.Reservoirs[owner].MinSpill, stage),
            LimitKind.MinFlow => IsPositive(portfolio.Gates[owner].MinFlow, stage),
            LimitKind.Reserve => !problem.HasPooledReserve && MayHoldReserveOn(owner, stage),
            LimitKind.Delivery => MayHoldReserve(owner, stage),
            LimitKind.Demand => MayMissDemand(portfolio.Zones[owner], stage),
            LimitKind.Contract => MayMissContract(portfolio.Contracts[owner], stage),
            _ => false,
        };
    }

    private bool NeedsRoom(SoftLimit limit, int stage)
    {
        var owner = OwnerOf(limit);
        return limit.Kind switch
        {
            LimitKind.FloodRoom or LimitKind.EndMax or LimitKind.Pin => BoundsLevel(limit, stage, SoftLevelBound.Upper),
            LimitKind.MaxSpill => portfolio.Reservoirs[owner].MaxSpill is not null,
            LimitKind.MaxOutflow => portfolio.Reservoirs[owner].Rules.MaxOutflow is not null,
            LimitKind.Rise => portfolio.Reservoirs[owner].MaxRisePerDay is not null,
            LimitKind.Fall => portfolio.Reservoirs[owner].MaxFallPerDay is not null,
            _ => false,
        };
    }

    private bool BoundsLevel(SoftLimit limit, int stage, int sign) =>
        BoundsAfter(problem, stage, limit.Reservoir!.Value)
            .Any(bound => bound.Kind == limit.Kind && bound.Sign == sign);

    private bool IsPositive(Parameter? parameter, int stage) =>
        parameter is not null
        && Enumerable
            .Range(0, problem.Stages[stage].Blocks.Count)
            .Any(block => problem.Graph.MaxValueOf(parameter, stage, block) > 0);

    private bool MayHoldReserveOn(int turbine, int stage) =>
        Enumerable
            .Range(0, portfolio.Reserves.Count)
            .Any(product => portfolio.Reserves[product].Turbines.Contains(turbine) && MayHoldReserve(product, stage));

    private bool MayHoldReserve(int product, int stage) =>
        problem.Offers.Any(offer => offer.Product == product && offer.CoversStage(stage))
        || problem
            .Stages[stage]
            .Blocks.Any(block => block.HeldReserves.TryGetValue(product, out var held) && held.Mw > 0);

    private bool MayMissDemand(Zone zone, int stage) =>
        zone is { UnservedCost: null, CanBuyAnyAmount: false } && IsPositive(zone.DemandMw, stage);

    private bool MayMissContract(Contract contract, int stage) =>
        contract.ShortfallCost is null
        && !portfolio.Zones[contract.Zone].CanBuyAnyAmount
        && IsPositive(contract.Mw, stage);
}

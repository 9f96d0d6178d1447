using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Dynamic.Profits;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Solves a case with at most one lake by stochastic dynamic programming over its level.</summary>
/// <remarks>
/// <see cref="ProfitCurveTracer"/> finds what each node earns as a function of the water that it uses. From those
/// curves, <see cref="BackwardRecursion"/> computes the value functions, and <see cref="DynamicPolicy"/> acts on them.
/// A quick pass with a fixed amount of work comes first. If it misses the gap, a fine pass follows, whose error budget
/// is that gap as a share of the quick pass's objective.
/// </remarks>
internal sealed class DynamicSolver : SpecialisedSolver
{
    public override string Name => "dp";

    /// <summary>
    /// What the stage model writes as a linear program of one block, so that the level stays the only state and the
    /// blocks are linked by nothing but the water that they use.
    /// </summary>
    protected override FeatureSet SupportedFeatures { get; } =
        new(
            Feature.Intake,
            Feature.MinLevel,
            Feature.VaryingLevelLimits,
            Feature.Inflow,
            Feature.SpillTo,
            Feature.MinSpill,
            Feature.MaxSpill,
            Feature.SpillCost,
            Feature.MinOutflow,
            Feature.CrestSpillway,
            Feature.MaxOutflow,
            Feature.FillingRule,
            Feature.DischargeSteps,
            Feature.FloodRoom,
            Feature.EndConditions,
            Feature.FallingEndValue,
            Feature.Gates,
            Feature.Cascade,
            Feature.TurbineMinLoad,
            Feature.EfficiencyCurve,
            Feature.TurbineCost,
            Feature.TurbineFuel,
            Feature.PumpSource,
            Feature.PumpCost,
            Feature.ReversibleMachine,
            Feature.VaryingCapacity,
            Feature.Maintenance,
            Feature.PricedPenalties,
            Feature.Thermals,
            Feature.Renewables,
            Feature.MustRun,
            Feature.ThermalFuel,
            Feature.FullCost,
            Feature.SeveralZones,
            Feature.Lines,
            Feature.ZoneWithoutMarket,
            Feature.TradeLimits,
            Feature.ZoneGridFee,
            Feature.Demand,
            Feature.UnservedDemand,
            Feature.Contracts,
            Feature.StandingReserve,
            Feature.ReserveProducts
        );

    /// <summary>Whether the method can plan a portfolio, as far as that depends on the assets alone.</summary>
    public bool Suits(Portfolio portfolio) =>
        portfolio.Lakes.Count <= 1 && SupportedFeatures.FindUnsupported(portfolio) is null;

    public override Solution? Solve(Problem problem, SolveOptions options)
    {
        var storage = new StorageState(problem);
        var offerRanges = problem.Offers.Select(offer => OfferRange.For(problem, offer)).ToList();
        var quickResolution = Resolution.ForFixedEffort(problem, offerRanges);
        var quickSolution = RunPass(problem, storage, offerRanges, quickResolution, options.Parallel);

        var hasFixedEffort = problem.IsLive && options.Gap is null;
        if (quickSolution is null || quickSolution.IsWithinGap(options.TargetGap) || hasFixedEffort)
        {
            return quickSolution;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        deadline.CancelAfter(options.AllowedTime);
        var parallel = (options with { Cancellation = deadline.Token }).Parallel;
        var errorBudget = options.TargetGap * Math.Max(1, Math.Abs(quickSolution.Objective));
        var fineResolution = Resolution.ForErrorBudget(errorBudget, problem, offerRanges);
        try
        {
            return RunPass(problem, storage, offerRanges, fineResolution, parallel);
        }
        catch (OperationCanceledException) when (!options.Cancellation.IsCancellationRequested)
        {
            return quickSolution with { HitTimeLimit = true };
        }
        finally
        {
            // The policy keeps these options to value other offers later, when the deadline no longer applies.
            parallel.CancellationToken = options.Cancellation;
        }
    }

    protected override string? FindStructuralRefusal(Problem problem)
    {
        var lakeCount = problem.Portfolio.Lakes.Count;
        if (lakeCount > 1)
        {
            return $"it needs one reservoir as the only state, and the case has {lakeCount}";
        }

        // With one stage or one scenario, total and nested risk are the same.
        var isStagewise = problem.Risk is { IsNeutral: true } or { Kind: RiskKind.Nested };
        if (!isStagewise && problem.Stages.Count > 1 && problem.Graph.ScenarioCount > 1)
        {
            return "it works stage by stage, so it needs 'risk.kind: nested', and the case has 'total'";
        }

        return null;
    }

    /// <summary>Solves the problem at one resolution. Returns null if it is infeasible.</summary>
    private static Solution? RunPass(
        Problem problem,
        StorageState storage,
        List<OfferRange> offerRanges,
        Resolution resolution,
        ParallelOptions parallel
    )
    {
        var recursion = new BackwardRecursion(problem, storage, resolution, parallel);
        var search = new FirstOfferSearch(recursion, storage, resolution, offerRanges);
        if (search.FindBestChoice() is not { } bestChoice)
        {
            return null;
        }

        // The true optimum can be higher by what the value functions lie too low, and by sizes that were not tried.
        var objective = bestChoice.ValueFunctions[BackwardRecursion.FirstSuccessorSet]!.ValueAt(storage.InitialLevel);
        var gridLoss = offerRanges
            .Zip(resolution.OfferSizesTried, (range, sizes) => range.MaxLossFromGrid(sizes))
            .Sum();
        var bound = objective + recursion.Error.Below + gridLoss;

        var policy = new DynamicPolicy(problem, storage, recursion, offerRanges, recursion.Root);
        return new Solution(policy, objective, recursion.Error.Worst, bound, HitTimeLimit: false);
    }
}

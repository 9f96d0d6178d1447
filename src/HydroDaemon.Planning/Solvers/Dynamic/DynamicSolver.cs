using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Stochastic dynamic programming over the level of one reservoir.</summary>
internal sealed class DynamicSolver : ISolver
{
    public string Name => "dp";

    public string? Refusal(Problem problem) =>
        problem.Portfolio.Lakes.Count > 1
            ? $"it needs one reservoir as the only state, and the case has {problem.Portfolio.Lakes.Count}"
        : problem.HasCommitment ? "it knows no commitment, costSteps or spinning reserve"
        : problem.HasPooledReserve
            ? "it needs each reserve product on one turbine that does not reverse, without sustainHours or activation"
        : problem.Portfolio.TravelDelays.Any()
        || problem.Portfolio.Reservoirs.Any(lake => lake.Autoregression is not null)
            ? "it needs the level as the only state, and travel time or autoregression adds more"
        : problem.Portfolio.Turbines.Any(turbine => turbine.Head is not null)
        || problem.Portfolio.Reservoirs.Any(lake => (lake.MaxRisePerDay ?? lake.MaxFallPerDay) is not null)
            ? "it cannot let the head or a limit on the change of level depend on where a stage starts"
        : problem.Risk is { IsNeutral: false, Kind: RiskKind.Total }
        && problem.Stages.Count > 1
        && problem.Graph.ScenarioCount > 1
            ? "it works stage by stage, so it needs 'risk.kind: nested', and the case has 'total'"
        : null;

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var lake = new StorageState(problem);
        var offers = problem.Offers.Select(offer => OfferRange.For(problem, offer)).ToList();
        var quick = Pass(Resolution.ForFixedEffort(problem, offers), options.Parallel);
        if (quick is null || quick.IsWithinGap(options.TargetGap) || (problem.IsLive && options.Gap is null))
        {
            return quick;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        deadline.CancelAfter(options.AllowedTime);
        try
        {
            var fine = Resolution.ForErrorBudget(
                options.TargetGap * Math.Max(1, Math.Abs(quick.Objective)),
                problem,
                offers
            );
            return Pass(fine, (options with { Cancellation = deadline.Token }).Parallel);
        }
        catch (OperationCanceledException) when (!options.Cancellation.IsCancellationRequested)
        {
            return quick with { HitTimeLimit = true };
        }

        Solution? Pass(Resolution resolution, ParallelOptions parallel)
        {
            var tables = new BackwardRecursion(problem, lake, resolution, parallel);
            if (DynamicPolicy.BestChoice(tables.Root, 0, lake.InitialLevel, lake.LevelTolerance) is null)
            {
                return null;
            }

            var value = RefineFirstOffers(tables, lake, resolution, offers);
            var untried = offers.Select((offer, i) => offer.MaxLossFromGrid(resolution.OfferSizesTried[i])).Sum();
            return new Solution(
                new DynamicPolicy(problem, lake, tables, offers, tables.Root),
                value,
                tables.Error.Worst,
                value + tables.Error.Below + untried,
                false
            );
        }
    }

    // The first offers are the ones that are published. Where not every size was tried, close in on the best by halving the stride.
    private static double RefineFirstOffers(
        BackwardRecursion tables,
        StorageState lake,
        Resolution resolution,
        List<OfferRange> offers
    )
    {
        var first = tables.OfferLayout.OffersKnownIn(0);
        double[] strides =
        [
            .. first.Select(i =>
                resolution.OfferSizesTried[i].Length > offers[i].SizeCount
                    ? 0
                    : (offers[i].MaxMw - offers[i].MinMw) / (resolution.OfferSizesTried[i].Length - 2)
            ),
        ];
        var tried = new HashSet<double[]>(
            tables.Root.Choices.Select(choice => choice.OfferMw),
            ArrayComparer<double>.Instance
        );
        while (true)
        {
            var best = DynamicPolicy.BestChoice(tables.Root, 0, lake.InitialLevel, lake.LevelTolerance)!;
            var near = new List<double[]>();
            foreach (var (i, sizes) in first.Select(index => offers[index]).Index())
            {
                strides[i] =
                    strides[i] > (sizes.StepMw ?? (1e-4 * sizes.MaxMw))
                        ? Math.Max(strides[i] / 2, sizes.StepMw ?? 0)
                        : 0;
                near.AddRange(
                    from sign in (int[])[-1, 1]
                    where strides[i] > 0
                    select (double[])
                        [
                            .. best.OfferMw[..i],
                            sizes.RoundToNearest(best.OfferMw[i] + (sign * strides[i])),
                            .. best.OfferMw[(i + 1)..],
                        ]
                );
            }

            if (near.Count == 0)
            {
                return best.ValueFunctions[0]!.Y[0];
            }

            tables.AddFirstOffers(near.FindAll(tried.Add));
        }
    }
}

using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Builds the <see cref="ReserveWindow"/> for some lots.</summary>
/// <param name="live">What is known now, which may be more than the plan knew.</param>
/// <param name="plan">Its cuts value the water that is left.</param>
/// <param name="planProblem">The problem that the plan solved.</param>
internal sealed class ReserveWindowBuilder(
    LiveProblem live,
    LivePlan plan,
    Problem planProblem,
    GraphShape shape,
    ParallelOptions parallel
)
{
    // More paths give smoother costs, and take longer. Each solve is slow where binaries must be settled.
    private const int PathCount = 12;
    private const int PathCountWhenDiving = 6;

    // Penalties fall by a third over a horizon. This keeps the window's last above those in the plan's cuts, so that no
    // limit is broken early to spare it later.
    private const double PenaltyMargin = 1.5;

    /// <summary>The time after the last lot in which the plant can make up for it, hour by hour.</summary>
    private static readonly Duration RecoveryTime = Duration.FromDays(1);

    /// <param name="assumedReserve">Reserve that is taken to be held where its product is still open.</param>
    public ReserveWindow Build(IReadOnlyList<Lot> lots, IReadOnlyList<ReserveObligation> assumedReserve)
    {
        var end = ChooseEnd(lots.Max(lot => lot.Delivery.End));
        var deliveries = lots.Select(lot => lot.Delivery).Concat(assumedReserve.Select(reserve => reserve.Delivery));
        var stageEnds = deliveries.SelectMany(delivery => new[] { delivery.Start, delivery.End }).Concat(live.PinTimes);
        var lattice = live.ToOpenEndedProblem(live.BuildHourlyGraph(end, stageEnds, shape), offers: []);

        var pathCount = FanSolver.NeedsDiving(lattice) ? PathCountWhenDiving : PathCount;
        var randomStreams = new RandomStreams(live.Case.Name, live.Case.Live.Scenarios.Seed);
        var fan = ScenarioFan.Draw(lattice, pathCount, randomStreams, block => AddHeldReserve(block, assumedReserve));

        var problem = live.ToOpenEndedProblem(fan, [.. lots.Select(lot => CreateOffer(lot, fan))]);
        var mwhPerUnit = planProblem.Portfolio.ComputeEnergyEquivalents();
        var planMaxPrice = Penalties.MaxPricePerMwh(planProblem.Portfolio, planProblem.Graph, mwhPerUnit);
        var cuts = fan.Stages[0].Nodes.Select((_, path) => ListCutsAfter(fan, path)).ToList();
        return new ReserveWindow(new FanSolver(problem.WithSoftLimits(PenaltyMargin * planMaxPrice), cuts, parallel));
    }

    private static OfferDecision CreateOffer(Lot lot, ScenarioGraph graph)
    {
        var stages = Enumerable.Range(0, graph.Stages.Count);
        var covered = stages.Where(stage => lot.Delivery.Contains(graph.Stages[stage].Time!.Value.Start)).ToList();
        return new OfferDecision(lot.Product, DecidedAt: 0, covered[0], covered[^1], lot.Delivery);
    }

    private static Block AddHeldReserve(Block block, IReadOnlyList<ReserveObligation> reserves)
    {
        var held = block.HeldReserves.ToDictionary();
        foreach (var reserve in reserves.Where(reserve => reserve.Delivery.Contains(block.Time!.Value.Start)))
        {
            held.TryAdd(reserve.Product, reserve.Held);
        }

        return block with
        {
            HeldReserves = held,
        };
    }

    /// <summary>Lists the plan's cuts for the end of a path, given the price that its last day has.</summary>
    private List<Cut> ListCutsAfter(ScenarioGraph fan, int path)
    {
        if (plan.Cuts.Count == 0)
        {
            return [];
        }

        var end = fan.Stages[^1].Time!.Value.End;
        var penalisedPlan = plan with { Cuts = plan.CutsWithPenalties ?? plan.Cuts };
        var cuts = penalisedPlan.CutsAt(Instant.Min(end, plan.Cuts[^1].Time));
        if (plan.PriceResponses.FirstOrDefault(response => response.Time == end) is { } response)
        {
            var meanPrice = ComputeMeanOnLastDay(fan, path, response.Series);
            cuts = cuts.ConvertAll(cut => response.ApplyTo(cut, meanPrice));
        }

        return cuts.ConvertAll(plan.ToIndexedCut);
    }

    /// <summary>The mean of a price series on a path's last day, in the series' own currency.</summary>
    private double ComputeMeanOnLastDay(ScenarioGraph fan, int path, string series)
    {
        var lastDate = fan.Stages[^1].Blocks[0].Date;
        var stages = fan.Stages.Where(stage => stage.Blocks[0].Date == lastDate).ToList();
        var priceHours = stages.Sum(stage => stage.Hours * stage.AverageOverHours(stage.Nodes[path][series]));
        var horizon = live.Case.Live;
        return priceHours / stages.Sum(stage => stage.Hours) / horizon.ExchangeRateOf(horizon.FindSeries(series)!);
    }

    /// <summary>
    /// The recovery time is cut short where the plan's cuts end, and with them what is known of the water.
    /// </summary>
    private Instant ChooseEnd(Instant lastDeliveryEnd)
    {
        var knownUntil = plan.Cuts.Count > 0 ? plan.Cuts[^1].Time : plan.StageEnds[^1];
        return Instant.Max(lastDeliveryEnd, Instant.Min(lastDeliveryEnd + RecoveryTime, knownUntil));
    }
}

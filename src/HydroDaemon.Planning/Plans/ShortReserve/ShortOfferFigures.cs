using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Lists the open offers of a plan's <see cref="Problem.ShortProducts"/>.</summary>
/// <remarks>
/// The lots of each product's next gate get firm offers from a <see cref="ReserveWindow"/>. The later ones get the mean
/// of what the simulated plan sells in their hours.
/// </remarks>
internal sealed class ShortOfferFigures(LiveProblem live, Problem problem, PlanFigures figures)
{
    private readonly ReserveCalendar calendar = live.ReserveCalendar;

    /// <returns>The offers, each product's in the order of time.</returns>
    public List<PlannedOffer> ListOffers(ReserveWindowBuilder windowBuilder)
    {
        var firmLots = problem.ShortProducts.SelectMany(calendar.ListLotsAtNextGate).ToList();
        if (firmLots.Count == 0)
        {
            return [];
        }

        var offers = ChooseFirmOffers(firmLots, windowBuilder);
        foreach (var product in problem.ShortProducts)
        {
            foreach (var time in calendar.ListExpectedTimes(product))
            {
                var mw = Trajectory.RoundOffer(ComputeExpectedMw(product, time));
                offers.Add(calendar.CreateOpenOffer(product, time, mw, minPrice: null) with { IsExpectation = true });
            }
        }

        return offers;
    }

    private List<PlannedOffer> ChooseFirmOffers(List<Lot> lots, ReserveWindowBuilder windowBuilder)
    {
        using var window = windowBuilder.Build(lots, ListFirmLongOffers());
        var mw = window.ChooseOffers().Mw;
        var policy = window.CreatePolicy(mw);

        var offers = new List<PlannedOffer>();
        foreach (var (index, lot) in lots.Index())
        {
            offers.Add(
                calendar.CreateOpenOffer(lot.Product, lot.Delivery, mw[index], policy.BreakEvenPrice(index, []))
            );
        }

        return offers;
    }

    /// <summary>Lists the plan's firm offers of longer products, for which the short ones must leave room.</summary>
    private List<ReserveObligation> ListFirmLongOffers()
    {
        var reserves = new List<ReserveObligation>();
        foreach (var index in problem.FirstOffers)
        {
            var offer = problem.Offers[index];
            var held = new HeldReserve(figures.Simulation.Paths[0].Offers[index], Price: null);
            reserves.Add(new ReserveObligation(offer.Product, offer.Delivery!.Value, held));
        }

        return reserves;
    }

    /// <summary>The mean MW that are sold of a product in the open hours of a time.</summary>
    private double ComputeExpectedMw(int product, Interval time)
    {
        var mwHours = 0.0;
        var hours = 0.0;
        var firstStage = Search.FirstIndexWhere(problem.Stages.Count, t =>
            problem.Stages[t].Time!.Value.End > time.Start
        );
        for (var t = firstStage; t < problem.Stages.Count && problem.Stages[t].Time!.Value.Start < time.End; t++)
        {
            var stage = problem.Stages[t];
            if (!stage.KeepsBlockFlows || !stage.IsOrdered)
            {
                var stageHours = stage.Time!.Value.OverlapHours(time);
                mwHours += stageHours * figures.MeanShortOfferMw(product, t);
                hours += stageHours;
                continue;
            }

            foreach (var (index, block) in stage.Blocks.Index())
            {
                var blockHours = block.Time!.Value.OverlapHours(time);
                if (blockHours > 0 && !block.HeldReserves.ContainsKey(product))
                {
                    mwHours += blockHours * ComputeMeanMwInBlock(product, t, index);
                    hours += blockHours;
                }
            }
        }

        return hours > 0 ? mwHours / hours : 0;
    }

    private double ComputeMeanMwInBlock(int product, int stage, int block)
    {
        var entry = (block * problem.FlowLayout.Width) + problem.FlowLayout.ShortReserveEntry(product);
        var mwHours = figures.Simulation.Paths.Sum(path => path.Probability * path.BlockFlowsIn(stage)[entry]);
        return mwHours / problem.Stages[stage].Blocks[block].Hours;
    }
}

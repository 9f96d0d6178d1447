using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>This says how one figure changed from one plan to another, and why.</summary>
/// <param name="Kind"><c>waterValue</c>, <c>offer</c> or <c>minPrice</c>.</param>
/// <param name="Name">The lake or the reserve product.</param>
/// <param name="Time">When the water is valued, or the delivery starts.</param>
/// <param name="Parts">By cause, its part of the change. The parts add up to the whole.</param>
internal sealed record FigureChange(
    string Kind,
    string Name,
    Instant Time,
    string Unit,
    double From,
    double To,
    IReadOnlyDictionary<string, double> Parts
);

/// <summary>Explains why the water values and the next offers differ between two plans.</summary>
/// <remarks>
/// <see cref="ReplanSequence"/> leads from the earlier plan to the later, one cause at a time. A cause's part is what a
/// figure moves in its step. So where causes work together, their joint effect goes to the one that comes later.
/// </remarks>
internal static class PlanChange
{
    /// <summary>Explains each figure of the later plan that all the plans on the way to it have as well.</summary>
    public static List<FigureChange> Explain(PlanWithInputs before, PlanWithInputs after, SolveOptions options)
    {
        var steps = ReplanSequence.Run(before, after, options);
        List<LivePlan> plans = [before.Plan, .. steps.Select(step => step.Plan)];

        var changes = new List<FigureChange>();
        foreach (var figure in ListWaterValues(after).Concat(ListNextOffers(after)))
        {
            var values = plans.Select(figure.ReadFrom).OfType<double>().ToList();
            var isInEveryPlan = values.Count == plans.Count;
            if (isInEveryPlan)
            {
                changes.Add(SplitByCause(figure, values, steps));
            }
        }

        return changes;
    }

    /// <param name="values">The figure in the earlier plan, and then after each step.</param>
    private static FigureChange SplitByCause(Figure figure, List<double> values, List<ReplanStep> steps)
    {
        var parts = new Dictionary<string, double>();
        foreach (var (i, step) in steps.Index())
        {
            parts.Add(step.Cause, values[i + 1] - values[i]);
        }

        return new FigureChange(figure.Kind, figure.Name, figure.Time, figure.Unit, values[0], values[^1], parts);
    }

    /// <summary>Lists the water value of each lake, per MWh, at the end of the later plan's first stage.</summary>
    private static IEnumerable<Figure> ListWaterValues(PlanWithInputs after)
    {
        var portfolio = after.Case.Portfolio;
        var time = after.Plan.StageEnds[0];
        var unit = $"{after.Case.Currency}/MWh";
        foreach (var (reservoir, mwhPerUnit) in portfolio.Reservoirs.Zip(portfolio.ComputeEnergyEquivalents()))
        {
            if (!reservoir.IsIntake)
            {
                yield return new Figure("waterValue", reservoir.Name, time, unit, plan =>
                    ReadWaterValuePerMwh(plan, reservoir, time, mwhPerUnit)
                );
            }
        }
    }

    /// <summary>Lists the MW and the minimum price of the later plan's next open offer of each product.</summary>
    private static IEnumerable<Figure> ListNextOffers(PlanWithInputs after)
    {
        var priceUnit = $"{after.Case.Currency}/MW/h";
        var openOffers = after.Plan.Offers.Where(offer => offer.Status == OfferStatus.Open);
        foreach (var next in openOffers.DistinctBy(offer => offer.Product))
        {
            yield return new Figure("offer", next.Product, next.Start, "MW", plan => FindSameOffer(plan, next)?.Mw);
            yield return new Figure("minPrice", next.Product, next.Start, priceUnit, plan =>
                FindSameOffer(plan, next)?.MinPrice
            );
        }
    }

    /// <summary>Returns null for a plan whose case lacks the lake, or measures it in another unit.</summary>
    private static double? ReadWaterValuePerMwh(LivePlan plan, Reservoir lake, Instant time, double mwhPerUnit)
    {
        var lakePlan = plan.Reservoirs.FirstOrDefault(other => other.Name == lake.Name && other.Unit == lake.Unit.Name);
        return lakePlan is null ? null : lakePlan.TargetAt(time).WaterValue / mwhPerUnit;
    }

    /// <summary>Finds a plan's offer of the same product whose delivery includes the start of the given one.</summary>
    private static PlannedOffer? FindSameOffer(LivePlan plan, PlannedOffer wanted) =>
        plan.Offers.FirstOrDefault(offer =>
            offer.Product == wanted.Product && offer.Start <= wanted.Start && wanted.Start < offer.End
        );

    /// <summary>A figure is a number that is followed from plan to plan.</summary>
    /// <param name="ReadFrom">Returns null for a plan that does not have it.</param>
    private sealed record Figure(string Kind, string Name, Instant Time, string Unit, Func<LivePlan, double?> ReadFrom);
}

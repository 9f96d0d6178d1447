using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>A figure of a plan that is followed from one plan to another.</summary>
/// <param name="Kind"><c>waterValue</c>, <c>offer</c> or <c>minPrice</c>.</param>
/// <param name="Time">When the water is valued, or the delivery starts.</param>
/// <param name="Parts">By cause. They add up to the move.</param>
internal sealed record FigureChange(
    string Kind,
    string Name,
    Instant Time,
    string Unit,
    double From,
    double To,
    IReadOnlyDictionary<string, double> Parts
);

/// <summary>A plan with what it knew.</summary>
internal sealed record PlanWithInputs(Case Case, PlanningInputs Inputs, LivePlan Plan);

/// <summary>Splits the move between two plans by planning again, with one more of the later plan's inputs each time.</summary>
internal static class PlanChange
{
    public static List<FigureChange> Explain(PlanWithInputs before, PlanWithInputs after, SolveOptions options)
    {
        var (plan, at) = (before.Plan, after.Plan.At);
        var (inputs, steps) = (before.Inputs, new List<(string Cause, LivePlan Plan)>());

        // Time passes as the earlier plan expected. The levels are set, so that new inflow does not move them before their turn.
        Step(
            "time",
            at != plan.At,
            inputs with
            {
                At = at,
                PreviousPlan = plan,
                Levels = Levels(plan, lake => lake.InterpolateTarget(before.Plan.At, at).Mean),
            }
        );
        Series("prices", series => series.IsPrice);
        Series("inflow", series => series.IsWater);
        Series("wind", series => series.Kind is SeriesKind.Wind or SeriesKind.Solar);
        Series("demand", series => series.Kind == SeriesKind.Demand);
        Step(
            "level",
            !plan.Reservoirs.Select(lake => lake.Level).SequenceEqual(after.Plan.Reservoirs.Select(lake => lake.Level)),
            inputs with
            {
                Levels = Levels(after.Plan, lake => lake.Level),
            }
        );
        Step(
            "outages",
            !inputs.Outages.SequenceEqual(after.Inputs.Outages),
            inputs with
            {
                Outages = after.Inputs.Outages,
            }
        );
        Step(
            "overrides",
            !inputs.Overrides.SequenceEqual(after.Inputs.Overrides),
            inputs with
            {
                Overrides = after.Inputs.Overrides,
            }
        );
        if (ReferenceEquals(before.Case, after.Case))
        {
            steps.Add(("auctions", after.Plan));
        }
        else
        {
            Step(
                "auctions",
                !inputs.Awards.SequenceEqual(after.Inputs.Awards),
                inputs with
                {
                    Awards = after.Inputs.Awards,
                    PendingBids = after.Inputs.PendingBids,
                }
            );
            steps.Add(("case", after.Plan));
        }

        return
        [
            .. Figures(after)
                .Where(figure =>
                    steps.Select(step => step.Plan).Append(before.Plan).All(one => figure.Of(one) is not null)
                )
                .Select(figure =>
                {
                    var values = steps
                        .Select(step => step.Plan)
                        .Prepend(before.Plan)
                        .Select(one => figure.Of(one)!.Value)
                        .ToList();
                    return figure.Move with
                    {
                        From = values[0],
                        To = values[^1],
                        Parts = steps.Select((step, i) => (step.Cause, values[i + 1] - values[i])).ToDictionary(),
                    };
                }),
        ];

        void Step(string cause, bool differs, PlanningInputs next)
        {
            inputs = next;
            plan = differs ? Planner.Solve(before.Case, inputs, options).Live! : plan;
            steps.Add((cause, plan));
        }

        void Series(string cause, Func<SeriesDefinition, bool> isOfKind)
        {
            var names = before
                .Case.UsedSeries.Concat(before.Case.Live.Series.Where(one => one.Kind == SeriesKind.Snow))
                .Where(isOfKind)
                .Where(series => after.Case.Live.FindSeries(series.Name)?.IsCompatibleWith(series) == true)
                .Select(series => series.Name)
                .ToList();
            if (names.Count > 0)
            {
                var series = inputs.Series.ToDictionary(
                    one => one.Key,
                    one => names.Contains(one.Key) ? after.Inputs.Series[one.Key] : one.Value
                );
                Step(cause, true, inputs with { Series = series });
            }
        }

        List<MeasuredLevel> Levels(LivePlan of, Func<ReservoirPlan, double> level) =>
            [.. of.Reservoirs.Select(lake => new MeasuredLevel(lake.Name, at, level(lake)))];
    }

    // Those of the later plan: its water values at the end of its first stage, and its next offers.
    private static IEnumerable<(FigureChange Move, Func<LivePlan, double?> Of)> Figures(PlanWithInputs after)
    {
        var (portfolio, currency, end, none) = (
            after.Case.Portfolio,
            after.Case.Currency,
            after.Plan.StageEnds[0],
            new Dictionary<string, double>()
        );
        foreach (
            var (lake, mwh) in portfolio
                .Reservoirs.Zip(portfolio.ComputeEnergyEquivalents())
                .Where(lake => !lake.First.IsIntake)
        )
        {
            yield return (new("waterValue", lake.Name, end, $"{currency}/MWh", 0, 0, none), plan =>
                plan.Reservoirs.FirstOrDefault(one => (one.Name, one.Unit) == (lake.Name, lake.Unit.Name))
                    ?.TargetAt(end)
                    .WaterValue / mwh
            );
        }

        foreach (
            var next in after
                .Plan.Offers.Where(offer => offer.Status == OfferStatus.Open)
                .DistinctBy(offer => offer.Product)
        )
        {
            yield return (new("offer", next.Product, next.Start, "MW", 0, 0, none), plan => Same(plan)?.Mw);
            yield return (new("minPrice", next.Product, next.Start, $"{currency}/MW/h", 0, 0, none), plan =>
                Same(plan)?.MinPrice
            );

            PlannedOffer? Same(LivePlan plan) =>
                plan.Offers.FirstOrDefault(offer =>
                    offer.Product == next.Product && offer.Start <= next.Start && next.Start < offer.End
                );
        }
    }
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Planning.Valuation;

/// <summary>A case with what is known of its series.</summary>
internal sealed record Candidate(string Name, Case Case, PlanningInputs Inputs);

/// <summary>What an investment is worth by the best strategy that can be run.</summary>
/// <param name="LaterReturn">A year's once the support has ended.</param>
internal sealed record InvestmentResult(
    string Name,
    double Return,
    double Error,
    double LaterReturn,
    IReadOnlyList<Economics> Economics
);

/// <summary>The annual returns of storage and renewable plant, each by itself, and what joining them adds.</summary>
internal sealed record StandaloneReturns(double Storage, double Renewable, double Gain);

/// <summary>The evaluation of Keles's chapter 6.</summary>
/// <param name="History">The strategies in the real year, where the files have it.</param>
/// <param name="Extension">The case less a base case.</param>
internal sealed record Appraisal(
    Interval Year,
    IReadOnlyList<AnnualReturn> Strategies,
    IReadOnlyList<AnnualReturn> History,
    Estimate? Flexibility,
    InvestmentResult Appraised,
    IReadOnlyList<InvestmentResult> Variations,
    StandaloneReturns? Parts,
    InvestmentResult? Extension,
    IReadOnlyList<string> Notes
)
{
    public static Appraisal Compute(
        Candidate plant,
        IReadOnlyList<Candidate> variations,
        Candidate? before,
        HistoricalData past,
        int paths,
        SolveOptions options,
        Action progress
    ) =>
        Planner.UnwrapParallelErrors(() =>
        {
            var (planningCase, calendar) = (plant.Case, Appraiser.YearAfter(plant.Inputs.At, plant.Case.Live.Zone));
            var appraiser = new Appraiser(calendar, paths, options);

            // The two cases of an extension are valued alike.
            var refusal = StoragePlant.Refusal(planningCase.Portfolio)
                ?? (
                    before is not null && StoragePlant.Refusal(before.Case.Portfolio) is { } why
                        ? $"{why}, which '{before.Name}' is not"
                        : null
                );
            var strategies =
                planningCase.Portfolio.Reservoirs.Count > 0 ? Enum.GetValues<Strategy>() : [Strategy.PerfectForesight];
            var all = refusal is null
                ? appraiser.ValueByStrategies(planningCase, plant.Inputs, strategies)
                : [appraiser.ValueByPlan(planningCase, plant.Inputs)];
            var own = Returns(plant, all[^1].ByPath);
            var verdict = Judge(plant.Name, planningCase.Investment, own);
            var lack = past.DescribeMissingData(calendar.Span);
            var history =
                refusal is null && lack is null
                    ? appraiser.ValueByStrategies(
                        planningCase,
                        plant.Inputs,
                        strategies,
                        past.CreateHourlyStage(calendar.Span, []).Nodes[0]
                    )
                    : [];
            return new Appraisal(
                calendar.Span,
                [.. all.Select(one => one.Figures with { Irr = Irr(one.Figures.Mean) })],
                [.. history.Select(one => one.Figures with { Irr = Irr(one.Figures.Mean) })],
                all.Length > 1 && AnnualReturn.FromPaths("", Less(all[^1].ByPath, all[^2].ByPath), []) is var lead
                    ? new Estimate(lead.Mean, lead.Error)
                    : null,
                verdict,
                [.. variations.Select(one => Judge(one.Name, one.Case.Investment, Returns(one)))],
                refusal is null && planningCase.Portfolio is { Reservoirs.Count: > 0, Generators.Count: > 0 }
                    ? Apart()
                    : null,
                before is null ? null : Extend(before),
                [
                    .. refusal is null
                        ? []
                        : (string[])
                            [
                                $"Valued by the planner, since the four strategies need {refusal}. For real years, see 'backtest'.",
                                "Its intervals hold within the scenario graph. One with few nodes undervalues a storage that cycles daily.",
                            ],
                    .. variations
                        .Where(one => refusal is null && StoragePlant.Refusal(one.Case.Portfolio) is not null)
                        .Select(one =>
                            $"'{one.Name}' does not compare with the rest: it is valued by the planner, "
                            + $"since the strategies need {StoragePlant.Refusal(one.Case.Portfolio)}."
                        ),
                    .. refusal is null && lack is not null ? (string[])[$"No real year is run: {lack}."] : [],
                    .. planningCase.Investment.Cost > 0
                        ? []
                        : (string[])["The case has no investment.cost, so the NPV is the worth of its returns."],
                    .. appraiser.Notes,
                ]
            );

            double[] Best(Case one, PlanningInputs inputs) =>
                (
                    (refusal ?? StoragePlant.Refusal(one.Portfolio)) is null
                        ? appraiser.ValueByStrategies(one, inputs, [Strategy.DynamicProgramming])[0]
                        : appraiser.ValueByPlan(one, inputs)
                ).ByPath;

            (double[] Now, double[] Later) Returns(Candidate one, double[]? now = null)
            {
                now ??= Best(one.Case, one.Inputs);
                var later = one.Case.Investment.Support is null
                    ? now
                    : Best(one.Case.With(investment: one.Case.Investment with { Support = null }), one.Inputs);
                progress();
                return (now, later);
            }

            double? Irr(double mean) =>
                new Finance(planningCase.Investment, mean, mean - verdict.Return + verdict.LaterReturn)
                    .EvaluateAll()
                    .First()
                    .Irr;

            StandaloneReturns Apart()
            {
                var storage = Best(planningCase.With(planningCase.Portfolio with { Generators = [] }), plant.Inputs)
                    .Average();
                var park = Best(
                        planningCase.With(
                            planningCase.Portfolio with
                            {
                                Reservoirs = [],
                                Turbines = [],
                                Pumps = [],
                                Reserves = [],
                            }
                        ),
                        plant.Inputs
                    )
                    .Average();
                return new StandaloneReturns(storage, park, verdict.Return - storage - park);
            }

            InvestmentResult Extend(Candidate from)
            {
                var (old, paid, cost) = (Returns(from), from.Case.Investment, planningCase.Investment);
                var more = cost with
                {
                    Cost = cost.Cost - paid.Cost,
                    CostPerYear = cost.CostPerYear - paid.CostPerYear,
                    Support = cost.Support ?? paid.Support,
                };
                return Judge(from.Name, more, (Less(own.Now, old.Now), Less(own.Later, old.Later)));
            }
        });

    // Path by path, unless the planner has followed other numbers of them.
    private static double[] Less(double[] returns, double[] others) =>
        returns.Length == others.Length
            ? [.. returns.Zip(others, (one, other) => one - other)]
            : Array.ConvertAll(returns, one => one - others.Average());

    private static InvestmentResult Judge(string name, Investment investment, (double[] Now, double[] Later) returns)
    {
        var (now, later) = (
            AnnualReturn.FromPaths(name, returns.Now, []),
            AnnualReturn.FromPaths(name, returns.Later, []).Mean
        );
        return new InvestmentResult(
            name,
            now.Mean,
            now.Error,
            later,
            [.. new Finance(investment, now.Mean, later).EvaluateAll()]
        );
    }
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Ownership;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Runs all the valuations that make up an <see cref="Appraisal"/>.</summary>
internal sealed class AppraisalBuilder
{
    private readonly Candidate plant;
    private readonly Candidate? baseCase;
    private readonly Action reportProgress;
    private readonly HourCalendar calendar;
    private readonly Appraiser appraiser;
    private readonly Strategy[] strategies;

    // What the strategies need and do not get, so that the planner values the plant. It is null if they can run it.
    private readonly string? unmetRequirement;

    public AppraisalBuilder(
        Candidate plant,
        Candidate? baseCase,
        int paths,
        SolveOptions options,
        Action reportProgress
    )
    {
        this.plant = plant;
        this.baseCase = baseCase;
        this.reportProgress = reportProgress;
        calendar = Appraiser.YearAfter(plant.Inputs.At, plant.Case.Live.TimeZone);
        appraiser = new Appraiser(calendar, paths, options);
        unmetRequirement = FindUnmetRequirement(plant, baseCase);

        // Without a storage nothing links the days, and all strategies are the same.
        strategies = HasStorage ? Enum.GetValues<Strategy>() : [Strategy.PerfectForesight];
    }

    private bool UsesStrategies => unmetRequirement is null;

    private bool HasStorage => plant.Case.Portfolio.Reservoirs.Count > 0;

    public Appraisal Build(IReadOnlyList<Candidate> variations, HistoricalData past)
    {
        var simulated = UsesStrategies
            ? appraiser.ValueByStrategies(plant.Case, plant.Inputs, strategies)
            : [appraiser.ValueByPlan(plant.Case, plant.Inputs)];

        // The investment is judged by the last of them, which is the best that needs no foresight.
        var returns = AddReturnsAfterSupport(plant, simulated[^1].ByPath);
        var result = EvaluateInvestment(plant.Name, plant.Case.Investment, returns);

        var missingData = past.DescribeMissingData(calendar.Span);
        var historical = UsesStrategies && missingData is null ? RunRealYear(past) : [];

        var variationResults = variations.Select(EvaluateVariation).ToList();
        var hasTwoParts = HasStorage && plant.Case.Portfolio.Generators.Count > 0;
        var parts = UsesStrategies && hasTwoParts ? ValuePartsAlone(result.Return) : null;
        var extension = baseCase is null ? null : EvaluateExtension(baseCase, returns);

        return new Appraisal(
            calendar.Span,
            Strategies: [.. simulated.Select(earnings => WithIrr(earnings.Figures, result))],
            History: [.. historical.Select(earnings => WithIrr(earnings.Figures, result))],
            EstimateFlexibility(simulated),
            result,
            variationResults,
            parts,
            extension,
            CollectNotes(variations, missingData)
        );
    }

    /// <summary>The two cases of an extension must be valued alike, so both must meet the requirements.</summary>
    private static string? FindUnmetRequirement(Candidate plant, Candidate? baseCase)
    {
        var unmetByPlant = StrategyRequirements.FindUnmet(plant.Case.Portfolio);
        if (unmetByPlant is not null || baseCase is null)
        {
            return unmetByPlant;
        }

        var unmetByBase = StrategyRequirements.FindUnmet(baseCase.Case.Portfolio);
        return unmetByBase is null ? null : $"{unmetByBase}, which '{baseCase.Name}' is not";
    }

    private static InvestmentResult EvaluateInvestment(string name, Investment investment, PathReturns returns)
    {
        var supported = AnnualReturn.FromPaths(name, returns.WithSupport, machines: []);
        var later = AnnualReturn.FromPaths(name, returns.AfterSupport, machines: []);
        var finance = new Finance(investment, supported.Mean, later.Mean);
        return new InvestmentResult(name, supported.Mean, supported.Error, later.Mean, [.. finance.EvaluateAll()]);
    }

    /// <summary>Returns the lead of dynamic programming over day by day, or null if those were not run.</summary>
    private Estimate? EstimateFlexibility(Earnings[] byStrategy)
    {
        if (!UsesStrategies || !HasStorage)
        {
            return null;
        }

        var dynamicProgramming = byStrategy[Array.IndexOf(strategies, Strategy.DynamicProgramming)];
        var dayByDay = byStrategy[Array.IndexOf(strategies, Strategy.DayByDay)];
        var lead = AnnualReturn.FromPaths("", Subtract(dynamicProgramming.ByPath, dayByDay.ByPath), machines: []);
        return new Estimate(lead.Mean, lead.Error);
    }

    /// <summary>
    /// Subtracts path by path, which cancels most of the noise. The planner may follow different numbers of paths for
    /// two cases. Those cannot be paired, so the mean is subtracted.
    /// </summary>
    private static double[] Subtract(double[] returns, double[] others)
    {
        if (returns.Length == others.Length)
        {
            return [.. returns.Zip(others, (pathReturn, other) => pathReturn - other)];
        }

        var otherMean = others.Average();
        return Array.ConvertAll(returns, pathReturn => pathReturn - otherMean);
    }

    private Earnings[] RunRealYear(HistoricalData past)
    {
        var realYear = past.CreateHourlyStage(calendar.Span, []).Nodes[0];
        return appraiser.ValueByStrategies(plant.Case, plant.Inputs, strategies, realYear);
    }

    /// <summary>Returns a case's annual return by path: by dynamic programming if possible, else by plan.</summary>
    private double[] SimulateReturns(Case planningCase, PlanningInputs inputs)
    {
        if (UsesStrategies && StrategyRequirements.FindUnmet(planningCase.Portfolio) is null)
        {
            return appraiser.ValueByStrategies(planningCase, inputs, [Strategy.DynamicProgramming])[0].ByPath;
        }

        return appraiser.ValueByPlan(planningCase, inputs).ByPath;
    }

    private PathReturns SimulateWithAndAfterSupport(Candidate candidate) =>
        AddReturnsAfterSupport(candidate, SimulateReturns(candidate.Case, candidate.Inputs));

    /// <summary>Runs a plant again without its support, if it has any. That completes one step of progress.</summary>
    private PathReturns AddReturnsAfterSupport(Candidate candidate, double[] withSupport)
    {
        var afterSupport = withSupport;
        if (candidate.Case.Investment.Support is not null)
        {
            var unsupported = candidate.Case.Investment with { Support = null };
            afterSupport = SimulateReturns(candidate.Case.With(investment: unsupported), candidate.Inputs);
        }

        reportProgress();
        return new PathReturns(withSupport, afterSupport);
    }

    private InvestmentResult EvaluateVariation(Candidate variation) =>
        EvaluateInvestment(variation.Name, variation.Case.Investment, SimulateWithAndAfterSupport(variation));

    /// <summary>Sets the returns that the plant adds to those of a base case against the costs that it adds.</summary>
    private InvestmentResult EvaluateExtension(Candidate existing, PathReturns plantReturns)
    {
        var existingReturns = SimulateWithAndAfterSupport(existing);
        var addedReturns = new PathReturns(
            Subtract(plantReturns.WithSupport, existingReturns.WithSupport),
            Subtract(plantReturns.AfterSupport, existingReturns.AfterSupport)
        );

        var investment = plant.Case.Investment;
        var existingInvestment = existing.Case.Investment;
        var addedInvestment = investment with
        {
            Cost = investment.Cost - existingInvestment.Cost,
            CostPerYear = investment.CostPerYear - existingInvestment.CostPerYear,
            Support = investment.Support ?? existingInvestment.Support,
        };
        return EvaluateInvestment(existing.Name, addedInvestment, addedReturns);
    }

    private StandaloneReturns ValuePartsAlone(double jointReturn)
    {
        var portfolio = plant.Case.Portfolio;
        var storageAlone = portfolio with { Generators = [] };
        var renewableAlone = portfolio with { Reservoirs = [], Turbines = [], Pumps = [], Reserves = [] };

        var storageReturn = SimulateReturns(plant.Case.With(storageAlone), plant.Inputs).Average();
        var renewableReturn = SimulateReturns(plant.Case.With(renewableAlone), plant.Inputs).Average();
        return new StandaloneReturns(
            storageReturn,
            renewableReturn,
            Synergy: jointReturn - storageReturn - renewableReturn
        );
    }

    /// <summary>
    /// Adds a strategy's internal rate of return. Only the best strategy is run without support, so the end of the
    /// support is taken to cost every other strategy as much as it costs that one.
    /// </summary>
    private AnnualReturn WithIrr(AnnualReturn figures, InvestmentResult best)
    {
        var investment = plant.Case.Investment;
        var laterReturn = figures.Mean - best.Return + best.LaterReturn;
        var finance = new Finance(investment, figures.Mean, laterReturn);
        return figures with { Irr = finance.FindIrr(investment.Lifetimes[0]) };
    }

    /// <param name="missingData">Why the files do not hold the real year, or null if they do.</param>
    private List<string> CollectNotes(IReadOnlyList<Candidate> variations, string? missingData)
    {
        List<string> notes = [.. OwnerShare.ListNotes(plant.Case.Portfolio.PartialShare)];
        if (UsesStrategies)
        {
            notes.AddRange(DescribeIncomparable(variations));
            if (missingData is not null)
            {
                notes.Add($"No real year is run: {missingData}.");
            }
        }
        else
        {
            notes.Add(
                $"Valued by the planner, since the four strategies need {unmetRequirement}. "
                    + "For real years, see 'backtest'."
            );
            notes.Add(
                "Its intervals hold within the scenario graph. "
                    + "One with few nodes undervalues a storage that cycles daily."
            );
        }

        if (plant.Case.Investment.Cost <= 0)
        {
            notes.Add("The case has no investment.cost, so the NPV is the worth of its returns.");
        }

        notes.AddRange(appraiser.Notes);
        return notes;
    }

    /// <summary>Returns a note on each variation that the strategies cannot run.</summary>
    private static IEnumerable<string> DescribeIncomparable(IReadOnlyList<Candidate> variations)
    {
        foreach (var variation in variations)
        {
            if (StrategyRequirements.FindUnmet(variation.Case.Portfolio) is { } requirement)
            {
                yield return $"'{variation.Name}' does not compare with the rest: it is valued by the planner, "
                    + $"since the strategies need {requirement}.";
            }
        }
    }

    /// <summary>The annual return on each path, while any support lasts and after it has ended.</summary>
    private sealed record PathReturns(double[] WithSupport, double[] AfterSupport);
}

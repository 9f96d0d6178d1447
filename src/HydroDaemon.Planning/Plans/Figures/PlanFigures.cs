using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Ownership;
using HydroDaemon.Planning.Plans.Heads;
using HydroDaemon.Planning.Plans.Heads.Tables;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>
/// Makes the figures of a plan by simulating a solver's policy, so that they mean the same whichever method found it.
/// </summary>
internal sealed class PlanFigures
{
    // Penalties up to this share of the objective come from rounding at a limit that binds.
    private const double NegligiblePenaltyShare = 1e-7;

    private readonly Problem problem;
    private readonly Solution solution;
    private readonly bool hasRoughTables;

    // It is null without heads, and in a study that shows no tables.
    private readonly HeadTableCorrection? headCorrection;

    // By stage, the water values at its end. They are null after a stage that is neither reported nor ends a day.
    private readonly StageWaterValues?[] waterValues;

    // By stage, the same as the policy has them, with the penalties.
    private readonly StageWaterValues?[] penalisedWaterValues;

    // By stage and reservoir, the levels at which water values are reported. An intake has none.
    private readonly double[][][] curveLevels;

    public PlanFigures(SimulatedSolution solved, SolveOptions options)
    {
        problem = solved.Problem;
        solution = solved.Solution;
        Simulation = solved.Simulation;

        if (options.TrainsTables && problem.IsLive && !problem.Chronological && !solution.HitTimeLimit)
        {
            hasRoughTables = !solution.Policy.TrainTables(Simulation.MeanLevelsAfter);
        }

        if (options.TrainsTables && problem is { IsLive: true, Chronological: false, HeadReference: not null })
        {
            headCorrection = new HeadTableCorrection(problem, Simulation.Paths, options.Parallel);
        }

        curveLevels = new double[problem.Stages.Count][][];
        waterValues = new StageWaterValues?[problem.Stages.Count];
        penalisedWaterValues = new StageWaterValues?[problem.Stages.Count];
        Caps = WaterValueCaps.CreateIfNeeded(problem);
        StagesWithTargets = [.. Enumerable.Range(0, problem.Stages.Count).Where(HasTarget)];
        Parallel.For(0, StagesWithTargets.Count, options.Parallel, index => EvaluateStage(StagesWithTargets[index]));

        var offers = Enumerable.Range(0, problem.Offers.Count);
        MeanOffers = [.. offers.Select(offer => Simulation.DistributionOf(path => path.Offers[offer]).Mean)];
    }

    public Simulation Simulation { get; }

    /// <summary>What keeps penalties out of the water values, or null if none can enter them.</summary>
    public WaterValueCaps? Caps { get; }

    /// <summary>The stages after which there are levels and water values: those that end a calendar stage or a near day.</summary>
    public IReadOnlyList<int> StagesWithTargets { get; }

    /// <summary>By offer decision, the mean MW over the scenarios.</summary>
    public double[] MeanOffers { get; }

    /// <summary>The mean MW that are sold of a short product in a stage's open hours, over the scenarios.</summary>
    public double MeanShortOfferMw(int product, int stage)
    {
        var entry = problem.FlowLayout.ShortReserveEntry(product);
        var openBlocks = problem.Stages[stage].Blocks.Where(block => !block.HeldReserves.ContainsKey(product));
        var openHours = openBlocks.Sum(block => block.Hours);
        var mwHours = Simulation.Paths.Sum(path => path.Probability * path.FlowsIn(stage)[entry]);
        return openHours > 0 ? Trajectory.RoundOffer(mwHours / openHours) : 0;
    }

    /// <summary>The water values and cuts at the end of a stage.</summary>
    public StageWaterValues WaterValuesAfter(int stage) => waterValues[stage]!;

    /// <summary>The water values and cuts as the policy has them, with the penalties of later violations.</summary>
    public StageWaterValues PenalisedWaterValuesAfter(int stage) => penalisedWaterValues[stage]!;

    /// <summary>Whether a penalty has been taken out of some water value at the mean levels after a stage.</summary>
    public bool IsCappedAfter(int stage) =>
        !waterValues[stage]!.AtMean.SequenceEqual(penalisedWaterValues[stage]!.AtMean);

    /// <param name="live">The plan in calendar time, or null for an explicit case.</param>
    public Plan ToPlan(
        Case planningCase,
        string method,
        SolveOptions options,
        IReadOnlyList<string> notes,
        LivePlan? live
    )
    {
        // A simulation of all scenarios gives the policy's exact objective. A sample says less than the solver's
        // figure.
        var result = solution;
        if (!Simulation.IsSampled)
        {
            var exact = solution with { Objective = Simulation.ComputeObjective(), Error = 0 };
            result = BoundCheck.Verify(exact, problem, method);
        }

        return new Plan
        {
            Case = planningCase.Name,
            Method = method,
            Status = DescribeStatus(result, options.TargetGap),
            Objective = result.Objective,
            ObjectiveError = result.Error,
            Bound = result.Bound,
            Profit = SummariseProfit(result.Objective),
            Penalties = Simulation.ListExpectedPenalties(),
            Targets = CreateTargets(),
            WaterValues = CreateWaterValueCurves(),
            Offers = CreateStageOffers(),
            Prices = CreateZonePrices(),
            Production = Production.FromPaths(problem, Simulation.Paths),
            Notes =
            [
                .. OwnerShare.ListNotes(planningCase.Portfolio.PartialShare),
                .. notes,
                .. ListTableNotes(),
                .. PowerCurveNotes.List(problem.Portfolio),
                .. new EarlySpillFinder(problem, Simulation.Paths).CreateNotes(),
            ],
            Live = live,
        };
    }

    private static string DescribeStatus(Solution result, double targetGap)
    {
        if (result.IsWithinGap(targetGap))
        {
            return "optimal";
        }

        return result.HitTimeLimit ? "time-limit" : "feasible";
    }

    // Duals can be −0, which would be printed with its sign.
    private static double WithoutNegativeZero(double value) => value == 0 ? 0 : value;

    private string[] ListTableNotes() =>
        hasRoughTables
            ?
            [
                "The valley is too large to refine each lake's water-value table. Far from the planned levels, a cell can be 10 % off.",
            ]
            : [];

    private bool HasTarget(int stage) =>
        problem.Stages[stage] is { EndsCalendarStage: true } or { EndsNearTermDay: true };

    /// <summary>Fills in the water values at the end of one stage.</summary>
    private void EvaluateStage(int stage)
    {
        var reservoirs = problem.Portfolio.Reservoirs;
        curveLevels[stage] = [.. reservoirs.Select(reservoir => problem.WaterValueLevels(reservoir, stage))];
        var meanLevels = Simulation.MeanLevelsAfter(stage);
        var penalised = solution.Policy.WaterValuesAfter(stage, Simulation.Paths, meanLevels, curveLevels[stage]);
        penalised = headCorrection?.Apply(stage, penalised, meanLevels, curveLevels[stage]) ?? penalised;
        penalisedWaterValues[stage] = penalised;
        waterValues[stage] = Caps?.Apply(stage, penalised, Simulation, curveLevels[stage]) ?? penalised;
    }

    private List<StageTarget> CreateTargets()
    {
        var targets = new List<StageTarget>();
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            foreach (var (t, stage) in problem.CalendarStages.Index())
            {
                var level = Simulation.LevelAfter(stage.Last, r);
                var waterValue = WaterValuesAfter(stage.Last).AtMean[r];
                targets.Add(
                    new StageTarget(reservoir.Name, t, level.Mean, level.P10, level.P50, level.P90, waterValue)
                );
            }
        }

        return targets;
    }

    private List<WaterValueCurve> CreateWaterValueCurves()
    {
        var curves = new List<WaterValueCurve>();
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            foreach (var (t, stage) in problem.CalendarStages.Index())
            {
                var levels = curveLevels[stage.Last][r];
                if (levels.Length > 0)
                {
                    curves.Add(new WaterValueCurve(reservoir.Name, t, levels, WaterValuesAfter(stage.Last).ByLevel[r]));
                }
            }
        }

        return curves;
    }

    private List<StageOffer> CreateStageOffers()
    {
        var offers = new List<StageOffer>();
        foreach (var (p, product) in problem.Portfolio.Reserves.Index())
        {
            foreach (var (t, calendarStage) in problem.CalendarStages.Index())
            {
                var mw = calendarStage.AverageOverHours(stage => ComputeMeanReserveMw(p, stage));
                offers.Add(new StageOffer(product.Name, t, mw));
            }
        }

        return offers;
    }

    /// <summary>
    /// A product's mean MW over a stage's hours: the obligation where a block has one, and else the offer.
    /// </summary>
    private double ComputeMeanReserveMw(int product, int stage)
    {
        var offeredMw = problem.ShortProducts.Contains(product) ? MeanShortOfferMw(product, stage) : 0;
        foreach (var (i, offer) in problem.Offers.Index())
        {
            if (offer.Product == product && offer.CoversStage(stage))
            {
                offeredMw += MeanOffers[i];
            }
        }

        var blocks = problem.Stages[stage].Blocks;
        var mwByBlock = new double[blocks.Count];
        foreach (var (b, block) in blocks.Index())
        {
            mwByBlock[b] = block.HeldReserves.TryGetValue(product, out var held) ? held.Mw : offeredMw;
        }

        // Averaging equal amounts would only add rounding errors to a round figure.
        if (mwByBlock.All(mw => mw == mwByBlock[0]))
        {
            return mwByBlock[0];
        }

        return problem.Stages[stage].AverageOverHours(mwByBlock);
    }

    /// <summary>Creates a price for each zone and stage in which the method can tell it on every path.</summary>
    private List<ZonePrice> CreateZonePrices()
    {
        var prices = new List<ZonePrice>();
        foreach (var (z, zone) in problem.Portfolio.Zones.Index())
        {
            foreach (var (t, calendarStage) in problem.CalendarStages.Index())
            {
                double PriceOn(Trajectory path) => calendarStage.AverageOverHours(stage => path.ZonePriceIn(stage, z));

                if (Simulation.Paths.All(path => double.IsFinite(PriceOn(path))))
                {
                    var price = Simulation.DistributionOf(path => WithoutNegativeZero(PriceOn(path)));
                    prices.Add(new ZonePrice(zone.Name, t, price.Mean, price.P10, price.P90));
                }
            }
        }

        return prices;
    }

    private ProfitDistribution SummariseProfit(double objective)
    {
        var profit = Simulation.DistributionOf(Simulation.ProfitOf);
        var alpha = problem.Risk.Alpha;

        // Without risk aversion and penalties the objective is the expected profit, and is more exact than a sample's
        // mean.
        var objectiveIsBetterMean =
            Simulation.IsSampled
            && problem.Risk.IsNeutral
            && Simulation.DistributionOf(Simulation.PenaltyOf).Mean <= NegligiblePenaltyShare * Math.Abs(objective);
        return new ProfitDistribution(
            Mean: objectiveIsBetterMean ? objective + Simulation.MeanYieldCorrection : profit.Mean,
            StandardDeviation: profit.StandardDeviation,
            P10: profit.P10,
            P50: profit.P50,
            P90: profit.P90,
            Alpha: alpha,
            ValueAtRisk: profit.Quantile(alpha),
            Cvar: profit.MeanOfWorst(alpha),
            ScenarioCount: Simulation.Paths.Count,
            IsSampled: Simulation.IsSampled
        );
    }
}

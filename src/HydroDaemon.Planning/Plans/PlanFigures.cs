using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>The figures of a plan, from simulating its policy. They are made alike for every method.</summary>
internal sealed class PlanFigures
{
    private readonly Problem problem;
    private readonly Solution solution;
    private readonly Distribution[][] levels;
    private readonly double[][][] grids;

    public PlanFigures(Problem problem, Solution solution, RandomStreams seeds, SolveOptions options)
    {
        (this.problem, this.solution) = (problem, solution);
        Simulation = new Simulation(problem, solution.Policy, seeds, options.Parallel);
        (levels, grids, WaterValues) = (
            new Distribution[problem.Stages.Count][],
            new double[problem.Stages.Count][][],
            new StageWaterValues[problem.Stages.Count]
        );
        Parallel.For(0, problem.Stages.Count, options.Parallel, t =>
        {
            levels[t] =
            [
                .. problem.Portfolio.Reservoirs.Select(
                    (_, r) => Simulation.DistributionOf(path => path.LevelsAfter(t)[r])
                ),
            ];
            grids[t] = [.. problem.Portfolio.Reservoirs.Select(reservoir => problem.WaterValueLevels(reservoir, t))];
            WaterValues[t] = solution.Policy.WaterValuesAfter(
                t,
                Simulation.Paths,
                Array.ConvertAll(levels[t], level => level.Mean),
                grids[t]
            );
        });
        MeanOffers = [.. problem.Offers.Select((_, i) => Simulation.DistributionOf(path => path.Offers[i]).Mean)];
    }

    public Simulation Simulation { get; }

    /// <summary>By stage.</summary>
    public StageWaterValues[] WaterValues { get; }

    /// <summary>MW, by offer decision.</summary>
    public double[] MeanOffers { get; }

    public Distribution LevelAfter(int stage, int reservoir) => levels[stage][reservoir];

    public Plan ToPlan(
        Case planningCase,
        string method,
        SolveOptions options,
        IReadOnlyList<string> notes,
        LivePlan? live
    )
    {
        // Over all scenarios the simulation is the exact objective of the policy. A sample says less than the solver's own figure.
        var exact = Simulation.IsSampled
            ? solution
            : solution with
            {
                Objective = Simulation.ComputeObjective(),
                Error = 0,
            };
        var reservoirs = problem
            .Portfolio.Reservoirs.Index()
            .SelectMany(r => problem.Stages.Select((_, t) => (r.Item.Name, R: r.Index, T: t)))
            .ToList();
        return new Plan
        {
            Case = planningCase.Name,
            Method = method,
            Status =
                exact.IsWithinGap(options.TargetGap) ? "optimal"
                : exact.HitTimeLimit ? "time-limit"
                : "feasible",
            Objective = exact.Objective,
            ObjectiveError = exact.Error,
            Bound = exact.Bound is { } bound ? Math.Max(bound, exact.Objective) : null,
            Profit = Profit(exact.Objective),
            Targets = reservoirs.ConvertAll(at =>
                Target(at.Name, at.T, levels[at.T][at.R], WaterValues[at.T].AtMean[at.R])
            ),
            WaterValues =
            [
                .. reservoirs
                    .Where(at => grids[at.T][at.R].Length > 0)
                    .Select(at => new WaterValueCurve(
                        at.Name,
                        at.T,
                        grids[at.T][at.R],
                        WaterValues[at.T].ByLevel[at.R]
                    )),
            ],
            Offers =
            [
                .. problem.Portfolio.Reserves.SelectMany(
                    (product, p) => problem.Stages.Select((_, t) => new StageOffer(product.Name, t, Held(p, t)))
                ),
            ],
            Prices = [.. Prices()],
            Production = Production.FromPaths(problem, Simulation.Paths),
            Notes = notes,
            Live = live,
        };
    }

    private static StageTarget Target(string reservoir, int stage, Distribution level, double waterValue) =>
        new(reservoir, stage, level.Mean, level.Quantile(0.1), level.Quantile(0.5), level.Quantile(0.9), waterValue);

    // Only where the method can tell on every path.
    private IEnumerable<ZonePrice> Prices() =>
        from zone in problem.Portfolio.Zones.Index()
        from t in Enumerable.Range(0, problem.Stages.Count)
        where Simulation.Paths.All(path => double.IsFinite(path.ZonePriceIn(t, zone.Index)))
        let price = Simulation.DistributionOf(path => path.ZonePriceIn(t, zone.Index) + 0.0)
        select new ZonePrice(zone.Item.Name, t, price.Mean, price.Quantile(0.1), price.Quantile(0.9));

    // The mean over the stage's hours.
    private double Held(int product, int stage)
    {
        var open = problem
            .Offers.Zip(MeanOffers)
            .Where(offer => offer.First.Product == product && offer.First.CoversStage(stage))
            .Sum(offer => offer.Second);
        var byBlock = problem
            .Stages[stage]
            .Blocks.Select(block =>
                (Mw: block.HeldReserves.TryGetValue(product, out var held) ? held.Mw : open, block.Hours)
            )
            .ToList();
        return byBlock.TrueForAll(block => block.Mw == byBlock[0].Mw)
            ? byBlock[0].Mw
            : byBlock.Sum(block => block.Mw * block.Hours) / problem.Stages[stage].Hours;
    }

    private ProfitDistribution Profit(double objective)
    {
        var (profit, alpha) = (Simulation.DistributionOf(Simulation.ProfitOf), problem.Risk.Alpha);
        var mean =
            Simulation.IsSampled && problem.Risk.IsNeutral && Simulation.DistributionOf(Simulation.PenaltyOf).Mean == 0
                ? objective
                : profit.Mean;
        return new ProfitDistribution(
            mean,
            profit.StandardDeviation,
            profit.Quantile(0.1),
            profit.Quantile(0.5),
            profit.Quantile(0.9),
            alpha,
            profit.Quantile(alpha),
            profit.MeanOfWorst(alpha),
            Simulation.Paths.Count,
            Simulation.IsSampled
        );
    }
}

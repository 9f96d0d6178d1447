using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using NodaTime;

namespace HydroDaemon.Planning.Solvers.Limits;

/// <summary>Prices the violation of soft limits: above any price, and the higher the more a limit matters.</summary>
/// <remarks>
/// One unit of violation in stage t of T costs
/// <code>
/// PriceMultiple · (highest price per MWh) · (MWh per unit) · (priority of the limit) · (1.5 − 0.5·t/T)
/// </code>
/// The last factor falls over the stages, so that no limit is violated before it must be. Such a penalty only steers the
/// plan. A limit to which the case gives a price costs just that, in money, and gives way before all others.
/// </remarks>
internal sealed class Penalties
{
    /// <summary>
    /// The lowest penalty as a multiple of the highest price. It must be large enough that no violation pays, but
    /// penalties that dwarf the prices are hard on the solvers' tolerances.
    /// </summary>
    private const double PriceMultiple = 10;

    /// <summary>The factor on the penalties of the first stage.</summary>
    private const double FirstStageFactor = 1.5;

    /// <summary>By how much that factor falls over the whole horizon.</summary>
    private const double FallOverHorizon = 0.5;

    /// <summary>
    /// The share of the penalty that is charged for falling short of an offer after the firm stages. Such an offer is
    /// only an expectation, which later plans decide anew.
    /// </summary>
    private const double TentativeOfferFactor = 0.025;

    private readonly double[] costByEntry;
    private readonly bool[] isReserveEntry;
    private readonly bool[] isPricedEntry;
    private readonly int stageCount;

    /// <param name="priceToOutweigh">A price per MWh that the penalties must exceed, besides the graph's own.</param>
    public Penalties(Problem problem, double priceToOutweigh)
    {
        stageCount = problem.Stages.Count;
        FirmStageCount = CountFirmStages(problem);

        var mwhPerUnit = problem.Portfolio.ComputeEnergyEquivalents();
        var maxPrice = Math.Max(priceToOutweigh, MaxPricePerMwh(problem.Portfolio, problem.Graph, mwhPerUnit));
        var lowestCostPerMwh = Math.Max(PriceMultiple * maxPrice, SumPricesPerMwh(problem, mwhPerUnit));

        costByEntry = new double[problem.FlowLayout.Width];
        isReserveEntry = new bool[problem.FlowLayout.Width];
        isPricedEntry = new bool[problem.FlowLayout.Width];
        foreach (var limit in problem.FlowLayout.SoftLimits)
        {
            var mwhPerViolation = limit.Reservoir is { } reservoir ? mwhPerUnit[reservoir] : 1;
            costByEntry[limit.Entry] = limit.Price ?? (lowestCostPerMwh * mwhPerViolation * PriorityOf(limit.Kind));
            isPricedEntry[limit.Entry] = limit.IsPriced;
            isReserveEntry[limit.Entry] = limit.IsOnReserve;
        }
    }

    /// <summary>
    /// The number of stages up to the last in which reserve is held or about to be offered. Falling short of a later
    /// offer costs less.
    /// </summary>
    public int FirmStageCount { get; }

    /// <summary>The most that a MWh costs or earns anywhere in the graph, and at least 1.</summary>
    /// <param name="mwhPerUnit">The energy equivalent of each reservoir.</param>
    public static double MaxPricePerMwh(Portfolio portfolio, ScenarioGraph graph, double[] mwhPerUnit) =>
        new PriceCeiling(portfolio, graph).Compute(mwhPerUnit);

    /// <summary>The penalty for one unit of an entry of the flow vector. It is 0 unless that is a violation.</summary>
    public double CostOf(int stage, int entry)
    {
        if (isPricedEntry[entry])
        {
            return costByEntry[entry];
        }

        var stageFactor = FirstStageFactor - (FallOverHorizon * stage / stageCount);
        var cost = costByEntry[entry] * stageFactor;
        var isTentativeOffer = stage >= FirmStageCount && isReserveEntry[entry];
        return isTentativeOffer ? cost * TentativeOfferFactor : cost;
    }

    /// <summary>The penalty for all violations in a flow vector.</summary>
    public double CostOf(int stage, ReadOnlySpan<double> flows) => SumCosts(stage, flows, withPriced: true);

    /// <summary>The part of that penalty which is not money.</summary>
    public double SteeringCostOf(int stage, ReadOnlySpan<double> flows) => SumCosts(stage, flows, withPriced: false);

    /// <summary>The most that a MWh can save of the penalties in money, over the whole horizon.</summary>
    private static double SumPricesPerMwh(Problem problem, double[] mwhPerUnit)
    {
        var days = problem.Stages.Sum(stage => stage.Hours) / NodaConstants.HoursPerDay;
        var sum = 0.0;
        foreach (var limit in problem.FlowLayout.SoftLimits.Where(limit => limit.IsPriced))
        {
            var mwhPerViolation = limit.Reservoir is { } reservoir ? mwhPerUnit[reservoir] : 1;
            sum += limit.Price!.Value * (limit.IsOnLevel ? days : 1) / mwhPerViolation;
        }

        return sum;
    }

    private double SumCosts(int stage, ReadOnlySpan<double> flows, bool withPriced)
    {
        var total = 0.0;
        for (var entry = 0; entry < costByEntry.Length; entry++)
        {
            if (flows[entry] != 0 && (withPriced || !isPricedEntry[entry]))
            {
                total += CostOf(stage, entry) * flows[entry];
            }
        }

        return total;
    }

    /// <summary>The weight of a limit's penalty. Where limits conflict, the one of lower weight gives way.</summary>
    private static int PriorityOf(LimitKind kind) =>
        kind switch
        {
            LimitKind.EndMin or LimitKind.EndMax => 1,
            LimitKind.Pin or LimitKind.Spinning => 2,
            LimitKind.Surplus or LimitKind.Demand or LimitKind.Contract => 4,
            LimitKind.Reserve or LimitKind.Delivery => 8,
            LimitKind.Rise or LimitKind.Fall or LimitKind.FloodRoom => 12,
            LimitKind.MaxSpill or LimitKind.MaxOutflow => 16,
            LimitKind.Discharge or LimitKind.FillingRule => 24,
            LimitKind.MinSpill or LimitKind.MinOutflow or LimitKind.MinFlow => 32,
            LimitKind.MinLevel => 64,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static int CountFirmStages(Problem problem)
    {
        var count = problem.StagesWithFirstOffers;
        foreach (var (index, stage) in problem.Stages.Index())
        {
            if (stage.Blocks.Any(block => block.HeldReserves.Count > 0))
            {
                count = Math.Max(count, index + 1);
            }
        }

        return count;
    }
}

using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>Puts a price in money on the limits that a path breaks, so that planners can be compared.</summary>
/// <remarks>
/// The rules are those of the back-test's <see cref="Bookkeeper"/>, applied to stages instead of hours. Reserve that
/// falls short costs a multiple of its pay, and any other violation costs its energy at the highest price.
/// </remarks>
internal sealed class ViolationCharges
{
    // Keeps a turbine that needs no load to hold reserve from dividing by zero.
    private const double MinRequiredLoadMw = 1e-9;

    private readonly Problem problem;
    private readonly double[] mwhPerUnit;
    private readonly double maxPricePerMwh;

    public ViolationCharges(Problem problem)
    {
        this.problem = problem;
        mwhPerUnit = problem.Portfolio.ComputeEnergyEquivalents();
        maxPricePerMwh = Penalties.MaxPricePerMwh(problem.Portfolio, problem.Graph, mwhPerUnit);
    }

    /// <summary>The discounted charges over all stages of a path.</summary>
    /// <param name="offerMw">By offer decision of the problem, the reserve that was sold.</param>
    public double ChargesOn(Trajectory path, double[] offerMw)
    {
        var charges = 0.0;
        foreach (var (t, stage) in problem.Stages.Index())
        {
            var flows = path.FlowsIn(t).ToArray();
            charges += stage.Discount * ChargeReserveShortfalls(t, flows, offerMw);
        }

        foreach (var calendarStage in problem.CalendarStages)
        {
            charges += problem.Stages[calendarStage.Last].Discount * ChargeOtherViolations(path, calendarStage);
        }

        return charges;
    }

    private double ChargeReserveShortfalls(int stage, double[] flows, double[] offerMw)
    {
        var charges = 0.0;
        foreach (var (offer, mw) in problem.Offers.Zip(offerMw))
        {
            if (offer.CoversStage(stage) && mw > 0)
            {
                var product = problem.Portfolio.Reserves[offer.Product];
                var pricePerMwHour = Math.Abs(problem.Graph.ExpectedValueOf(product.Price, stage, 0));
                var soldMwHours = mw * problem.Stages[stage].Hours;
                var missingMwHours = Math.Min(EstimateMissingMwHours(offer.Product, mw, flows), soldMwHours);
                charges += BacktestSettings.DefaultShortfallFactor * pricePerMwHour * missingMwHours;
            }
        }

        return charges;
    }

    /// <summary>Estimates how much of an offer was not held in a stage, in MW times hours.</summary>
    private double EstimateMissingMwHours(int productIndex, double mw, double[] flows)
    {
        var portfolio = problem.Portfolio;
        var layout = problem.FlowLayout;
        var product = portfolio.Reserves[productIndex];
        var missingInPool = portfolio.HasPooledReserve
            ? flows[layout.ViolationEntry(LimitKind.Delivery, productIndex)]
            : 0;

        if (product.FromStandstill)
        {
            return missingInPool;
        }

        // A turbine's violation is the energy that it lacks to run at the load which the offer requires. It is taken to
        // stand still for as many hours as that energy lasts, and to hold the whole offer in the others.
        var missingOnTurbines = 0.0;
        foreach (var turbine in product.Turbines)
        {
            var lackingMwh = flows[layout.ViolationEntry(LimitKind.Reserve, turbine)];
            var requiredLoadMw = portfolio.Turbines[turbine].MinMw + (product.DownFactor * mw);
            missingOnTurbines += mw * lackingMwh / Math.Max(MinRequiredLoadMw, requiredLoadMw);
        }

        return missingInPool + missingOnTurbines;
    }

    private double ChargeOtherViolations(Trajectory path, CalendarStage stage)
    {
        var charges = 0.0;
        foreach (var limit in problem.FlowLayout.SoftLimits)
        {
            // The price that a case gives a limit is in the profit already.
            if (!limit.IsOnReserve && !limit.IsPriced)
            {
                var mwhPerViolatedUnit = limit.Reservoir is { } reservoir ? mwhPerUnit[reservoir] : 1;
                charges += maxPricePerMwh * stage.ViolationOn(path, limit, problem) * mwhPerViolatedUnit;
            }
        }

        return charges;
    }
}

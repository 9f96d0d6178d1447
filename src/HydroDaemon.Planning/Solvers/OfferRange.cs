using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers;

/// <summary>
/// Describes the sizes that an offer may have, and what it earns. An offer is either 0, or lies from
/// <see cref="MinMw"/> to <see cref="MaxMw"/> and is a multiple of <see cref="StepMw"/> if there is one.
/// </summary>
/// <param name="DiscountedHours">The hours for which the offer is paid, each weighted by its discount.</param>
/// <param name="ExpectedRevenuePerMw">What one MW is expected to earn, discounted.</param>
/// <param name="MaxRevenuePerMw">The most that one MW can earn in any scenario, discounted.</param>
internal sealed record OfferRange(
    double MinMw,
    double MaxMw,
    double? StepMw,
    double DiscountedHours,
    double ExpectedRevenuePerMw,
    double MaxRevenuePerMw
)
{
    /// <summary>Keeps rounding from costing a whole step: 0.3 / 0.1 is a little less than 3.</summary>
    private const double RoundingTolerance = 1e-9;

    /// <summary>Sizes are rounded to this many decimals, so that 3 · 0.1 comes out as 0.3.</summary>
    private const int SizeDecimals = 10;

    /// <summary>Whether anything but 0 can be offered.</summary>
    public bool IsPossible => MaxMw > 0 && MaxMw >= MinMw;

    /// <summary>The number of sizes besides 0. It is infinite for a range without steps.</summary>
    public double SizeCount
    {
        get
        {
            if (!IsPossible)
            {
                return 0;
            }

            if (StepMw is { } stepMw)
            {
                return Math.Round((MaxMw - MinMw) / stepMw) + 1;
            }

            return MaxMw == MinMw ? 1 : double.PositiveInfinity;
        }
    }

    /// <summary>Derives the range of an offer, which must fit the product's machines in each open block.</summary>
    public static OfferRange For(Problem problem, OfferDecision offer)
    {
        var product = problem.Portfolio.Reserves[offer.Product];
        var maxMw = product.MaxMw ?? double.PositiveInfinity;
        var hours = 0.0;
        var expectedRevenue = 0.0;
        var maxRevenue = 0.0;
        for (var stage = offer.FirstStage; stage <= offer.LastStage; stage++)
        {
            foreach (var (index, block) in problem.Stages[stage].Blocks.Index())
            {
                if (block.HeldReserves.ContainsKey(offer.Product))
                {
                    continue;
                }

                var rangeMw = SumRegulatingRangesMw(problem, product, stage, index);
                maxMw = Math.Min(maxMw, Headroom.MaxOfferMw(product, rangeMw));

                var discountedHours = block.Hours * problem.Stages[stage].Discount;
                hours += discountedHours;
                expectedRevenue += discountedHours * problem.Graph.ExpectedValueOf(product.Price, stage, index);
                maxRevenue += discountedHours * Math.Max(0, problem.Graph.MaxValueOf(product.Price, stage, index));
            }
        }

        var range = new OfferRange(product.MinMw, hours > 0 ? maxMw : 0, null, hours, expectedRevenue, maxRevenue);
        return product.StepMw is { } stepMw ? range.InSteps(stepMw) : range;
    }

    /// <summary>The largest size of a product that does not exceed some MW. It may be 0.</summary>
    public static double LargestSize(ReserveProduct product, double mw)
    {
        var allowedMw = Math.Min(mw, product.MaxMw ?? double.PositiveInfinity);
        var size = product.StepMw is { } stepMw ? FloorToStep(allowedMw, stepMw) : allowedMw;
        return size >= product.MinMw - RoundingTolerance ? size : 0;
    }

    /// <summary>
    /// Lists 0, and then up to so many sizes spread evenly over the range. Both of its ends are always among them.
    /// </summary>
    public double[] SpreadSizes(int count)
    {
        var sizeCount = (int)Math.Min(SizeCount, Math.Max(2, count));
        var intervalCount = Math.Max(1, sizeCount - 1);
        List<double> sizes = [0];
        for (var i = 0; i < sizeCount; i++)
        {
            sizes.Add(RoundToNearest(MinMw + ((MaxMw - MinMw) * i / intervalCount)));
        }

        return [.. sizes.Distinct()];
    }

    /// <summary>Bounds the objective that is lost by trying only some of the sizes.</summary>
    /// <remarks>
    /// The best size can be replaced by the next smaller one that is tried. That is always feasible, and forgoes only
    /// the pay for the MW between the two.
    /// </remarks>
    /// <param name="sizes">The sizes that are tried, in rising order.</param>
    public double MaxLossFromGrid(double[] sizes)
    {
        var maxForgoneMw = 0.0;
        for (var i = 1; i < sizes.Length; i++)
        {
            // Below the minimum there are no sizes to skip.
            if (sizes[i - 1] >= MinMw)
            {
                maxForgoneMw = Math.Max(maxForgoneMw, sizes[i] - sizes[i - 1] - (StepMw ?? 0));
            }
        }

        return MaxRevenuePerMw * maxForgoneMw;
    }

    /// <summary>
    /// Computes the price per MW and hour at which a first offer just pays, or returns null if it cannot be held.
    /// </summary>
    /// <remarks>
    /// An offer that is made is compared with none. If none is made, the size nearest to 1 MW is compared with that.
    /// </remarks>
    /// <param name="made">The MW that the policy offers.</param>
    public double? BreakEvenPrice(IPolicy policy, int offer, double made)
    {
        var alternativeMw = made > 0 ? 0 : RoundToNearest(1);
        var plans = policy.WithFirstOffers([new() { [offer] = alternativeMw }, new() { [offer] = made }]);
        if (plans is not [{ } alternative, { } planned])
        {
            return null;
        }

        var profitPerMw = (planned.Value - alternative.Value) / (made - alternativeMw);
        var opportunityCostPerMw = ExpectedRevenuePerMw - profitPerMw;
        return Math.Max(0, opportunityCostPerMw / DiscountedHours);
    }

    /// <summary>
    /// Gives a range without steps some round ones: whole MW or, on a small machine, tenths or hundredths. The range
    /// stays as it is if it holds no such size.
    /// </summary>
    public OfferRange InRoundSteps()
    {
        if (StepMw is not null)
        {
            return this;
        }

        var stepMw = MaxMw switch
        {
            >= 10 => 1,
            >= 1 => 0.1,
            _ => 0.01,
        };
        var stepped = InSteps(stepMw);
        return stepped.IsPossible ? stepped : this;
    }

    /// <summary>The greatest size that does not exceed some MW. It may be 0.</summary>
    public double RoundDown(double mw)
    {
        var steppedMw = StepMw is { } stepMw ? FloorToStep(mw, stepMw) : mw;
        var size = Math.Min(MaxMw, steppedMw);
        return size >= MinMw - RoundingTolerance ? Math.Round(size, SizeDecimals) : 0;
    }

    /// <summary>The size from <see cref="MinMw"/> to <see cref="MaxMw"/> that is nearest to some MW.</summary>
    public double RoundToNearest(double mw)
    {
        var steppedMw = StepMw is { } stepMw ? Math.Round(mw / stepMw) * stepMw : mw;
        return Math.Round(Math.Clamp(steppedMw, MinMw, MaxMw), SizeDecimals);
    }

    private static double SumRegulatingRangesMw(Problem problem, ReserveProduct product, int stage, int block)
    {
        var rangeMw = 0.0;
        foreach (var index in product.Turbines)
        {
            var turbine = problem.Portfolio.Turbines[index];
            rangeMw += problem.RegulatingRangeMw(
                turbine.Name,
                turbine.MaxMw,
                product.MinLoadMwOf(turbine),
                stage,
                block
            );
        }

        foreach (var index in product.Pumps)
        {
            var pump = problem.Portfolio.Pumps[index];
            rangeMw += problem.RegulatingRangeMw(pump.Name, pump.MaxMw, minMw: 0, stage, block);
        }

        return rangeMw;
    }

    private static double FloorToStep(double mw, double stepMw) =>
        Math.Floor((mw / stepMw) + RoundingTolerance) * stepMw;

    /// <summary>Narrows the range to the multiples of a step, from one step up.</summary>
    private OfferRange InSteps(double stepMw)
    {
        var minSteps = Math.Max(1, Math.Ceiling((MinMw / stepMw) - RoundingTolerance));
        return this with { MinMw = minSteps * stepMw, MaxMw = FloorToStep(MaxMw, stepMw), StepMw = stepMw };
    }
}

namespace HydroDaemon.Planning.Solvers;

/// <summary>What an offer may be besides 0: from <see cref="MinMw"/> to <see cref="MaxMw"/>, in steps if there is one.</summary>
/// <param name="DiscountedHours">The discounted hours for which it is paid.</param>
/// <param name="ExpectedRevenuePerMw">What one MW is expected to earn, discounted.</param>
/// <param name="MaxRevenuePerMw">The most that one MW can earn.</param>
internal sealed record OfferRange(
    double MinMw,
    double MaxMw,
    double? StepMw,
    double DiscountedHours,
    double ExpectedRevenuePerMw,
    double MaxRevenuePerMw
)
{
    private const double Slack = 1e-9;

    public bool IsPossible => MaxMw > 0 && MaxMw >= MinMw;

    /// <summary>How many sizes there are besides 0.</summary>
    public double SizeCount =>
        !IsPossible ? 0
        : StepMw is { } step ? Math.Round((MaxMw - MinMw) / step) + 1
        : MaxMw == MinMw ? 1
        : double.PositiveInfinity;

    public static OfferRange For(Problem problem, OfferDecision offer)
    {
        var product = problem.Portfolio.Reserves[offer.Product];
        var machines = product
            .Turbines.Select(i => problem.Portfolio.Turbines[i])
            .Select(turbine => (turbine.Name, turbine.MaxMw, turbine.MinMw))
            .Concat(
                product
                    .Pumps.Select(i => problem.Portfolio.Pumps[i])
                    .Select(pump => (pump.Name, pump.MaxMw, MinMw: 0.0))
            )
            .ToArray();
        double most = product.MaxMw ?? double.PositiveInfinity,
            hours = 0,
            revenue = 0,
            highest = 0;
        for (var t = offer.FirstStage; t <= offer.LastStage; t++)
        {
            foreach (
                var (b, block) in problem
                    .Stages[t]
                    .Blocks.Index()
                    .Where(block => !block.Item.HeldReserves.ContainsKey(offer.Product))
            )
            {
                double range = 0;
                foreach (var (name, maxMw, minMw) in machines)
                {
                    range += problem.RegulatingRangeMw(name, maxMw, minMw, t, b);
                }

                most = Math.Min(most, range / (product.UpFactor + product.DownFactor));
                var weight = block.Hours * problem.Stages[t].Discount;
                hours += weight;
                revenue += weight * problem.Graph.ExpectedValueOf(product.Price, t, b);
                highest += weight * Math.Max(0, problem.Graph.MaxValueOf(product.Price, t, b));
            }
        }

        most = hours > 0 ? most : 0;
        var sizes = new OfferRange(product.MinMw, most, null, hours, revenue, highest);
        return product.StepMw is { } step ? sizes.InSteps(step) : sizes;
    }

    /// <summary>0, and up to so many sizes spread evenly from the least to the most.</summary>
    public double[] SpreadSizes(int count)
    {
        var n = (int)Math.Min(SizeCount, Math.Max(2, count));
        return
        [
            .. Enumerable
                .Range(0, n)
                .Select(i => RoundToNearest(MinMw + ((MaxMw - MinMw) * i / Math.Max(1, n - 1))))
                .Prepend(0)
                .Distinct(),
        ];
    }

    /// <summary>The most that is lost by having only these sizes: a smaller offer is always feasible, and forgoes only its pay.</summary>
    public double MaxLossFromGrid(double[] sizes) =>
        MaxRevenuePerMw
        * sizes.Skip(1).Select((size, i) => sizes[i] < MinMw ? 0 : size - sizes[i] - (StepMw ?? 0)).Append(0).Max();

    /// <summary>The price per MW and hour at which a first offer just pays: against none or, if none is made, the smallest against that.</summary>
    public double? BreakEvenPrice(IPolicy policy, int offer, double made)
    {
        var other = made > 0 ? 0 : RoundToNearest(1);
        return policy.WithFirstOffers([new() { [offer] = other }, new() { [offer] = made }]) is [{ } without, { } with]
            ? Math.Max(0, (ExpectedRevenuePerMw - ((with.Value - without.Value) / (made - other))) / DiscountedHours)
            : null;
    }

    /// <summary>Where any size would do, whole MW or, on a small machine, tenths or hundredths.</summary>
    public OfferRange InRoundSteps() =>
        StepMw is not null ? this
        : InSteps(
            MaxMw >= 10 ? 1
            : MaxMw >= 1 ? 0.1
            : 0.01
        )
            is { IsPossible: true } round
            ? round
        : this;

    /// <summary>The greatest size up to some MW, which may be 0.</summary>
    public double RoundDown(double mw) =>
        Math.Min(MaxMw, StepMw is { } step ? Math.Floor((mw / step) + Slack) * step : mw) is var size
        && size >= MinMw - Slack
            ? Math.Round(size, 10)
            : 0;

    public double RoundToNearest(double mw) =>
        Math.Round(Math.Clamp(StepMw is { } step ? Math.Round(mw / step) * step : mw, MinMw, MaxMw), 10);

    private OfferRange InSteps(double step) =>
        this with
        {
            MinMw = Math.Max(1, Math.Ceiling((MinMw / step) - Slack)) * step,
            MaxMw = Math.Floor((MaxMw / step) + Slack) * step,
            StepMw = step,
        };
}

namespace HydroDaemon.Planning.Solvers;

/// <summary>What an offer may be besides 0: from <see cref="Least"/> to <see cref="Most"/>, in steps if there is one.</summary>
/// <param name="Hours">The discounted hours for which it is paid.</param>
/// <param name="Revenue">What one MW is expected to earn, discounted.</param>
/// <param name="HighestRevenue">The most that one MW can earn.</param>
internal sealed record OfferSizes(
    double Least,
    double Most,
    double? Step,
    double Hours,
    double Revenue,
    double HighestRevenue
)
{
    private const double Slack = 1e-9;

    public bool IsPossible => Most > 0 && Most >= Least;

    /// <summary>How many sizes there are besides 0.</summary>
    public double Count =>
        !IsPossible ? 0
        : Step is { } step ? Math.Round((Most - Least) / step) + 1
        : Most == Least ? 1
        : double.PositiveInfinity;

    public static OfferSizes Of(Problem problem, OfferDecision offer)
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
        for (var t = offer.First; t <= offer.Last; t++)
        {
            foreach (
                var (b, block) in problem
                    .Stages[t]
                    .Blocks.Index()
                    .Where(block => !block.Item.Held.ContainsKey(offer.Product))
            )
            {
                double range = 0;
                foreach (var (name, maxMw, minMw) in machines)
                {
                    range += problem.Range(name, maxMw, minMw, t, b);
                }

                most = Math.Min(most, range / (product.Up + product.Down));
                var weight = block.Hours * problem.Stages[t].Discount;
                hours += weight;
                revenue += weight * problem.Graph.Expected(product.Price, t, b);
                highest += weight * Math.Max(0, problem.Graph.Highest(product.Price, t, b));
            }
        }

        most = hours > 0 ? most : 0;
        var sizes = new OfferSizes(product.MinMw, most, null, hours, revenue, highest);
        return product.StepMw is { } step ? sizes.InSteps(step) : sizes;
    }

    /// <summary>0, and up to so many sizes spread evenly from the least to the most.</summary>
    public double[] Spread(int count)
    {
        var n = (int)Math.Min(Count, Math.Max(2, count));
        return
        [
            .. Enumerable
                .Range(0, n)
                .Select(i => Nearest(Least + ((Most - Least) * i / Math.Max(1, n - 1))))
                .Prepend(0)
                .Distinct(),
        ];
    }

    /// <summary>The most that is lost by having only these sizes: a smaller offer is always feasible, and forgoes only its pay.</summary>
    public double LossFrom(double[] sizes) =>
        HighestRevenue
        * sizes.Skip(1).Select((size, i) => sizes[i] < Least ? 0 : size - sizes[i] - (Step ?? 0)).Append(0).Max();

    /// <summary>The price per MW and hour at which a first offer just pays: against none or, if none is made, the smallest against that.</summary>
    public double? BreakEven(IPolicy policy, int offer, double made)
    {
        var other = made > 0 ? 0 : Nearest(1);
        return policy.Given([new() { [offer] = other }, new() { [offer] = made }]) is [{ } without, { } with]
            ? Math.Max(0, (Revenue - ((with.Value - without.Value) / (made - other))) / Hours)
            : null;
    }

    /// <summary>Where any size would do, whole MW or, on a small machine, tenths or hundredths.</summary>
    public OfferSizes InRoundSteps() =>
        Step is not null ? this
        : InSteps(
            Most >= 10 ? 1
            : Most >= 1 ? 0.1
            : 0.01
        )
            is { IsPossible: true } round
            ? round
        : this;

    /// <summary>The greatest size up to some MW, which may be 0.</summary>
    public double AtMost(double mw) =>
        Math.Min(Most, Step is { } step ? Math.Floor((mw / step) + Slack) * step : mw) is var size
        && size >= Least - Slack
            ? Math.Round(size, 10)
            : 0;

    public double Nearest(double mw) =>
        Math.Round(Math.Clamp(Step is { } step ? Math.Round(mw / step) * step : mw, Least, Most), 10);

    private OfferSizes InSteps(double step) =>
        this with
        {
            Least = Math.Max(1, Math.Ceiling((Least / step) - Slack)) * step,
            Most = Math.Floor((Most / step) + Slack) * step,
            Step = step,
        };
}

using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Studies;

/// <summary>An assumed future is what a <see cref="DeterministicPlanner"/> takes for certain in a stage to come.</summary>
internal sealed class AssumedFuture
{
    /// <summary>Every series takes its mean.</summary>
    public static readonly AssumedFuture ExpectedValues = new([]);

    // By series, 1 if more of it is better, and −1 if less is. A series that is not listed takes its mean.
    private readonly Dictionary<string, int> benefitSigns;

    private AssumedFuture(Dictionary<string, int> benefitSigns) => this.benefitSigns = benefitSigns;

    /// <summary>Every series takes the least favourable value that can still come (Abgottspon, example 5.1).</summary>
    /// <remarks>
    /// As in his section 6.5, the worst case is told from the series themselves and not from the profit. Each series is
    /// judged alone, so the lowest inflow meets the lowest price even if no node has both. A series that may help as
    /// well as harm takes its mean.
    /// </remarks>
    public static AssumedFuture WorstCaseOf(Portfolio portfolio)
    {
        var benefits = ListBenefits(portfolio).OfType<SeriesParameter>();
        var burdens = ListBurdens(portfolio).OfType<SeriesParameter>().Select(use => use with { Scale = -use.Scale });

        var benefitSigns = new Dictionary<string, int>();
        foreach (var uses in benefits.Concat(burdens).Where(use => use.Scale != 0).GroupBy(use => use.Series))
        {
            var signs = uses.Select(use => Math.Sign(use.Scale)).Distinct().ToList();
            if (signs.Count == 1)
            {
                benefitSigns.Add(uses.Key, signs[0]);
            }
        }

        return new AssumedFuture(benefitSigns);
    }

    /// <summary>Creates the one node that stands for a stage: by series, the value in each block.</summary>
    /// <param name="probabilities">Of the stage's nodes, given what is known so far.</param>
    public Dictionary<string, double[]> CreateNode(Stage stage, double[] probabilities)
    {
        var node = new Dictionary<string, double[]>();
        foreach (var series in stage.Nodes[0].Keys)
        {
            var values = benefitSigns.TryGetValue(series, out var benefitSign)
                ? FindWorstValues(stage, series, probabilities, benefitSign)
                : AverageValues(stage, series, probabilities);
            node.Add(series, values);
        }

        return node;
    }

    /// <summary>Lists the parameters of which more is better.</summary>
    /// <remarks>A zone with demand may buy as well as sell, so its price is in neither list.</remarks>
    private static Parameter?[] ListBenefits(Portfolio portfolio) =>
        [
            .. portfolio.Reservoirs.Select(reservoir => reservoir.Inflow),
            .. portfolio.Turbines.Select(turbine => turbine.MaxMw),
            .. portfolio.Generators.Select(generator => generator.MaxMw),
            .. portfolio.Zones.Where(zone => zone.DemandMw == Parameter.Zero).Select(zone => zone.Price),
            .. portfolio.Reserves.Select(product => product.Price),
        ];

    /// <summary>Lists the parameters of which less is better.</summary>
    private static Parameter?[] ListBurdens(Portfolio portfolio) =>
        [
            .. portfolio.Zones.Select(zone => zone.DemandMw),
            .. portfolio.Generators.Select(generator => generator.Cost),
            .. portfolio.Generators.Select(generator => generator.Fuel?.Price),
            .. portfolio.Generators.Select(generator => generator.Fuel?.Co2Price),
            .. portfolio.Turbines.Select(turbine => turbine.Fuel?.Price),
            .. portfolio.Turbines.Select(turbine => turbine.Fuel?.Co2Price),
        ];

    /// <summary>Takes all blocks from the node with the worst mean, so that the hours keep a shape that can occur.</summary>
    private static double[] FindWorstValues(Stage stage, string series, double[] probabilities, int benefitSign) =>
        Enumerable
            .Range(0, stage.Nodes.Count)
            .Where(node => probabilities[node] > 0)
            .Select(node => ValuesByBlock(stage, node, series))
            .MinBy(values => benefitSign * stage.AverageOverHours(values))!;

    private static double[] AverageValues(Stage stage, string series, double[] probabilities)
    {
        var meanByBlock = new double[stage.Blocks.Count];
        foreach (var (node, probability) in probabilities.Index())
        {
            var values = ValuesByBlock(stage, node, series);
            for (var block = 0; block < meanByBlock.Length; block++)
            {
                meanByBlock[block] += probability * values[block];
            }
        }

        return meanByBlock;
    }

    private static double[] ValuesByBlock(Stage stage, int node, string series)
    {
        var values = stage.Nodes[node][series];
        var isSameInAllBlocks = values.Length == 1;
        return isSameInAllBlocks ? [.. Enumerable.Repeat(values[0], stage.Blocks.Count)] : values;
    }
}

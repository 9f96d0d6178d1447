using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Tells what a path is paid for its offers of reserve, and for the reserve that must be held.</summary>
/// <remarks>
/// <code>
/// pay = Σ over held blocks of  held MW·held price·hours  +  offered MW·Σ over open blocks of  price·hours
/// </code>
/// Both sums depend only on the node, so they are computed once for all paths.
/// </remarks>
internal sealed class ReservePay
{
    private readonly Problem problem;

    // By stage and product.
    private readonly ProductTerms[][] terms;

    public ReservePay(Problem problem)
    {
        this.problem = problem;
        terms = new ProductTerms[problem.Stages.Count][];
        var products = Enumerable.Range(0, problem.Portfolio.Reserves.Count);
        for (var stage = 0; stage < terms.Length; stage++)
        {
            terms[stage] = [.. products.Select(product => ComputeTerms(stage, product))];
        }

        foreach (var (index, offer) in problem.Offers.Index())
        {
            for (var stage = offer.FirstStage; stage <= offer.LastStage; stage++)
            {
                terms[stage][offer.Product].Offers.Add(index);
            }
        }
    }

    public double EarnedOn(Trajectory path, int stage, int product)
    {
        var (heldPayByNode, payPerMwByNode, offers) = terms[stage][product];
        var node = path.Nodes[stage];
        var pay = heldPayByNode[node];
        foreach (var offer in offers)
        {
            pay += path.Offers[offer] * payPerMwByNode[node];
        }

        return pay;
    }

    private ProductTerms ComputeTerms(int stage, int product)
    {
        var nodeCount = problem.Stages[stage].Nodes.Count;
        var heldPayByNode = new double[nodeCount];
        var payPerMwByNode = new double[nodeCount];
        foreach (var (b, block) in problem.Stages[stage].Blocks.Index())
        {
            for (var node = 0; node < nodeCount; node++)
            {
                var price = problem.Portfolio.Reserves[product].Price.ValueAt(problem.Graph.ContextAt(stage, node, b));
                if (block.HeldReserves.TryGetValue(product, out var held))
                {
                    heldPayByNode[node] += held.Mw * (held.Price ?? price) * block.Hours;
                }
                else
                {
                    payPerMwByNode[node] += price * block.Hours;
                }
            }
        }

        return new ProductTerms(heldPayByNode, payPerMwByNode, Offers: []);
    }

    /// <summary>Holds what one product pays in one stage.</summary>
    /// <param name="Offers">The indexes of the offer decisions that cover the stage.</param>
    private sealed record ProductTerms(double[] HeldPayByNode, double[] PayPerMwByNode, List<int> Offers);
}

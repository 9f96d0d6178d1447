namespace HydroDaemon.Planning.Solvers.Dynamic.Profits;

/// <summary>
/// Keeps the profit curves, without flows, that the backward recursion needs. They depend only on the node and on the
/// reserve that is delivered in it, so choices that differ in offers for later stages share them.
/// </summary>
internal sealed class ProfitCurveCache(Problem problem, StorageState storage, ParallelOptions parallel)
{
    /// <summary>By stage, delivered MW, node and balance period.</summary>
    private readonly Dictionary<double[], ProfitCurve[]?[]>[] curves =
    [
        .. problem.Stages.Select(_ => new Dictionary<double[], ProfitCurve[]?[]>(ArrayComparer<double>.Instance)),
    ];

    /// <summary>A node's curves by balance period, or null if it is infeasible with the choice's reserve.</summary>
    public ProfitCurve[]? Get(int stage, int node, OfferChoice choice) => curves[stage][choice.DeliveredMw][node];

    /// <summary>Traces, in parallel, the curves that some choices need and that are not yet known.</summary>
    public void TraceMissing(IEnumerable<IReadOnlyList<OfferChoice>> choicesByStage)
    {
        var jobs = new List<TraceJob>();
        foreach (var (stage, choices) in choicesByStage.Index())
        {
            var deliveries = AddNewDeliveries(stage, choices);
            if (deliveries.Count == 0)
            {
                continue;
            }

            for (var node = 0; node < problem.Stages[stage].Nodes.Count; node++)
            {
                jobs.Add(new TraceJob(stage, node, deliveries));
            }
        }

        Parallel.For(
            0,
            jobs.Count,
            parallel,
            localInit: () => new ProfitCurveTracer(problem, storage),
            body: (job, _, tracer) =>
            {
                Run(jobs[job], tracer);
                return tracer;
            },
            localFinally: _ => { }
        );
    }

    /// <summary>
    /// Adds an empty entry for each new delivery, so that the threads need not change the dictionary.
    /// </summary>
    private List<double[]> AddNewDeliveries(int stage, IReadOnlyList<OfferChoice> choices)
    {
        var deliveries = new List<double[]>();
        foreach (var choice in choices)
        {
            if (!curves[stage].ContainsKey(choice.DeliveredMw))
            {
                curves[stage].Add(choice.DeliveredMw, new ProfitCurve[]?[problem.Stages[stage].Nodes.Count]);
                deliveries.Add(choice.DeliveredMw);
            }
        }

        return deliveries;
    }

    private void Run(TraceJob job, ProfitCurveTracer tracer)
    {
        var curvesByDelivery = tracer.Trace(job.Stage, job.Node, job.Deliveries, FlowDetail.None);
        for (var delivery = 0; delivery < job.Deliveries.Count; delivery++)
        {
            var curvesByNode = curves[job.Stage][job.Deliveries[delivery]];
            curvesByNode[job.Node] = curvesByDelivery[delivery];
        }
    }

    /// <summary>Names a node, and the deliveries for which one thread is to trace it.</summary>
    private readonly record struct TraceJob(int Stage, int Node, List<double[]> Deliveries);
}

#pragma warning disable IDE0060, IDE0161
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;

/// <summary>The services' asynchronous methods, until the services have them themselves.</summary>
internal static class ServiceBridge
{
    public static Task<T> ReadAsync<T>(
        this JournalProjector projector,
        Func<JournalProjection, T> read,
        CancellationToken cancellation
    ) => Task.FromResult(projector.Read(read));

    public static Task<CaseCatalogue> CatchUpAsync(this JournalProjector projector, CancellationToken cancellation) =>
        Task.FromResult(projector.CatchUp());

    public static Task<Receipt> IngestAsync(
        this MessageIngestor ingestor,
        string type,
        byte[] body,
        CancellationToken cancellation
    ) => ingestor.Take(type, body);

    public static Task<Receipt> SubmitAsync(
        this MessageIngestor ingestor,
        string type,
        byte[] body,
        CancellationToken cancellation
    ) => ingestor.Enter(type, body);

    public static Task<Receipt> RetryAsync(
        this MessageIngestor ingestor,
        RefusedMessage message,
        CancellationToken cancellation
    ) => ingestor.Retry(message);

    public static Task<ImportReport> ImportAsync(
        this FileImporter importer,
        byte[] bytes,
        string fileName,
        ImportRequest request,
        CancellationToken cancellation
    ) => Task.Run(() => importer.Import(bytes, fileName, request), cancellation);

    public static Task<T> RunAsync<T>(
        this LowPrioritySolveQueue queue,
        Func<SolveOptions, T> solve,
        CancellationToken cancellation
    ) => queue.Run(solve, cancellation);
}

namespace HydroDaemon.Service.Questions
{
    internal sealed class PlanArchive(Database database, PlanStore store)
    {
        /// <summary>Throws an InputException if the plan is not kept.</summary>
        public Task<StoredPlan> GetAsync(string planId, CancellationToken cancellation) =>
            Task.FromResult(PastPlans.Find(store, planId));

        /// <summary>Rebuilds the case and the inputs that a stored plan was made from.</summary>
        public Task<PlanWithInputs> RecallAsync(StoredPlan plan, CancellationToken cancellation) =>
            Task.FromResult(PastPlans.Recall(database, plan)[0]);
    }

    internal sealed class PlanChangeExplainer(Database database, LowPrioritySolveQueue queue)
    {
        /// <summary>Solves in the low-priority queue. Without an earlier plan it takes the one before.</summary>
        public Task<ChangeDocument> ExplainAsync(
            StoredPlan later,
            StoredPlan? earlier,
            CancellationToken cancellation
        ) => queue.Run(options => ChangeDocument.Of(database, later, earlier, options), cancellation);
    }
}

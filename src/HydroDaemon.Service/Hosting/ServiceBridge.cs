#pragma warning disable IDE0060, IDE0161, IDE0005
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Questions;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;

/// <summary>The blocking calls that some callers still use.</summary>
internal static class ServiceBridge
{
    public static T Read<T>(this JournalProjector projector, Func<JournalProjection, T> read) =>
        projector.ReadAsync(read, default).GetAwaiter().GetResult();

    public static CaseCatalogue CatchUp(this JournalProjector projector) =>
        projector.CatchUpAsync(default).GetAwaiter().GetResult();

    public static Task<Receipt> Take(this MessageIngestor ingestor, string type, byte[] body) =>
        ingestor.IngestAsync(type, body, default);

    public static Task<Receipt> Enter(this MessageIngestor ingestor, string type, byte[] body) =>
        ingestor.SubmitAsync(type, body, default);

    public static Task<Receipt> Retry(this MessageIngestor ingestor, RefusedMessage message) =>
        ingestor.RetryAsync(message, default);

    public static ImportReport Import(
        this FileImporter importer,
        byte[] bytes,
        string fileName,
        ImportRequest request
    ) => importer.ImportAsync(bytes, fileName, request, default).GetAwaiter().GetResult();

    public static Task<T> Run<T>(
        this LowPrioritySolveQueue queue,
        Func<SolveOptions, T> solve,
        CancellationToken cancellation
    ) => queue.RunAsync(solve, cancellation);

    public static void Install(
        this CaseInstaller installer,
        IReadOnlyList<CaseFile> files,
        Func<string, bool> retire
    ) => installer.InstallAsync(files, retire, default).GetAwaiter().GetResult();

    public static StoredPlan? LastPlan(this PlanStore plans, string name) =>
        plans.FindLatestAsync(name, default).GetAwaiter().GetResult();

    public static PlanArchive ArchiveOf(Database database) =>
        new(new PlanStore(database), new BidStore(database), new Journal(database), new HistoryStore(database));

    extension(ChangeDocument)
    {
        public static ChangeDocument Of(
            Database database,
            StoredPlan later,
            StoredPlan? earlier,
            SolveOptions options
        ) =>
            new PlanChangeExplainer(new PlanStore(database), ArchiveOf(database), new LowPrioritySolveQueue(Microsoft.Extensions.Options.Options.Create(new PlanningOptions())))
                .ExplainAsync(later, earlier, options.Cancellation)
                .GetAwaiter()
                .GetResult();
    }

    extension(Recomputation)
    {
        public static Recomputation Of(string id, Database database, SolveOptions options) =>
            Recomputation.ComputeAsync(ArchiveOf(database), id, default).GetAwaiter().GetResult();
    }
}

namespace HydroDaemon.Service.Questions
{
    internal static class PastPlans
    {
        public static StoredPlan Find(PlanStore store, string id) =>
            new PlanArchive(store, null!, null!, null!).GetAsync(id, default).GetAwaiter().GetResult();

        public static List<PlanWithInputs> Recall(Database database, params StoredPlan[] plans) =>
            ServiceBridge.ArchiveOf(database).RecallAllAsync(plans, default).GetAwaiter().GetResult();
    }

    internal static class JournalRecording
    {
        public static IEnumerable<RecordedMessage> Of(Database database) =>
            new JournalRecorder(new Journal(database), new HistoryStore(database))
                .ReadRecordingAsync(default)
                .ToBlockingEnumerable();
    }
}

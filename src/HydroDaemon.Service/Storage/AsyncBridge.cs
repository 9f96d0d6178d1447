#pragma warning disable IDE0060
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>The stores' asynchronous methods, until the stores have them themselves.</summary>
internal static class AsyncBridge
{
    public static Task<CaseState> GetStateAsync(
        this PlanStore store,
        string caseName,
        CancellationToken cancellation
    ) => Task.FromResult(store.StateOf(caseName));

    public static Task<long> GetVersionAsync(this PlanStore store, CancellationToken cancellation) =>
        Task.FromResult(store.Version());

    public static Task<StoredPlan?> FindAsync(
        this PlanStore store,
        string caseName,
        long sequence,
        CancellationToken cancellation
    ) => Task.FromResult(store.Get(caseName, sequence));

    public static Task<StoredPlan?> FindAsync(this PlanStore store, string planId, CancellationToken cancellation) =>
        Task.FromResult(store.Get(planId));

    public static Task<StoredPlan?> FindLatestAsync(
        this PlanStore store,
        string caseName,
        CancellationToken cancellation
    ) => Task.FromResult(store.Get(caseName, store.StateOf(caseName).Sequence));

    public static Task<StoredPlan?> FindLatestAsync(
        this PlanStore store,
        string caseName,
        CaseState state,
        CancellationToken cancellation
    ) => Task.FromResult(store.Get(caseName, state.Sequence));

    public static Task<StoredPlan?> FindLastByAsync(
        this PlanStore store,
        string caseName,
        Instant time,
        CancellationToken cancellation
    ) => Task.FromResult(store.LastBy(caseName, time));

    public static Task<List<ListedPlan>> ListAsync(
        this PlanStore store,
        string caseName,
        CancellationToken cancellation
    ) => Task.FromResult(store.List(caseName));

    public static Task<bool> TrySaveAsync(
        this PlanStore store,
        string caseName,
        CaseState state,
        StoredPlan? plan,
        IReadOnlyList<Publication> messages,
        IReadOnlyList<BidDocument> bids,
        CancellationToken cancellation
    ) => Task.FromResult(store.Save(caseName, state, plan, messages, bids));

    public static Task<BidRecord?> FindAsync(
        this BidStore store,
        string caseName,
        string bidId,
        CancellationToken cancellation
    ) => Task.FromResult(store.Get(caseName, bidId));

    public static Task<List<BidRecord>> ListBeforeAsync(
        this BidStore store,
        string caseName,
        Instant? time,
        int count,
        CancellationToken cancellation
    ) => Task.FromResult(store.Before(caseName, time, count));

    public static Task<List<BidRecord>> ListRunningAsync(
        this BidStore store,
        Case planningCase,
        Instant now,
        long sequence,
        long position,
        CancellationToken cancellation
    ) => Task.FromResult(store.Running(planningCase, now, sequence, position));

    public static Task<long> CountWaitingAsync(this Outbox outbox, CancellationToken cancellation) =>
        Task.FromResult(outbox.Depth());

    public static Task<string?> FindLatestBodyAsync(
        this Outbox outbox,
        string caseName,
        string type,
        CancellationToken cancellation
    ) => Task.FromResult(outbox.Latest(caseName, type));

    public static Task<List<RefusedMessage>> ListAfterAsync(
        this RefusedMessageStore store,
        long number,
        int count,
        CancellationToken cancellation
    ) => Task.FromResult(store.After(number, count));

    public static Task<List<RefusedMessage>> ListLatestAsync(
        this RefusedMessageStore store,
        int count,
        CancellationToken cancellation
    ) => Task.FromResult(store.Latest(count).ToList());

    public static Task<string> GetVersionAsync(this RefusedMessageStore store, CancellationToken cancellation) =>
        Task.FromResult(store.Version());

    public static Task<List<JournalEntry>> ReadAtAsync(
        this Journal journal,
        long[] positions,
        CancellationToken cancellation
    ) => Task.FromResult(journal.At(positions));

    public static Task<TimeSeries> GetAsync(this HistoryStore store, string digest, CancellationToken cancellation) =>
        Task.FromResult(store.Get(digest));
}

#pragma warning disable CA1050
using System.Data.Common;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

/// <summary>Blocking forms of the stores' methods, for callers that are not asynchronous yet.</summary>
internal static class BlockingBridge
{
    public static DbConnection Connect(this Database d) => Wait(d.ConnectAsync(default));

    public static T Read<T>(this Database d, Func<DbConnection, T> query) =>
        Wait(d.ReadAsync(c => Task.FromResult(query(c)), default));

    public static T Write<T>(this Database d, Func<DbConnection, T> change) =>
        Wait(d.WriteAsync(c => Task.FromResult(change(c)), default));

    public static CaseState StateOf(this PlanStore s, string name) => Wait(s.GetStateAsync(name, default));

    public static long Version(this PlanStore s) => Wait(s.GetVersionAsync(default));

    public static StoredPlan? Get(this PlanStore s, string name, long sequence) =>
        Wait(s.FindAsync(name, sequence, default));

    public static StoredPlan? Get(this PlanStore s, string id) => Wait(s.FindAsync(id, default));

    public static List<ListedPlan> List(this PlanStore s, string name) => Wait(s.ListAsync(name, default));

    public static StoredPlan? LastBy(this PlanStore s, string name, Instant time) =>
        Wait(s.FindLastByAsync(name, time, default));

    public static bool Save(
        this PlanStore s,
        string name,
        CaseState state,
        StoredPlan? plan,
        IReadOnlyList<Publication> messages,
        IReadOnlyList<BidDocument>? bids = null
    ) => Wait(s.TrySaveAsync(name, state, plan, messages, bids ?? [], default));

    public static BidRecord? Get(this BidStore s, string name, string id) => Wait(s.FindAsync(name, id, default));

    public static List<BidRecord> Before(this BidStore s, string name, Instant? time, int count) =>
        Wait(s.ListBeforeAsync(name, time, count, default));

    public static List<BidRecord> Running(
        this BidStore s,
        Case planningCase,
        Instant now,
        long sequence,
        long position
    ) => Wait(s.ListRunningAsync(planningCase, now, sequence, position, default));

    public static void Drain(this Outbox o, Action<OutgoingMessage> send, Instant now) =>
        Wait(
            o.DrainAsync(
                (message, _) =>
                {
                    send(message);
                    return Task.CompletedTask;
                },
                now,
                default
            )
        );

    public static long Depth(this Outbox o) => Wait(o.CountWaitingAsync(default));

    public static string? Latest(this Outbox o, string name, string type) =>
        Wait(o.FindLatestBodyAsync(name, type, default));

    public static void Add(this RefusedMessageStore s, Instant time, string type, string reason, byte[] body) =>
        Wait(s.AddAsync(time, type, reason, body, default));

    public static void Settle(this RefusedMessageStore s, long number, string? reason) =>
        Wait(s.SettleAsync(number, reason, default));

    public static IEnumerable<RefusedMessage> All(this RefusedMessageStore s) =>
        s.ReadAllAsync(default).ToBlockingEnumerable();

    public static string Version(this RefusedMessageStore s) => Wait(s.GetVersionAsync(default));

    public static IEnumerable<RefusedMessage> Latest(this RefusedMessageStore s, int most) =>
        Wait(s.ListLatestAsync(most, default));

    public static List<RefusedMessage> After(this RefusedMessageStore s, long number, int most) =>
        Wait(s.ListAfterAsync(number, most, default));

    public static AppendStatus[] Append(this Journal j, IReadOnlyList<JournalEntry> entries) =>
        Array.ConvertAll(Wait(j.AppendAsync(entries, default)), result => result.Status);

    public static IEnumerable<JournalEntry> After(this Journal j, long position) =>
        j.ReadAfterAsync(position, default).ToBlockingEnumerable();

    public static List<JournalEntry> At(this Journal j, long[] positions) => Wait(j.ReadAtAsync(positions, default));

    public static void Put(this HistoryStore s, TimeSeries history) => Wait(s.PutAsync(history, default));

    public static TimeSeries Get(this HistoryStore s, string digest) => Wait(s.GetAsync(digest, default));

    public static int Apply(this RetentionPolicy p, Database database, Instant now, IReadOnlyCollection<long> inUse) =>
        Wait(p.ApplyAsync(database, now, inUse, default));

    extension(DatabaseCopier)
    {
        public static Dictionary<string, long> Copy(SqliteDatabase from, PostgresDatabase to) =>
            Wait(DatabaseCopier.CopyAsync(from, to, default));
    }

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private static void Wait(Task task) => task.GetAwaiter().GetResult();
}

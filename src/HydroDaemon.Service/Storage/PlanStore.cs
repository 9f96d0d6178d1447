using System.Text;
using Dapper;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <param name="Position">The last entry of the journal that it knew.</param>
/// <param name="Reason">What set it off.</param>
/// <param name="Uses">The entries that it rests on, the values of series aside. The first is its case.</param>
internal sealed record StoredPlan(
    string Case,
    long Sequence,
    string Id,
    Instant Time,
    long Position,
    string Reason,
    long[] Uses,
    PlanDocument Document
)
{
    /// <summary>The document's live part in the planning library's types, mapped once.</summary>
    public Planning.Plans.LivePlan Live { get; } = Document.Live!.ToPlanning();
}

/// <param name="Bid">Whether it was the last before a gate closure.</param>
internal sealed record ListedPlan(string Id, Instant Time, string Reason, bool Bid);

/// <summary>An attempt that gave no plan. It is stored in the case state, so its names are a released format.</summary>
internal sealed record FailedPlan(Instant Time, long Position, string Code, string Cause);

/// <summary>What the daemon has done for a case. It is stored as JSON, so its names are a released format.</summary>
/// <param name="Sequence">That of the last plan.</param>
/// <param name="Alerts">Those raised and not yet cleared.</param>
/// <param name="AlertsSent">How many there have been, which numbers their ids.</param>
internal sealed record CaseState(
    long Version,
    long Sequence,
    IReadOnlyList<Alert> Alerts,
    long AlertsSent,
    FailedPlan? Failure
)
{
    public static readonly CaseState New = new(0, 0, [], 0, null);
}

internal sealed class PlanStore(Database database)
{
    private const string Columns = "case_name, sequence, id, time, position, reason, uses, document";

    public CaseState StateOf(string name) =>
        database.Read(connection =>
            connection.QuerySingleOrDefault<string>("select state from cases where name = @name", new { name })
        )
            is { } state
            ? WireJson.Read<CaseState>(state)
            : CaseState.New;

    /// <summary>Rises with each plan and alert of any case.</summary>
    public long Version() => database.Read(connection => connection.Query<long>("select version from cases").Sum());

    public StoredPlan? Get(string name, long sequence) =>
        One("case_name = @name and sequence = @sequence", new { name, sequence });

    public StoredPlan? Get(string id) => One("id = @id", new { id });

    public List<ListedPlan> List(string name) =>
        [
            .. database
                .Read(connection =>
                    connection.Query<(string Id, long Time, string Reason, long Bid)>(
                        "select id, time, reason, bid from plans where case_name = @name order by sequence",
                        new { name }
                    )
                )
                .Select(row => new ListedPlan(
                    row.Id,
                    Instant.FromUnixTimeMilliseconds(row.Time),
                    row.Reason,
                    row.Bid == 1
                )),
        ];

    public StoredPlan? LastBy(string name, Instant time) =>
        One(
            "case_name = @name and time <= @time order by sequence desc limit 1",
            new { name, time = time.ToUnixTimeMilliseconds() }
        );

    /// <summary>
    /// Stores the state, a plan and its bids if there are any, and the messages, all or nothing.
    /// False if the state has changed since it was read: another instance was quicker, and its work stands.
    /// </summary>
    public bool Save(
        string name,
        CaseState state,
        StoredPlan? plan,
        IReadOnlyList<Publication> messages,
        IReadOnlyList<BidDocument>? bids = null
    )
    {
        var next = new
        {
            name,
            version = state.Version,
            state = WireJson.Write(state with { Version = state.Version + 1 }),
        };
        var row = plan is null
            ? null
            : new
            {
                name,
                plan.Sequence,
                plan.Id,
                time = plan.Time.ToUnixTimeMilliseconds(),
                plan.Position,
                plan.Reason,
                uses = WireJson.Write(plan.Uses),
                gate = plan
                    .Live.Offers.Where(offer =>
                        offer is { Status: Planning.Plans.OfferStatus.Open, IsExpectation: false }
                    )
                    .Min(offer => (long?)offer.GateClosure.ToUnixTimeMilliseconds()),
                document = Compression.From(Encoding.UTF8.GetBytes(WireJson.Write(plan.Document))),
            };
        return database.Write(connection =>
        {
            var sql =
                state.Version == 0
                    ? "insert into cases (name, version, state) values (@name, 1, @state) on conflict do nothing"
                    : "update cases set version = version + 1, state = @state where name = @name and version = @version";
            if (connection.Execute(sql, next) == 0)
            {
                return false;
            }

            if (row is not null)
            {
                connection.Execute(
                    $"insert into plans ({Columns}, gate_closure) values (@name, @Sequence, @Id, @time, @Position, @Reason, @uses, @document, @gate)",
                    row
                );
                connection.Execute(
                    "update plans set bid = 1 where case_name = @name and sequence = @Sequence - 1 and gate_closure <= @time",
                    row
                );
            }

            BidStore.Add(connection, state.Sequence, bids ?? []);
            Outbox.Add(connection, messages);
            return true;
        });
    }

    private StoredPlan? One(string condition, object values) =>
        database
            .Read(connection =>
                connection.Query<(
                    string Case,
                    long Sequence,
                    string Id,
                    long Time,
                    long Position,
                    string Reason,
                    string Uses,
                    byte[] Document
                )>($"select {Columns} from plans where {condition}", values)
            )
            .Select(row => new StoredPlan(
                row.Case,
                row.Sequence,
                row.Id,
                Instant.FromUnixTimeMilliseconds(row.Time),
                row.Position,
                row.Reason,
                WireJson.Read<long[]>(row.Uses),
                WireJson.Read<PlanDocument>(Encoding.UTF8.GetString(Compression.Open(row.Document)))
            ))
            .SingleOrDefault();
}

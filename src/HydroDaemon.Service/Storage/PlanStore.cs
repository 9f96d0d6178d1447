using System.Collections.Concurrent;
using System.Data.Common;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>Stores each case's state and its plans.</summary>
internal sealed class PlanStore(Database database)
{
    // A case's latest plan is needed every few seconds, and its document is costly to read. A stored plan never
    // changes, so a cached one is right as long as its sequence number is the one asked for.
    private readonly ConcurrentDictionary<string, StoredPlan> latestPlans = [];

    public async Task<CaseState> GetStateAsync(string caseName, CancellationToken cancellation)
    {
        const string SelectState = "select state from cases where name = @caseName";
        var json = await database.QuerySingleOrDefaultAsync<string>(SelectState, new { caseName }, cancellation);
        return json is null ? CaseState.New : WireJson.Read<CaseState>(json);
    }

    /// <summary>Returns a number that rises with each plan and alert of any case.</summary>
    public async Task<long> GetVersionAsync(CancellationToken cancellation)
    {
        var versions = await database.QueryListAsync<long>("select version from cases", parameters: null, cancellation);
        return versions.Sum();
    }

    public Task<StoredPlan?> FindAsync(string caseName, long sequence, CancellationToken cancellation) =>
        FindWhereAsync("case_name = @caseName and sequence = @sequence", new { caseName, sequence }, cancellation);

    public Task<StoredPlan?> FindAsync(string planId, CancellationToken cancellation) =>
        FindWhereAsync("id = @planId", new { planId }, cancellation);

    /// <summary>Finds a case's latest plan, whichever instance made it.</summary>
    public async Task<StoredPlan?> FindLatestAsync(string caseName, CancellationToken cancellation)
    {
        var state = await GetStateAsync(caseName, cancellation);
        return await FindLatestAsync(caseName, state, cancellation);
    }

    /// <summary>Finds the plan that is the latest in a state which the caller has already read.</summary>
    public async Task<StoredPlan?> FindLatestAsync(string caseName, CaseState state, CancellationToken cancellation)
    {
        if (state.Sequence == 0)
        {
            return null;
        }

        if (latestPlans.TryGetValue(caseName, out var cached) && cached.Sequence == state.Sequence)
        {
            return cached;
        }

        var plan = await FindAsync(caseName, state.Sequence, cancellation);
        if (plan is not null)
        {
            latestPlans[caseName] = plan;
        }

        return plan;
    }

    /// <summary>Finds the last plan that was made at or before a time.</summary>
    public Task<StoredPlan?> FindLastByAsync(string caseName, Instant time, CancellationToken cancellation) =>
        FindWhereAsync(
            "case_name = @caseName and time <= @time order by sequence desc limit 1",
            new { caseName, time = time.ToUnixTimeMilliseconds() },
            cancellation
        );

    /// <summary>Lists a case's plans, the oldest first.</summary>
    public async Task<List<ListedPlan>> ListAsync(string caseName, CancellationToken cancellation)
    {
        const string SelectPlans =
            "select id, time, reason, bid from plans where case_name = @caseName order by sequence";
        var rows = await database.QueryListAsync<ListRow>(SelectPlans, new { caseName }, cancellation);
        return rows.ConvertAll(row => row.ToListedPlan());
    }

    /// <summary>Stores a case's state with its new plan, messages and bids, all or nothing.</summary>
    /// <param name="state">The new state, still with the version that was read.</param>
    /// <returns>False if another instance has saved the case since the state was read. Its work then stands.</returns>
    public async Task<bool> TrySaveAsync(
        string caseName,
        CaseState state,
        StoredPlan? plan,
        IReadOnlyList<Publication> messages,
        IReadOnlyList<BidDocument> bids,
        CancellationToken cancellation
    )
    {
        // The document is compressed first, so that other writers do not wait for that.
        var planRow = plan is null ? null : PlanRow.FromPlan(caseName, plan);
        var isSaved = await database.WriteAsync(SaveAllAsync, cancellation);
        if (isSaved && plan is not null)
        {
            latestPlans[caseName] = plan;
        }

        return isSaved;

        async Task<bool> SaveAllAsync(DbConnection connection)
        {
            if (!await TrySaveStateAsync(connection, caseName, state, cancellation))
            {
                return false;
            }

            if (planRow is not null)
            {
                await InsertPlanAsync(connection, planRow, cancellation);
            }

            await BidStore.AddAsync(connection, state.Sequence, bids, cancellation);
            await Outbox.AddAsync(connection, messages, cancellation);
            return true;
        }
    }

    private static async Task<bool> TrySaveStateAsync(
        DbConnection connection,
        string caseName,
        CaseState state,
        CancellationToken cancellation
    )
    {
        const string InsertFirstState =
            "insert into cases (name, version, state) values (@caseName, 1, @json) on conflict do nothing";
        const string UpdateUnchangedState =
            "update cases set version = version + 1, state = @json where name = @caseName and version = @Version";

        var sql = state.Version == 0 ? InsertFirstState : UpdateUnchangedState;
        var json = WireJson.Write(state with { Version = state.Version + 1 });
        var changedRows = await connection.ExecuteAsync(
            sql,
            new
            {
                caseName,
                json,
                state.Version,
            },
            cancellation
        );
        return changedRows > 0;
    }

    private static async Task InsertPlanAsync(DbConnection connection, PlanRow row, CancellationToken cancellation)
    {
        const string InsertPlan = $"""
            insert into plans ({PlanRow.Columns})
            values (@CaseName, @Sequence, @Id, @Time, @Position, @Reason, @Uses, @GateClosure, @Document, @SkippedFrom)
            """;

        // Only the next plan shows that a plan was the last before its gate closure. Retention keeps those longer.
        const string MarkLastBeforeGateClosure = """
            update plans set bid = 1
            where case_name = @CaseName and sequence = coalesce(@SkippedFrom, @Sequence - 1) and gate_closure <= @Time
            """;

        await connection.ExecuteAsync(InsertPlan, row, cancellation);
        await connection.ExecuteAsync(MarkLastBeforeGateClosure, row, cancellation);
    }

    private async Task<StoredPlan?> FindWhereAsync(string condition, object parameters, CancellationToken cancellation)
    {
        var sql = $"select {PlanRow.Columns} from plans where {condition}";
        var row = await database.QuerySingleOrDefaultAsync<PlanRow>(sql, parameters, cancellation);
        return row?.ToPlan();
    }

    private sealed record ListRow(string Id, long Time, string Reason, long Bid)
    {
        public ListedPlan ToListedPlan() => new(Id, Instant.FromUnixTimeMilliseconds(Time), Reason, Bid == 1);
    }
}

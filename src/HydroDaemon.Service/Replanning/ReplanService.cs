using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;
using Serilog;

namespace HydroDaemon.Service.Replanning;

/// <summary>
/// Does for one case whatever is due: plans, raises and clears alerts, and stores the outcome with its messages.
/// It may be called at any time and any number of times, so timers need only be early enough.
/// </summary>
internal sealed class ReplanService(
    JournalProjector follower,
    PlanStore store,
    BidStore bidStore,
    LowPrioritySolveQueue sideWork,
    IClock clock,
    SolveOptions options,
    ILogger log
)
{
    private readonly ConcurrentDictionary<string, StoredPlan> lastPlans = [];

    /// <summary>Raised after messages have gone into the outbox.</summary>
    public event Action? Published;

    /// <summary>Raised with the case and the time that its plan took.</summary>
    public event Action<string, TimeSpan>? Solved;

    public StoredPlan? LastPlan(string name) => LastPlan(name, store.StateOf(name).Sequence);

    /// <summary>When the case next needs looking at, or null if it is no longer served.</summary>
    public Instant? Tend(string name, CancellationToken cancellation)
    {
        var state = store.StateOf(name);
        var last = LastPlan(name, state.Sequence);
        if (follower.Read(site => Look(site, name, state, last)) is not { } look)
        {
            return null;
        }

        var (next, plan, messages, revisions) = (
            state,
            (StoredPlan?)null,
            new List<Publication>(),
            new List<BidDocument>()
        );
        var bids = bidStore.Running(look.Case, look.Now, state.Sequence, look.Position);
        if (look.Known is not null)
        {
            (next, plan) = Plan(
                look with
                {
                    Known = look.Known.WithPreviousPlanAndBids(last, look.Case, bids),
                },
                state,
                bids,
                messages,
                revisions,
                cancellation
            );

            // A hold that came during the solve still counts.
            if (follower.Read(site => HeldUntil(site.GetOverrides(name, look.Now))) is not null)
            {
                return look.Now;
            }
        }

        List<AlertCondition> concerns =
        [
            .. look.Concerns,
            .. (plan ?? last) is { } current ? AlertConditions.ForPlan(current.Document) : [],
            .. BidAlertConditions.Of(
                look.Case,
                (plan ?? last)?.Live,
                BidRecord.AddRevisions(bids, revisions),
                look.Now
            ),
            .. BidAlertConditions.Missed(look.Case, last?.Live, (plan ?? last)?.Live, state.Alerts, bids, look.Now),
            .. next.Failure is { } failure ? [AlertConditions.Of(failure, name)] : Array.Empty<AlertCondition>(),
        ];
        next = AlertTracker.Update(
            next,
            name,
            [
                .. concerns
                    .Where(concern => !(concern.From > look.Now))
                    .DistinctBy(concern => (concern.Code, concern.Subject)),
            ],
            look.Now,
            messages
        );
        if (next != state && !Save(look, next, plan, messages, revisions))
        {
            return look.Now;
        }

        // After a plan, look again at once: that finds what came during the solve, and what is due next.
        return look.Known is not null
            ? look.Now
            : concerns.Select(concern => concern.From).Where(from => from > look.Now).Append(look.Due.Time).Min();
    }

    private static Instant? HeldUntil(IEnumerable<Override> orders) =>
        orders.Where(order => order.Kind == OverrideKind.Hold).Min(order => (Instant?)order.Until);

    private StoredPlan? LastPlan(string name, long sequence) =>
        sequence == 0 ? null
        : lastPlans.TryGetValue(name, out var cached) && cached.Sequence == sequence ? cached
        : lastPlans[name] = store.Get(name, sequence)!;

    private Standing? Look(JournalProjection site, string name, CaseState state, StoredPlan? last)
    {
        if (site.Catalogue.Find(name) is not { } planningCase)
        {
            return null;
        }

        // Whole seconds, and never before the last plan, even if the clock was set back.
        var now = Instant.FromUnixTimeSeconds(clock.GetCurrentInstant().ToUnixTimeSeconds());
        now = Instant.Max(now, last?.Time ?? now);
        var (ages, overrides) = (site.GetInputAges(planningCase, now), site.GetOverrides(name, now));
        var news = site.Since(state.Failure?.Position ?? last?.Position ?? 0, planningCase);
        var due = ReplanSchedule.Next(
            planningCase,
            last,
            state.Failure,
            news,
            ages.ConvertAll(input => input.Age),
            now
        );
        var facts = site.GetCase(name).GetFactsInForce(now).ConvertAll(fact => fact.Message);
        due = HeldUntil(overrides) is { } until ? new Due(until + Duration.FromSeconds(1), "a hold ended") : due;
        List<AlertCondition> concerns =
        [
            .. AlertConditions.OfSeries(ages),
            .. AlertConditions.OfLevels(planningCase, [.. CaseProjection.ToMeasuredLevels(planningCase, facts)]),
            .. AlertConditions.OfHeld(planningCase, site.HeldMessages, now),
            .. AlertConditions.OfOverrides(overrides),
            .. AlertConditions.OfEdit(name, site.GetCase(name).Mistake),
        ];
        var look = new Standing(planningCase, now, site.Position, due, concerns, news ?? []);
        return
            due.Time <= Instant.Max(now, clock.GetCurrentInstant())
            && site.KnownAt(planningCase, now) is var (inputs, uses)
            ? look with
            {
                Known = inputs,
                Uses = uses,
            }
            : look;
    }

    private (CaseState, StoredPlan?) Plan(
        Standing look,
        CaseState state,
        List<BidRecord> bids,
        List<Publication> messages,
        List<BidDocument> revisions,
        CancellationToken cancellation
    )
    {
        var (planningCase, sequence, started) = (look.Case, state.Sequence + 1, Stopwatch.GetTimestamp());
        sideWork.PlanStarts();
        try
        {
            log.Information("Planning {Case}: {Reason}", planningCase.Name, look.Due.Reason);
            var solved = Planner.SolveWithPolicy(
                planningCase,
                look.Known,
                options with
                {
                    Cancellation = cancellation,
                }
            );
            var (publications, document) = (
                new PlanPublications(planningCase, solved.Plan.Live!, sequence),
                PlanDocument.Of(solved.Plan, planningCase.Currency)
            );

            // JSON has no NaN, so writing the plan also checks its numbers.
            JsonSerializer.Serialize(Stream.Null, document, WireJson.Options);
            messages.AddRange(publications.CreateTargets(), publications.CreateOffers());
            Solved?.Invoke(planningCase.Name, Stopwatch.GetElapsedTime(started));
            revisions.AddRange(Prepare(solved, sequence, bids, cancellation));
            messages.AddRange(revisions.Select(bid => bid.ToMessage()));
            return (
                state with
                {
                    Sequence = sequence,
                    Failure = null,
                },
                new StoredPlan(
                    planningCase.Name,
                    sequence,
                    publications.PlanId,
                    look.Now,
                    look.Position,
                    look.Due.Reason,
                    look.Uses,
                    document
                )
            );
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            log.Error(
                error is InputException ? null : error,
                "No new plan for {Case}: {Cause}",
                planningCase.Name,
                error.Message
            );
            var code = error is InputException ? AlertConditions.NoData : AlertConditions.PlanFailed;
            return (state with { Failure = new FailedPlan(look.Now, look.Position, code, error.Message) }, null);
        }
        finally
        {
            sideWork.PlanEnds();
        }
    }

    // A bid that fails must not take the plan with it. It will be reported as late.
    private List<BidDocument> Prepare(
        SolvedPlan solved,
        long sequence,
        List<BidRecord> bids,
        CancellationToken cancellation
    )
    {
        try
        {
            var revisions = BidRoutine.Revisions(solved, sequence, bids, options with { Cancellation = cancellation });
            JsonSerializer.Serialize(Stream.Null, revisions, WireJson.Options);
            return revisions;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            log.Error(error, "No bid for {Case}: {Cause}", solved.Plan.Case, error.Message);
            return [];
        }
    }

    private bool Save(
        Standing look,
        CaseState state,
        StoredPlan? plan,
        List<Publication> messages,
        List<BidDocument> revisions
    )
    {
        var name = look.Case.Name;
        if (!store.Save(name, state, plan, messages, revisions))
        {
            log.Information("Dropped work on {Case}: another instance was quicker", name);
            return false;
        }

        if (plan is not null)
        {
            lastPlans[name] = plan;
            log.ForContext("MessageIds", look.News.Select(change => change.Id).ToList())
                .Information("Planned {PlanId}", plan.Id);
        }

        foreach (var alert in messages.OfType<Alert>())
        {
            log.Write(
                alert.Cleared ? Serilog.Events.LogEventLevel.Information : Serilog.Events.LogEventLevel.Warning,
                "Alert {Code} for {Case}: {Text}",
                alert.Code,
                name,
                alert.Text
            );
        }

        Published?.Invoke();
        return true;
    }

    /// <summary>How a case stands at an instant.</summary>
    private sealed record Standing(
        Case Case,
        Instant Now,
        long Position,
        Due Due,
        List<AlertCondition> Concerns,
        List<JournalChange> News
    )
    {
        /// <summary>Set if a plan is due.</summary>
        public PlanningInputs? Known { get; init; }

        public long[] Uses { get; init; } = [];
    }
}

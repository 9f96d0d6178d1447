using System.Diagnostics;
using System.Text.Json;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Service.Replanning;

/// <summary>Solves a plan that is due, prepares the bids that go with it, and writes their messages.</summary>
internal sealed partial class CasePlanner(
    LowPrioritySolveQueue lowPriorityQueue,
    SequenceNumbers sequences,
    IOptions<PlanningOptions> options,
    DaemonMetrics metrics,
    ILogger<CasePlanner> logger
)
{
    /// <summary>A plan that cannot be made is no exception: the update then holds the failure in its state.</summary>
    public async Task<CaseUpdate> PlanAsync(CaseSnapshot snapshot, StoredCase stored, CancellationToken cancellation)
    {
        var caseName = snapshot.Case.Name;
        var solveOptions = new SolveOptions(Threads: options.Value.Threads)
        {
            Cancellation = cancellation,
            TrainsTables = true,
        };
        using var pause = lowPriorityQueue.Pause();
        LogPlanning(caseName, snapshot.NextPlan.Reason);
        try
        {
            // A solver may be slow to notice a cancellation, and a daemon that stops does not wait for it.
            var solve = DedicatedThread.RunAsync(() => Solve(snapshot, stored, solveOptions), cancellation);
            return await solve.WaitAsync(cancellation);
        }
        catch (InputException exception)
        {
            LogNoPlan(exception: null, caseName, exception.Message);
            return CreateFailure(snapshot, stored.State, AlertCodes.NoData, exception);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            LogNoPlan(exception, caseName, exception.Message);
            return CreateFailure(snapshot, stored.State, AlertCodes.PlanFailed, exception);
        }
    }

    private static CaseUpdate CreateFailure(CaseSnapshot snapshot, CaseState state, string code, Exception cause)
    {
        var failure = new FailedPlan(snapshot.Now, snapshot.Position, code, cause.Message);
        return new CaseUpdate(state with { Failure = failure });
    }

    // JSON has no NaN, so writing a document checks all its numbers before anything is stored.
    private static void RequireFiniteNumbers<T>(T document) =>
        JsonSerializer.Serialize(Stream.Null, document, WireJson.Options);

    private CaseUpdate Solve(CaseSnapshot snapshot, StoredCase stored, SolveOptions solveOptions)
    {
        var started = Stopwatch.GetTimestamp();
        var planningCase = snapshot.Case;
        var journalInputs = snapshot.FromJournal!;
        var inputs = journalInputs.Inputs.WithPreviousPlanAndBids(stored.LastPlan, planningCase, stored.Bids);
        var solved = Planner.SolveWithPolicy(planningCase, inputs, solveOptions);
        var document = PlanDocument.FromSolvedPlan(solved, planningCase.Currency);
        RequireFiniteNumbers(document);
        metrics.RecordSolve(planningCase.Name, Stopwatch.GetElapsedTime(started));

        var sequence = sequences.GetNext(stored, snapshot.Now);
        var publications = new PlanPublications(planningCase, solved.Plan.Live!, sequence);
        var plan = new StoredPlan(
            planningCase.Name,
            sequence,
            publications.PlanId,
            snapshot.Now,
            snapshot.Position,
            snapshot.NextPlan.Reason,
            journalInputs.UsedPositions,
            document
        )
        {
            SkippedFrom = sequence > stored.State.Sequence + 1 ? stored.State.Sequence : null,
        };
        var revisions = PrepareBids(solved, sequence, stored, solveOptions);
        var bidMessages = revisions.Select(bid => sequences.CreateMessage(bid, sequence));
        return new CaseUpdate(stored.State with { Sequence = sequence, Failure = null })
        {
            Plan = plan,
            BidRevisions = revisions,
            Messages =
            [
                publications.CreateTargets(),
                publications.CreateOffers(),
                publications.CreateSchedule(document),
                .. bidMessages,
            ],
        };
    }

    // A bid that fails must not take the plan with it. An alert will report it as late.
    private List<BidDocument> PrepareBids(
        SolvedPlan solved,
        long sequence,
        StoredCase stored,
        SolveOptions solveOptions
    )
    {
        try
        {
            var revisions = BidRoutine.PrepareRevisions(solved, sequence, stored, solveOptions);
            RequireFiniteNumbers(revisions);
            return revisions;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            LogNoBid(exception, solved.Plan.Case, exception.Message);
            return [];
        }
    }

    [LoggerMessage(LogLevel.Information, "Planning {Case}: {Reason}")]
    private partial void LogPlanning(string Case, string reason);

    [LoggerMessage(LogLevel.Error, "No new plan for {Case}: {Cause}")]
    private partial void LogNoPlan(Exception? exception, string Case, string cause);

    [LoggerMessage(LogLevel.Error, "No bid for {Case}: {Cause}")]
    private partial void LogNoBid(Exception exception, string Case, string cause);
}

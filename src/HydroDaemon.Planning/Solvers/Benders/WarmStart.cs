using HydroDaemon.Planning.Solvers.Benders.Nodes;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Carries the states that one plan reached over to the next, as the trial points of its first cuts.</summary>
/// <remarks>
/// An earlier plan's cuts are not valid under new forecasts, but its states are still a good place to start.
/// </remarks>
internal static class WarmStart
{
    // The number of paths whose states are stored with a plan.
    private const int StoredPaths = 24;

    // Stored states need not be exact, so they are rounded to keep a plan small: small values to three decimals.
    private const double SmallValue = 10;

    /// <summary>
    /// By stage, trial points for all nodes: at the earlier plan's states, or else at the initial state.
    /// </summary>
    public static List<TrialPoint>[] CreateTrialPoints(FutureValueFunctions futureValues)
    {
        var stages = futureValues.Problem.Stages;
        var trialPoints = new List<TrialPoint>[stages.Count];
        foreach (var (index, stage) in stages.Index())
        {
            var states = RestoreStates(futureValues, index);
            if (futureValues.TotalRisk is not null)
            {
                states = states.SelectMany(WithExtremeProfits);
            }

            var distinctStates = states.Distinct(ArrayComparer<double>.Instance);
            trialPoints[index] = [.. distinctStates.Select(state => TrialPoints.ForAllNodes(stage, state))];
        }

        return trialPoints;
    }

    /// <summary>The states that some paths reached after each stage, to be stored with a live plan.</summary>
    public static List<WarmStartStates> CaptureStates(FutureValueFunctions futureValues, List<ForwardStep> pathEnds)
    {
        // An explicit case has no next plan, and short-term storage trains as quickly from a cold start.
        var problem = futureValues.Problem;
        if (problem.Stages[0].Time is null || futureValues.HasShortTermStorageOnly)
        {
            return [];
        }

        var statesByStage = pathEnds
            .Take(StoredPaths)
            .SelectMany(end => end.PathToRoot())
            .GroupBy(step => step.Stage, step => step.OutgoingState)
            .OrderBy(states => states.Key);
        return [.. statesByStage.Select(states => CaptureStatesAfter(futureValues, states.Key, [.. states]))];
    }

    private static WarmStartStates CaptureStatesAfter(
        FutureValueFunctions futureValues,
        int stage,
        List<double[]> states
    )
    {
        // Where several parts of the state have one name, such as water that arrives at different times, the first
        // counts.
        var valuesByName = new Dictionary<string, double[]>();
        foreach (var (index, key) in futureValues.Layout.KeysBefore(stage + 1).Index())
        {
            valuesByName.TryAdd(
                StoredNameOf(futureValues.Problem, key),
                [.. states.Select(state => Round(state[index]))]
            );
        }

        return new WarmStartStates(futureValues.Problem.Stages[stage].Time!.Value.End, valuesByName);
    }

    /// <summary>
    /// The states before a stage on each stored path. A part that was not stored takes its initial value.
    /// </summary>
    private static IEnumerable<double[]> RestoreStates(FutureValueFunctions futureValues, int stage)
    {
        var keys = futureValues.Layout.KeysBefore(stage);
        var stored = FindStoredStates(futureValues.Problem, stage);
        if (stored is null || stored.Values.Count == 0)
        {
            return [Array.ConvertAll(keys, futureValues.Layout.InitialValue)];
        }

        var pathCount = stored.Values.Values.Max(values => values.Length);
        return Enumerable.Range(0, pathCount).Select(path => Array.ConvertAll(keys, key => RestoreValue(key, path)));

        double RestoreValue(StateKey key, int path)
        {
            // A start or a stop belongs to a certain hour of the earlier plan, so it does not carry over.
            var carriesOver = key.Kind is not (StateKind.Started or StateKind.Stopped);
            return carriesOver && stored.Values.TryGetValue(StoredNameOf(futureValues.Problem, key), out var values)
                ? values[path]
                : futureValues.Layout.InitialValue(key);
        }
    }

    /// <summary>
    /// The stored states that are nearest in time to the start of a stage. The first stage needs none.
    /// </summary>
    private static WarmStartStates? FindStoredStates(Problem problem, int stage)
    {
        if (stage == 0 || problem.WarmStartStates.Count == 0)
        {
            return null;
        }

        var start = problem.Stages[stage].Time!.Value.Start;
        return problem.WarmStartStates.MinBy(states => Math.Abs((states.Time - start).TotalHours));
    }

    /// <summary>
    /// A state with its profit far below and far above the CVaR's threshold, so that the root finds one between.
    /// </summary>
    private static double[][] WithExtremeProfits(double[] state) =>
        [
            [.. state, -NodeProgram.ProfitBound],
            [.. state, NodeProgram.ProfitBound],
        ];

    // Adding 0 turns a negative zero into a plain one.
    private static double Round(double value) => Math.Round(value, Math.Abs(value) < SmallValue ? 3 : 1) + 0.0;

    /// <summary>
    /// A name for a part of the state that outlasts an edit of the case, such as <c>level/upper-lake</c>.
    /// </summary>
    private static string StoredNameOf(Problem problem, StateKey key)
    {
        // These words are stored with each plan, so they must not follow a renaming of the kinds.
        var portfolio = problem.Portfolio;
        return key.Kind switch
        {
            StateKind.Level => $"level/{portfolio.Reservoirs[key.Owner].Name}",
            StateKind.Inflow => $"inflow/{portfolio.Reservoirs[key.Owner].Name}",
            StateKind.InTransit => $"underway/{portfolio.Reservoirs[key.Owner].Name}",
            StateKind.Online => $"online/{problem.CommittedMachines[key.Owner].Name}",
            StateKind.Load => $"load/{problem.CommittedMachines[key.Owner].Name}",
            StateKind.Started => $"started/{problem.CommittedMachines[key.Owner].Name}",
            StateKind.Stopped => $"stopped/{problem.CommittedMachines[key.Owner].Name}",
            StateKind.Offer => $"offer/{portfolio.Reserves[problem.Offers[key.Owner].Product].Name}",
            StateKind.OfferOn => $"on/{portfolio.Reserves[problem.Offers[key.Owner].Product].Name}",
            StateKind.RunsForOffer => $"runs/{portfolio.Turbines[key.Part].Name}",
            _ => throw new ArgumentOutOfRangeException(nameof(key), key.Kind, "This kind of state has no stored name."),
        };
    }
}

using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Where the first cuts are made. An earlier plan's cuts are not valid for new forecasts, but its states are a good start.</summary>
internal static class WarmStart
{
    private const int Kept = 24;

    /// <summary>By stage.</summary>
    public static List<TrialPoint>[] CreateTrialPoints(FutureValueFunctions futures, Passes passes) =>
        [
            .. futures.Problem.Stages.Select(
                (stage, t) =>
                {
                    var (keys, earlier) = (futures.Layout.KeysBefore(t), futures.Problem.WarmStartStates);
                    var nearest =
                        t == 0 || earlier.Count == 0
                            ? null
                            : earlier.MinBy(one => Math.Abs((one.Time - stage.Time!.Value.Start).TotalHours));
                    var states = Enumerable
                        .Range(0, nearest?.Values.Values.Max(values => (int?)values.Length) ?? 1)
                        .Select(path =>
                            Array.ConvertAll(keys, key =>
                                key.Kind is not (StateKind.Started or StateKind.Stopped)
                                && nearest?.Values.GetValueOrDefault(Name(futures.Problem, key)) is { } values
                                    ? values[path]
                                    : futures.Layout.InitialValue(key)
                            )
                        );

                    // Far to either side of the threshold of a CVaR, so that the root finds one between.
                    states = futures.TotalRisk is null
                        ? states
                        : states.SelectMany(state =>
                            (double[][])
                                [
                                    [.. state, -NodeProgram.ProfitBound],
                                    [.. state, NodeProgram.ProfitBound],
                                ]
                        );
                    return states
                        .Distinct(ArrayComparer<double>.Instance)
                        .Select(state => passes.Everyone(t, state))
                        .ToList();
                }
            ),
        ];

    public static List<WarmStartStates> CaptureStates(FutureValueFunctions futures, List<ForwardStep> ends)
    {
        var problem = futures.Problem;
        var byStage = ends.Take(problem.Stages[0].Time is null || futures.HasShortTermStorageOnly ? 0 : Kept)
            .SelectMany(end => end.PathToRoot())
            .GroupBy(step => step.Stage, step => step.Solution!.OutgoingState);
        return
        [
            .. byStage
                .OrderBy(stage => stage.Key)
                .Select(stage => new WarmStartStates(
                    problem.Stages[stage.Key].Time!.Value.End,
                    futures
                        .Layout.KeysBefore(stage.Key + 1)
                        .Index()
                        .DistinctBy(key => Name(problem, key.Item))
                        .ToDictionary(
                            key => Name(problem, key.Item),
                            double[] (key) => [.. stage.Select(state => Rounded(state[key.Index]))]
                        )
                )),
        ];
    }

    private static double Rounded(double value) => Math.Round(value, Math.Abs(value) < 10 ? 3 : 1) + 0.0;

    // These words are keys in stored plans, so they are a released format.
    private static string StoredNameOf(StateKind kind) =>
        kind switch
        {
            StateKind.Level => "level",
            StateKind.Inflow => "inflow",
            StateKind.InTransit => "underway",
            StateKind.Online => "online",
            StateKind.Load => "load",
            StateKind.Started => "started",
            StateKind.Stopped => "stopped",
            StateKind.Offer => "offer",
            StateKind.OfferOn => "on",
            StateKind.RunsForOffer => "runs",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static string Name(Problem problem, StateKey key) =>
        $"{StoredNameOf(key.Kind)}/"
        + (
            key.Kind == StateKind.RunsForOffer ? problem.Portfolio.Turbines[key.Part].Name
            : key.BelongsToOffer ? problem.Portfolio.Reserves[problem.Offers[key.Owner].Product].Name
            : key.Kind >= StateKind.Online ? problem.CommittedMachines[key.Owner].Name
            : problem.Portfolio.Reservoirs[key.Owner].Name
        );
}

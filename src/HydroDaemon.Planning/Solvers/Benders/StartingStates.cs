using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>Where the first cuts are made. An earlier plan's cuts are not valid for new forecasts, but its states are a good start.</summary>
internal static class StartingStates
{
    private const int Kept = 24;

    /// <summary>By stage.</summary>
    public static List<Trial>[] Of(Futures futures, Passes passes) =>
        [
            .. futures.Problem.Stages.Select(
                (stage, t) =>
                {
                    var (keys, earlier) = (futures.Layout.Before(t), futures.Problem.Trials);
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
                                    : futures.Layout.Initial(key)
                            )
                        );

                    // Far to either side of the threshold of a CVaR, so that the root finds one between.
                    states = futures.Total is null
                        ? states
                        : states.SelectMany(state =>
                            (double[][])
                                [
                                    [.. state, -NodeProgram.Plenty],
                                    [.. state, NodeProgram.Plenty],
                                ]
                        );
                    return states
                        .Distinct(SameItems<double>.Comparer)
                        .Select(state => passes.Everyone(t, state))
                        .ToList();
                }
            ),
        ];

    public static List<TrialStates> ToKeep(Futures futures, List<Step> ends)
    {
        var problem = futures.Problem;
        var byStage = ends.Take(problem.Stages[0].Time is null || futures.ForgetsSoon ? 0 : Kept)
            .SelectMany(end => end.History())
            .GroupBy(step => step.Stage, step => step.Decision!.After);
        return
        [
            .. byStage
                .OrderBy(stage => stage.Key)
                .Select(stage => new TrialStates(
                    problem.Stages[stage.Key].Time!.Value.End,
                    futures
                        .Layout.Before(stage.Key + 1)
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
            StateKind.Underway => "underway",
            StateKind.Online => "online",
            StateKind.Load => "load",
            StateKind.Started => "started",
            StateKind.Stopped => "stopped",
            StateKind.Offer => "offer",
            StateKind.On => "on",
            StateKind.Runs => "runs",
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static string Name(Problem problem, StateKey key) =>
        $"{StoredNameOf(key.Kind)}/"
        + (
            key.Kind == StateKind.Runs ? problem.Portfolio.Turbines[key.Part].Name
            : key.IsOffered ? problem.Portfolio.Reserves[problem.Offers[key.Owner].Product].Name
            : key.Kind >= StateKind.Online ? problem.Committed[key.Owner].Name
            : problem.Portfolio.Reservoirs[key.Owner].Name
        );
}

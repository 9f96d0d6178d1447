namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Holds the states and choices that are new in one stage. In the first stage, only choices are.</summary>
internal sealed record OfferLayer(List<OfferState> States, List<OfferChoice> Choices);

/// <summary>
/// Enumerates the offer states that a plan can reach, and the choices that lead from one to the next. Choices that
/// carry the same MW into the next stage lead to the same state.
/// </summary>
internal sealed class OfferGraph(Problem problem, OfferLayout layout)
{
    /// <summary>By stage and by the MW that are carried into it, the states that have been reached so far.</summary>
    private readonly Dictionary<double[], OfferState>[] statesByStage =
    [
        .. problem.Stages.Select(_ => new Dictionary<double[], OfferState>(ArrayComparer<double>.Instance)),
    ];

    /// <summary>The state after the last stage.</summary>
    public OfferState End { get; } = new();

    /// <summary>
    /// Creates the choices for some combinations of first offers, and all that they lead to and that has not been
    /// reached before. None of it has a value yet.
    /// </summary>
    /// <returns>By stage, what is new. The list ends with the last stage in which anything is.</returns>
    public List<OfferLayer> Extend(List<double[]> firstCombinations)
    {
        var newStates = new List<NewState>();
        var firstChoices = CreateChoices(stage: 0, firstCombinations, newStates);
        List<OfferLayer> layers = [new OfferLayer(States: [], firstChoices)];

        for (var stage = 1; newStates.Count > 0; stage++)
        {
            var layer = new OfferLayer(States: [], Choices: []);
            var newStatesOfNextStage = new List<NewState>();
            foreach (var (state, carriedMw) in newStates)
            {
                var combinations = layout.EnumerateCombinations(stage, carriedMw);
                var choices = CreateChoices(stage, combinations, newStatesOfNextStage);
                state.Choices.AddRange(choices);
                layer.States.Add(state);
                layer.Choices.AddRange(choices);
            }

            layers.Add(layer);
            newStates = newStatesOfNextStage;
        }

        return layers;
    }

    /// <summary>Creates a choice for each combination, and notes the states that they are the first to reach.</summary>
    private List<OfferChoice> CreateChoices(int stage, List<double[]> combinations, List<NewState> newStates)
    {
        var choices = new List<OfferChoice>(combinations.Count);
        foreach (var combination in combinations)
        {
            var next = GetOrAddState(stage + 1, layout.CarriedToNextStage(stage, combination), newStates);
            choices.Add(new OfferChoice(combination, layout.DeliveredMwByProduct(stage, combination), next));
        }

        return choices;
    }

    private OfferState GetOrAddState(int stage, double[] carriedMw, List<NewState> newStates)
    {
        if (stage == problem.Stages.Count)
        {
            return End;
        }

        if (!statesByStage[stage].TryGetValue(carriedMw, out var state))
        {
            state = new OfferState();
            statesByStage[stage].Add(carriedMw, state);
            newStates.Add(new NewState(state, carriedMw));
        }

        return state;
    }

    /// <summary>Holds a state whose choices have yet to be created.</summary>
    private readonly record struct NewState(OfferState State, double[] CarriedMw);
}

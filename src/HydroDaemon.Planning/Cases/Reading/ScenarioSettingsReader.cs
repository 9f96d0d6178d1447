namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads how a live case simulates its series and builds its scenario graph.</summary>
internal static class ScenarioSettingsReader
{
    private static readonly OrderedDictionary<string, GraphKind> GraphKinds = new()
    {
        ["lattice"] = GraphKind.Lattice,
        ["k-means"] = GraphKind.KMeans,
        ["n-level"] = GraphKind.NLevel,
        ["forward"] = GraphKind.Forward,
        ["recombining"] = GraphKind.Recombining,
    };

    public static ScenarioSettings Read(CaseField? field, List<SeriesDefinition> series)
    {
        var defaults = new ScenarioSettings();
        if (field is null)
        {
            return defaults;
        }

        var section = field.AsSection(
            "paths",
            "priceStates",
            "inflowStates",
            "otherStates",
            "seed",
            "graph",
            "nodes",
            "branching",
            "subtrees",
            "models"
        );
        var graph = section["graph"]?.AsChoice(GraphKinds) ?? defaults.Graph;
        RejectFieldsOfOtherGraphs(section, graph);

        // The upper limits of the counts bound the size of the graph, and with it the time that a plan takes.
        return new ScenarioSettings(
            PathCount: section["paths"]?.AsInteger(min: 100, max: 100_000) ?? defaults.PathCount,
            PriceStates: section["priceStates"]?.AsInteger(min: 1, max: 51) ?? defaults.PriceStates,
            InflowStates: section["inflowStates"]?.AsInteger(min: 1, max: 15) ?? defaults.InflowStates,
            OtherStates: section["otherStates"]?.AsInteger(min: 1, max: 7) ?? defaults.OtherStates,
            Seed: section["seed"]?.AsInteger(min: 0, max: int.MaxValue) ?? defaults.Seed
        )
        {
            Graph = graph,
            NodesPerStage = section["nodes"]?.AsInteger(min: 1, max: 200) ?? defaults.NodesPerStage,
            Branching = ReadBranching(section["branching"]),
            SubtreeCount = section["subtrees"]?.AsInteger(min: 1, max: 50) ?? defaults.SubtreeCount,
            Models = ReadModels(section.EntriesOf("models"), series),
        };
    }

    private static void RejectFieldsOfOtherGraphs(CaseSection section, GraphKind graph)
    {
        if (graph != GraphKind.KMeans)
        {
            section.RejectFields("belongs to 'graph: k-means'.", "nodes");
        }

        var isTree = graph is GraphKind.NLevel or GraphKind.Forward or GraphKind.Recombining;
        if (!isTree)
        {
            section.RejectFields("belongs to 'graph: n-level', 'forward' or 'recombining'.", "branching");
        }

        if (graph != GraphKind.Recombining)
        {
            section.RejectFields("belongs to 'graph: recombining'.", "subtrees");
        }
    }

    /// <summary>Reads the number of successors by stage. An empty list counts as left out.</summary>
    private static List<int>? ReadBranching(CaseField? field)
    {
        if (field is null)
        {
            return null;
        }

        var branching = field.AsOneOrMore().ConvertAll(count => count.AsInteger(min: 1, max: 50));
        return branching.Count > 0 ? branching : null;
    }

    /// <summary>Reads entries whose key is the name of a series, and whose value is the model for it.</summary>
    private static Dictionary<string, ModelKind> ReadModels(List<CaseField> entries, List<SeriesDefinition> series)
    {
        var seriesNames = series.ConvertAll(definition => definition.Name);
        var models = new Dictionary<string, ModelKind>();
        foreach (var entry in entries)
        {
            var definition = series[entry.FindIndex(entry.Name, seriesNames, "series")];
            models[entry.Name] = entry.AsChoice(ListModelsFor(definition));
        }

        return models;
    }

    private static OrderedDictionary<string, ModelKind> ListModelsFor(SeriesDefinition series)
    {
        var models = new OrderedDictionary<string, ModelKind> { ["factors"] = ModelKind.Factors };
        if (series.IsPrice)
        {
            models.Add("mean-reversion", ModelKind.MeanReversion);
            models.Add("arma", ModelKind.Arma);
            models.Add("arima", ModelKind.Arima);
            models.Add("garch", ModelKind.Garch);
        }
        else if (series.Kind == SeriesKind.Wind)
        {
            models.Add("laplace", ModelKind.Laplace);
        }
        else if (series.Kind == SeriesKind.Inflow)
        {
            models.Add("periodic", ModelKind.Periodic);
            models.Add("history", ModelKind.History);
            models.Add("levels", ModelKind.Levels);
        }

        return models;
    }
}

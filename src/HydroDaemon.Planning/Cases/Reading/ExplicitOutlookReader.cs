namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the horizon and the scenarios of an explicit case.</summary>
internal static class ExplicitOutlookReader
{
    // Thirds typed with six digits still add up.
    private const double SumTolerance = 1e-5;

    public static ExplicitOutlook Read(Section root, Section horizon)
    {
        const string LiveOnly = "belongs to a live case, and horizon.stageHours makes this one explicit.";
        horizon.Refuse(LiveOnly, "timeZone", "step", "stages");
        root.Refuse(LiveOnly, "series", "exchangeRates", "replan");
        var stageHours = horizon.Required("stageHours");
        var hours = stageHours.Items().ConvertAll(item => item.Positive());
        if (hours.Count == 0)
        {
            throw stageHours.Error("there must be at least one stage.");
        }

        var blocks = horizon["blocks"] is { } shares
            ? SummingToOne(shares, [.. shares.Items().Select(b => b.Positive())], "shares")
            : [1];
        var stages = new List<GivenStage>();
        if (root["scenarios"] is { } scenarios)
        {
            foreach (var stage in scenarios.Section("stages").Required("stages").Items(hours.Count, "stage"))
            {
                stages.Add(ReadStage(stage, stages.Count == 0 ? 1 : stages[^1].Nodes.Count, blocks.Length));
            }
        }
        else
        {
            stages.AddRange(
                hours.Select(_ => new GivenStage(
                    [new Dictionary<string, double[]>()],
                    [
                        [new Branch(0, 1)],
                    ]
                ))
            );
        }

        return new ExplicitOutlook(
            hours,
            blocks,
            horizon["chronological"]?.Flag() ?? false,
            horizon["discount"]?.PositiveShare() ?? 1,
            stages
        );
    }

    private static GivenStage ReadStage(Field field, int before, int blocks)
    {
        var stage = field.Section("nodes", "transitions");
        var list = stage.Required("nodes");
        var nodes = list.Items().ConvertAll(node => node.Section("values", "probability", "parent"));
        if (nodes.Count == 0)
        {
            throw list.Error("a stage needs at least one node.");
        }

        var values = nodes.ConvertAll(node =>
            (node["values"]?.Entries() ?? []).ToDictionary(
                series => series.Name,
                double[] (series) =>
                    series.IsList ? [.. series.Items(blocks, "block").Select(v => v.Number())] : [series.Number()]
            )
        );
        if (stage["transitions"] is not { } matrix)
        {
            return new GivenStage(values, FromParents(list, nodes, before));
        }

        nodes.ForEach(node => node.Refuse("cannot stand beside the stage's transitions.", "probability", "parent"));
        return new GivenStage(
            values,
            matrix
                .Items(before, "node of the stage before")
                .ConvertAll(row =>
                    Row(
                        row,
                        Enumerable.Range(0, nodes.Count),
                        [.. row.Items(nodes.Count, "node of this stage").Select(p => p.Share())],
                        "probabilities"
                    )
                )
        );
    }

    private static Branch[][] FromParents(Field list, List<Section> nodes, int before)
    {
        var children = Enumerable.Range(0, nodes.Count).ToLookup(n => nodes[n]["parent"]?.Integer(0, before - 1));
        Branch[]? withoutOwnChildren = null;
        return
        [
            .. Enumerable
                .Range(0, before)
                .Select(parent => children.Contains(parent) ? After(parent) : withoutOwnChildren ??= After(parent)),
        ];

        Branch[] After(int parent)
        {
            var following = children[parent].Concat(children[null]).Order().ToList();
            if (following.Count == 0)
            {
                throw list.Error($"no node follows node {parent} of the stage before.");
            }

            // Nodes without a probability share what the others leave.
            var given = following.ConvertAll(n => nodes[n]["probability"]?.Share());
            var rest = Math.Max(0, 1 - given.Sum(p => p ?? 0)) / Math.Max(1, given.Count(p => p is null));
            var what = before == 1 ? "probabilities" : $"probabilities after node {parent} of the stage before";
            return Row(list, following, [.. given.Select(p => p ?? rest)], what);
        }
    }

    private static Branch[] Row(Field field, IEnumerable<int> nodes, double[] probabilities, string what) =>
        [
            .. nodes
                .Zip(SummingToOne(field, probabilities, what), (node, p) => new Branch(node, p))
                .Where(branch => branch.Probability > 0),
        ];

    private static double[] SummingToOne(Field field, double[] parts, string what)
    {
        var sum = parts.Sum();
        return Math.Abs(sum - 1) <= SumTolerance
            ? [.. parts.Select(part => part / sum)]
            : throw field.Error($"the {what} add up to {sum:0.######}, not to 1.");
    }
}

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the horizon and the scenarios of an explicit case.</summary>
internal static class ExplicitHorizonReader
{
    // Thirds typed with six digits still add up.
    private const double SumTolerance = 1e-5;

    public static ExplicitHorizon Read(CaseSection root, CaseSection horizon)
    {
        const string LiveOnly = "belongs to a live case, and horizon.stageHours makes this one explicit.";
        horizon.RejectFields(LiveOnly, "timeZone", "step", "stages");
        root.RejectFields(LiveOnly, "series", "exchangeRates", "replan");
        var stageHours = horizon.GetRequired("stageHours");
        var hours = stageHours.AsList().ConvertAll(item => item.AsPositive());
        if (hours.Count == 0)
        {
            throw stageHours.CreateError("there must be at least one stage.");
        }

        var blocks = horizon["blocks"] is { } shares
            ? SummingToOne(shares, [.. shares.AsList().Select(b => b.AsPositive())], "shares")
            : [1];
        var stages = new List<ExplicitStage>();
        if (root["scenarios"] is { } scenarios)
        {
            foreach (var stage in scenarios.AsSection("stages").GetRequired("stages").AsList(hours.Count, "stage"))
            {
                stages.Add(ReadStage(stage, stages.Count == 0 ? 1 : stages[^1].Nodes.Count, blocks.Length));
            }
        }
        else
        {
            stages.AddRange(
                hours.Select(_ => new ExplicitStage(
                    [new Dictionary<string, double[]>()],
                    [
                        [new Branch(0, 1)],
                    ]
                ))
            );
        }

        return new ExplicitHorizon(
            hours,
            blocks,
            horizon["chronological"]?.AsBoolean() ?? false,
            horizon["discount"]?.AsPositiveShare() ?? 1,
            stages
        );
    }

    private static ExplicitStage ReadStage(CaseField field, int before, int blocks)
    {
        var stage = field.AsSection("nodes", "transitions");
        var list = stage.GetRequired("nodes");
        var nodes = list.AsList().ConvertAll(node => node.AsSection("values", "probability", "parent"));
        if (nodes.Count == 0)
        {
            throw list.CreateError("a stage needs at least one node.");
        }

        var values = nodes.ConvertAll(node =>
            (node["values"]?.AsEntries() ?? []).ToDictionary(
                series => series.Name,
                double[] (series) =>
                    series.IsList ? [.. series.AsList(blocks, "block").Select(v => v.AsNumber())] : [series.AsNumber()]
            )
        );
        if (stage["transitions"] is not { } matrix)
        {
            return new ExplicitStage(values, FromParents(list, nodes, before));
        }

        nodes.ForEach(node =>
            node.RejectFields("cannot stand beside the stage's transitions.", "probability", "parent")
        );
        return new ExplicitStage(
            values,
            matrix
                .AsList(before, "node of the stage before")
                .ConvertAll(row =>
                    Row(
                        row,
                        Enumerable.Range(0, nodes.Count),
                        [.. row.AsList(nodes.Count, "node of this stage").Select(p => p.AsShare())],
                        "probabilities"
                    )
                )
        );
    }

    private static Branch[][] FromParents(CaseField list, List<CaseSection> nodes, int before)
    {
        var children = Enumerable.Range(0, nodes.Count).ToLookup(n => nodes[n]["parent"]?.AsInteger(0, before - 1));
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
                throw list.CreateError($"no node follows node {parent} of the stage before.");
            }

            // Nodes without a probability share what the others leave.
            var given = following.ConvertAll(n => nodes[n]["probability"]?.AsShare());
            var rest = Math.Max(0, 1 - given.Sum(p => p ?? 0)) / Math.Max(1, given.Count(p => p is null));
            var what = before == 1 ? "probabilities" : $"probabilities after node {parent} of the stage before";
            return Row(list, following, [.. given.Select(p => p ?? rest)], what);
        }
    }

    private static Branch[] Row(CaseField field, IEnumerable<int> nodes, double[] probabilities, string what) =>
        [
            .. nodes
                .Zip(SummingToOne(field, probabilities, what), (node, p) => new Branch(node, p))
                .Where(branch => branch.Probability > 0),
        ];

    private static double[] SummingToOne(CaseField field, double[] parts, string what)
    {
        var sum = parts.Sum();
        return Math.Abs(sum - 1) <= SumTolerance
            ? [.. parts.Select(part => part / sum)]
            : throw field.CreateError($"the {what} add up to {sum:0.######}, not to 1.");
    }
}

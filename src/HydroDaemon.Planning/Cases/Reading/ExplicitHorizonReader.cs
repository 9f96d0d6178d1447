using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reading.Sizes;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads the stages, the blocks and the scenario graph of an explicit case.</summary>
internal static class ExplicitHorizonReader
{
    // How far shares and probabilities may miss a sum of 1. Thirds that are typed with six digits still pass.
    private const double SumTolerance = 1e-5;

    /// <summary>Reads the section <paramref name="horizon"/>, and the scenarios at the top of the file.</summary>
    public static ExplicitHorizon Read(CaseSection root, CaseSection horizon)
    {
        const string LiveOnly = "belongs to a live case, and horizon.stageHours makes this one explicit.";
        horizon.RejectFields(LiveOnly, "timeZone", "step", "stages");
        root.RejectFields(LiveOnly, "series", "exchangeRates", "replan");

        var stageHours = ReadStageHours(horizon.GetRequired("stageHours"));
        var blockShares = ReadBlockShares(horizon["blocks"]);
        var stages = root["scenarios"] is { } scenarios
            ? ReadStages(scenarios, stageHours.Count, blockShares.Length)
            : stageHours.ConvertAll(_ => CreateCertainStage());
        ExplicitSizeChecker.RequirePlannableSize(root, stages, blockShares.Length);

        return new ExplicitHorizon(
            stageHours,
            blockShares,
            Chronological: horizon["chronological"]?.AsBoolean() ?? false,
            Discount: horizon["discount"]?.AsPositiveShare() ?? 1,
            Scenarios: stages
        );
    }

    /// <summary>Reads one number for a whole stage, or a list with one for each of its blocks.</summary>
    public static double[] ReadBlockValues(CaseField field, int blockCount, Func<CaseField, double> readNumber)
    {
        if (!field.IsList)
        {
            return [readNumber(field)];
        }

        return [.. field.AsList(blockCount, oneForEach: "block").Select(readNumber)];
    }

    private static List<double> ReadStageHours(CaseField field)
    {
        var stageHours = field.AsLongList().ConvertAll(hours => hours.AsPositive());
        if (stageHours.Count == 0)
        {
            throw field.CreateError("there must be at least one stage.");
        }

        return stageHours;
    }

    private static double[] ReadBlockShares(CaseField? field)
    {
        if (field is null)
        {
            return [1];
        }

        var shares = field.AsLongList().ConvertAll(share => share.AsPositive());
        return NormalizeToOne(field, shares, description: "shares");
    }

    /// <summary>Creates a stage of a case without scenarios: one node, which has no series.</summary>
    private static ExplicitStage CreateCertainStage()
    {
        Branch[] successors = [new Branch(Node: 0, Probability: 1)];
        return new ExplicitStage(Nodes: [new Dictionary<string, double[]>()], Transitions: [successors]);
    }

    private static List<ExplicitStage> ReadStages(CaseField scenarios, int stageCount, int blockCount)
    {
        var stageFields = scenarios.AsSection("stages").GetRequired("stages").AsList(stageCount, oneForEach: "stage");
        var stages = new List<ExplicitStage>();

        // The parents of a stage are the nodes of the stage before. The first stage has one: the present.
        var parentCount = 1;
        var transitionCount = 0L;
        foreach (var field in stageFields)
        {
            var stage = ReadStage(field, parentCount, blockCount);
            stages.Add(stage);
            parentCount = stage.Nodes.Count;
            transitionCount += stage.Transitions.Distinct().Sum(row => (long)row.Length);
            ExplicitSizeChecker.RequireFewEnoughTransitions(field, transitionCount);
        }

        return stages;
    }

    private static ExplicitStage ReadStage(CaseField field, int parentCount, int blockCount)
    {
        var section = field.AsSection("nodes", "transitions");
        var nodesField = section.GetRequired("nodes");
        var nodes = nodesField.AsLongList().ConvertAll(node => node.AsSection("values", "probability", "parent"));
        if (nodes.Count == 0)
        {
            throw nodesField.CreateError("a stage needs at least one node.");
        }

        var seriesByNode = nodes.ConvertAll(node => ReadNodeSeries(node, blockCount));
        var transitions = section["transitions"] is { } matrix
            ? ReadTransitionMatrix(matrix, nodes, parentCount)
            : ReadTransitionsFromNodes(nodesField, nodes, parentCount);
        return new ExplicitStage(seriesByNode, transitions);
    }

    private static Dictionary<string, double[]> ReadNodeSeries(CaseSection node, int blockCount)
    {
        var valuesBySeries = new Dictionary<string, double[]>();
        foreach (var series in node.EntriesOf("values"))
        {
            valuesBySeries[series.Name] = ReadBlockValues(series, blockCount, value => value.AsNumber());
        }

        return valuesBySeries;
    }

    /// <summary>Reads a matrix of probabilities, with a row for each parent and a column for each node.</summary>
    private static List<Branch[]> ReadTransitionMatrix(CaseField matrix, List<CaseSection> nodes, int parentCount)
    {
        foreach (var node in nodes)
        {
            node.RejectFields("cannot stand beside the stage's transitions.", "probability", "parent");
        }

        var allNodes = Enumerable.Range(0, nodes.Count);
        var transitions = new List<Branch[]>();
        foreach (var row in matrix.AsList(parentCount, oneForEach: "node of the stage before"))
        {
            var cells = row.AsList(nodes.Count, oneForEach: "node of this stage");
            var probabilities = cells.ConvertAll(cell => cell.AsShare());
            transitions.Add(CreateBranches(allNodes, NormalizeToOne(row, probabilities, "probabilities")));
        }

        return transitions;
    }

    /// <summary>
    /// Reads the transitions from each node's <c>parent</c> and <c>probability</c>. A node that names no parent follows
    /// every parent.
    /// </summary>
    private static List<Branch[]> ReadTransitionsFromNodes(
        CaseField nodesField,
        List<CaseSection> nodes,
        int parentCount
    )
    {
        var nodesByParent = Enumerable
            .Range(0, nodes.Count)
            .ToLookup(node => nodes[node]["parent"]?.AsInteger(min: 0, max: parentCount - 1));
        var commonSuccessors = nodesByParent[null];
        ExplicitSizeChecker.RequireFewEnoughTransitions(nodesField, nodesByParent.Count * commonSuccessors.LongCount());

        // All parents that no node names have the same successors. They share one row, which keeps a lattice small.
        Branch[]? commonRow = null;
        var transitions = new List<Branch[]>();
        for (var parent = 0; parent < parentCount; parent++)
        {
            if (nodesByParent.Contains(parent))
            {
                var successors = nodesByParent[parent].Concat(commonSuccessors).Order();
                transitions.Add(ReadRow(parent, [.. successors]));
            }
            else
            {
                commonRow ??= ReadRow(parent, [.. commonSuccessors]);
                transitions.Add(commonRow);
            }
        }

        return transitions;

        Branch[] ReadRow(int parent, List<int> successors)
        {
            if (successors.Count == 0)
            {
                throw nodesField.CreateError($"no node follows node {parent} of the stage before.");
            }

            var probabilities = ReadProbabilities(successors.Select(successor => nodes[successor]));
            var description =
                parentCount == 1 ? "probabilities" : $"probabilities after node {parent} of the stage before";
            return CreateBranches(successors, NormalizeToOne(nodesField, probabilities, description));
        }
    }

    /// <summary>Reads the probabilities of a node's successors. Those without one share the rest equally.</summary>
    private static List<double> ReadProbabilities(IEnumerable<CaseSection> successors)
    {
        var given = successors.Select(node => node["probability"]?.AsShare()).ToList();
        var rest = Math.Max(0, 1 - given.OfType<double>().Sum());
        var missingCount = given.Count(probability => probability is null);
        return given.ConvertAll(probability => probability ?? (rest / missingCount));
    }

    /// <summary>Pairs nodes with their probabilities, and leaves out those that cannot occur.</summary>
    private static Branch[] CreateBranches(IEnumerable<int> nodes, double[] probabilities)
    {
        var branches = nodes.Zip(probabilities, (node, probability) => new Branch(node, probability));
        return [.. branches.Where(branch => branch.Probability > 0)];
    }

    /// <summary>Checks that some parts add up to about 1, and scales them to remove the difference.</summary>
    /// <param name="field">Where a mistake is reported.</param>
    /// <param name="parts">The shares or probabilities.</param>
    /// <param name="description">What the error message calls them.</param>
    private static double[] NormalizeToOne(CaseField field, List<double> parts, string description)
    {
        var sum = parts.Sum();
        if (Math.Abs(sum - 1) > SumTolerance)
        {
            throw field.CreateError($"the {description} add up to {sum:0.######}, not to 1.");
        }

        return [.. parts.Select(part => part / sum)];
    }
}

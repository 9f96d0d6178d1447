using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading.Sizes;

/// <summary>Refuses a live case whose settings are each allowed, but multiply to more than can be planned.</summary>
/// <remarks>It counts from the settings alone. The graph that the data give may be smaller.</remarks>
internal sealed class LiveSizeChecker
{
    // Unless branching is given, a tree branches in two six times, and a recombining one three times in a round.
    private const int DefaultTreeScenarios = 64;
    private static readonly int[] DefaultRoundBranching = [2, 2, 2];

    // Unless a case is chronological, the hours of a long stage are merged into about so many blocks.
    private const int UsualBlocksPerStage = 24;

    private const int MaxDaysPerMonth = 31;

    private readonly LiveHorizon horizon;
    private readonly ScenarioSettings settings;
    private readonly int seriesCount;
    private readonly CaseField blamedField;

    private LiveSizeChecker(Case planningCase, CaseSection root)
    {
        horizon = planningCase.Live;
        settings = horizon.Scenarios;
        seriesCount = planningCase.UsedSeries.Count;
        blamedField = root["scenarios"] ?? root.GetRequired("horizon");
    }

    private int HoursPerStage =>
        horizon.Step switch
        {
            CalendarStep.Hour => 1,
            CalendarStep.FourHours => 4,
            CalendarStep.EightHours => 8,
            CalendarStep.Day => NodaConstants.HoursPerDay,
            CalendarStep.Week => NodaConstants.HoursPerWeek,
            _ => MaxDaysPerMonth * NodaConstants.HoursPerDay,
        };

    public static void RequirePlannableSize(Case planningCase, CaseSection root)
    {
        var checker = new LiveSizeChecker(planningCase, root);

        // Without series nothing is simulated, and each stage has one node.
        if (checker.seriesCount > 0)
        {
            checker.CheckPaths();
            checker.CheckGraph();
        }
    }

    private void CheckPaths()
    {
        var steps = (double)horizon.StageCount * (horizon.Chronological ? HoursPerStage : 1);
        var values = settings.PathCount * steps * seriesCount;
        if (values > CaseLimits.MaxSimulatedValues)
        {
            var stepName = horizon.Chronological ? "hours" : "stages";
            throw blamedField.CreateError(
                $"{settings.PathCount:N0} paths of {steps:N0} {stepName} and {seriesCount} series have {values:N0} values, "
                    + $"and the limit is {CaseLimits.MaxSimulatedValues:N0}. Use fewer paths or stages."
            );
        }
    }

    private void CheckGraph()
    {
        var wantedNodes = ListWantedNodesByStage();
        if (wantedNodes.Max() > CaseLimits.MaxTreeScenarios)
        {
            throw blamedField.CreateError(
                $"the branching multiplies to more than {CaseLimits.MaxTreeScenarios:N0} scenarios, which is the limit. "
                    + "Branch less, or use a lattice."
            );
        }

        // Every node needs a path of its own.
        var nodes = wantedNodes.ConvertAll(count => Math.Min(count, settings.PathCount));
        if (nodes.Max() > CaseLimits.MaxNodesPerLiveStage)
        {
            throw blamedField.CreateError(
                $"the branching gives a stage {nodes.Max():N0} nodes, and the limit is {CaseLimits.MaxNodesPerLiveStage:N0}."
            );
        }

        var blocksPerStage = horizon.Chronological ? HoursPerStage : Math.Min(HoursPerStage, UsualBlocksPerStage);
        var blocks = nodes.Sum() * blocksPerStage;
        if (blocks > CaseLimits.MaxBlocks)
        {
            throw blamedField.CreateError(
                $"{nodes.Sum():N0} nodes of {blocksPerStage} blocks have {blocks:N0} blocks in all, "
                    + $"and the limit is {CaseLimits.MaxBlocks:N0}. Use fewer stages, states or branches."
            );
        }
    }

    private List<double> ListWantedNodesByStage()
    {
        var isClustered =
            settings.Graph == GraphKind.KMeans || (settings.Graph == GraphKind.Lattice && horizon.Chronological);
        if (isClustered)
        {
            return RepeatForEachStage(settings.NodesPerStage);
        }

        if (settings.Graph == GraphKind.Lattice)
        {
            return RepeatForEachStage(settings.PriceStates * settings.InflowStates * settings.OtherStates);
        }

        if (settings.Graph == GraphKind.Recombining)
        {
            return ListRecombiningNodes(settings.Branching ?? DefaultRoundBranching);
        }

        return settings.Branching is { } branching
            ? ListTreeNodes(branching)
            : RepeatForEachStage(DefaultTreeScenarios);
    }

    private List<double> RepeatForEachStage(double nodeCount) => [.. Enumerable.Repeat(nodeCount, horizon.StageCount)];

    private List<double> ListTreeNodes(IReadOnlyList<int> branching)
    {
        var nodesByStage = new List<double>();
        var nodeCount = 1.0;
        for (var stage = 0; stage < horizon.StageCount; stage++)
        {
            nodeCount *= stage < branching.Count ? branching[stage] : 1;
            nodesByStage.Add(nodeCount);
        }

        return nodesByStage;
    }

    private List<double> ListRecombiningNodes(IReadOnlyList<int> branching)
    {
        var nodesByStage = new List<double>();
        var nodeCount = 1.0;
        for (var stage = 0; stage < horizon.StageCount; stage++)
        {
            var stageOfRound = stage % branching.Count;
            if (stageOfRound == 0)
            {
                nodeCount = Math.Min(nodeCount, settings.SubtreeCount);
            }

            nodeCount *= branching[stageOfRound];
            nodesByStage.Add(nodeCount);
        }

        return nodesByStage;
    }
}

using System.Runtime.CompilerServices;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>
/// Nowak's descent for one storage on a tree (section 4). A step moves water between one node and a set of later ones that every path meets once.
/// Each node knows the best such set below it, with its rate and its room (his r̂ and d̂). Nodes are settled from the leaves up:
/// a step along the best set leaves a settled subtree optimal, so one sweep does, and each step touches only the nodes that it changes.
/// </summary>
internal sealed class StorageDescent
{
    private readonly BlockTree tree;
    private readonly Site[] sites;
    private readonly int[] siteOf;
    private readonly Node[] nodes;
    private readonly int[] touched;
    private readonly double slack;

    public StorageDescent(Problem problem, BlockTree tree, int lake)
    {
        var portfolio = problem.Portfolio;
        var (reservoir, turbine, pump) = (
            portfolio.Reservoirs[lake],
            portfolio.Turbines.FirstOrDefault(one => one.From == lake),
            portfolio.Pumps.FirstOrDefault(one => one.To.Reservoir == lake)
        );
        (this.tree, nodes, touched, siteOf) = (tree, new Node[tree.Count], new int[tree.Count], new int[tree.Count]);

        // Where only the price is uncertain, all nodes of a block share one site.
        var (known, ofPlace) = (new List<Site>(), new int[tree.GraphBlocks.Count]);
        var varies = (portfolio with { Zones = [], Generators = [] }).Parameters.Any(value => value is SeriesParameter);
        (UnitsPerMwh, LiftPerMwh) = (turbine?.UnitsPerMwh ?? 1, pump?.To.UnitsPerMwh ?? 1);
        for (var i = 0; i < ofPlace.Length; i++)
        {
            var (t, node, block) = tree.GraphBlocks[i];
            var isNew =
                varies || i == 0 || (tree.GraphBlocks[i - 1].Stage, tree.GraphBlocks[i - 1].Block) != (t, block);
            ofPlace[i] = known.Count - (isNew ? 0 : 1);
            if (!isNew)
            {
                continue;
            }

            var (stage, at) = (problem.Stages[t], problem.Graph.ContextAt(t, node, block));
            var (hours, share) = (stage.Blocks[block].Hours, stage.Blocks[block].Hours / stage.Hours);
            var rule =
                problem.Chronological || reservoir.IsIntake || block == stage.Blocks.Count - 1
                    ? problem.LevelRuleAt(lake, at)
                    : new LevelRule(-1e30, 1e30, [], 0);
            var mostSpill = reservoir.MaxSpill?.ValueAt(at) * share ?? double.PositiveInfinity;
            var site = new Site(
                reservoir.Inflow.ValueAt(at) * share,
                rule.Min,
                rule.Max,
                rule.EndValue,
                stage.Discount,
                Math.Max(0, turbine?.MaxMw.ValueAt(at) ?? 0) * hours * UnitsPerMwh,
                turbine is null
                    ? 0
                    : turbine.Cost.ValueAt(at) + (turbine.Fuel?.HeatRate * turbine.Fuel?.CostPerFuelMwh(at) ?? 0),
                Math.Max(0, pump?.MaxMw.ValueAt(at) ?? 0) * hours * LiftPerMwh,
                pump?.Cost.ValueAt(at) + pump?.GridFee.ValueAt(at) ?? 0,
                Math.Min(mostSpill, reservoir.MinSpill.ValueAt(at) * share),
                mostSpill,
                reservoir.SpillCost.ValueAt(at)
            );
            slack = Math.Max(
                slack,
                1e-11 * Math.Max(rule.Max < 1e30 ? rule.Max : 0, site.Turbine + site.Pump + Math.Abs(site.Inflow))
            );
            known.Add(site);
        }

        sites = [.. known];
        for (var k = 1; k < tree.Count; k++)
        {
            siteOf[k] = ofPlace[tree.GraphBlockOf[k]];
        }
    }

    public double UnitsPerMwh { get; }

    public double LiftPerMwh { get; }

    public static string? Refusal(Portfolio portfolio, int lake)
    {
        var (turbines, pumps) = (
            portfolio.Turbines.Where(one => one.From == lake).ToList(),
            portfolio.Pumps.Where(one => one.To.Reservoir == lake).ToList()
        );
        return
            portfolio.Reservoirs[lake]
                is { SpillTo: null, MinOutflow: null, MaxRisePerDay: null, MaxFallPerDay: null, Autoregression: null }
            && turbines is [] or [{ HasConstantEfficiency: true, To.Count: 0, Commitment: null }]
            && pumps is [] or [{ From: null, ReversibleTurbine: null, Commitment: null }]
            ? null
            : $"it needs each storage on its own, with one plain turbine and one plain pump at most, and '{portfolio.Reservoirs[lake].Name}' is not";
    }

    public double LevelAfter(int node) => nodes[node].Level;

    /// <summary>What one more unit after a node adds to the objective. At the top, the last unit stands for it.</summary>
    public double MarginalValueAfter(int node)
    {
        Later(node, out var more, out var less);
        return double.IsFinite(more.Rate) ? more.Rate
            : double.IsFinite(less.Rate) ? -less.Rate
            : 0;
    }

    /// <summary>Finds a schedule that meets all limits and does as little as it can. False if there is none.</summary>
    public bool TryStartFrom(double level)
    {
        // The levels from which all that follows is feasible stand where the rooms will.
        for (var k = tree.Count - 1; k >= 0; k--)
        {
            var (low, high) = k == 0 ? (level, level) : (sites[siteOf[k]].Min, sites[siteOf[k]].Max);
            for (var child = tree.FirstChild[k]; child < tree.FirstChild[k + 1]; child++)
            {
                ref readonly var site = ref sites[siteOf[child]];
                low = Math.Max(low, nodes[child].Less.Room - site.Inflow + site.Least);
                high = Math.Min(high, nodes[child].More.Room - site.Inflow + site.Turbine + site.MostSpill);
            }

            (nodes[k].Less, nodes[k].More) = (new(0, low), new(0, Math.Max(low, high)));
            if (low > high + (100 * slack))
            {
                return false;
            }
        }

        nodes[0].Level = level;
        for (var k = 1; k < tree.Count; k++)
        {
            ref readonly var site = ref sites[siteOf[k]];
            var water = nodes[tree.Parent[k]].Level + site.Inflow;
            nodes[k].Level = Math.Clamp(water - site.LeastSpill, nodes[k].Less.Room, nodes[k].More.Room);
            nodes[k].Used = Math.Max(0, water - nodes[k].Level - site.Least);
        }

        return true;
    }

    /// <summary>Goes on from the schedule that it has to the best one at some prices.</summary>
    /// <param name="prices">By node, per MWh.</param>
    public void Descend(ReadOnlySpan<double> prices)
    {
        for (var k = tree.Count - 1; k > 0; k--)
        {
            SetPrice(k, prices[k]);
            for (var move = Refresh(k); move != 0; move = Refresh(k))
            {
                Step(k, move);
            }
        }
    }

    /// <summary>His optimality condition (128, 129): no node gains by keeping water for later, or by taking it from later.</summary>
    public bool IsOptimal()
    {
        for (var k = tree.Count - 1; k > 0; k--)
        {
            if (Refresh(k, 1e-9) != 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <returns>In MWh, in MWh, and in the storage's unit; and the node's discounted profit.</returns>
    public (double Turbine, double Pump, double Spill, double Inflow, double Profit) OperationAt(int k)
    {
        ref readonly var site = ref sites[siteOf[k]];
        var (sold, saved, spilt) = Slopes(site, nodes[k].Price);
        var (used, spill) = (nodes[k].Used, site.MostSpill - site.LeastSpill);

        // The uses are filled from the best down; among equals, pumping less comes first and spill last.
        var unpumped = Math.Clamp(used - (sold > saved ? site.Turbine : 0) - (spilt > saved ? spill : 0), 0, site.Pump);
        var turbined = Math.Clamp(used - (saved >= sold ? site.Pump : 0) - (spilt > sold ? spill : 0), 0, site.Turbine);
        var (pumped, lost) = (site.Pump - unpumped, site.LeastSpill + Math.Max(0, used - unpumped - turbined));
        var profit = (sold * turbined) - (saved * pumped) + (spilt * lost) + (site.Worth * nodes[k].Level);
        return (turbined / UnitsPerMwh, pumped / LiftPerMwh, lost, site.Inflow, site.Discount * profit);
    }

    public double ComputeObjective()
    {
        double sum = 0;
        for (var k = 1; k < tree.Count; k++)
        {
            sum += tree.Probability[k] * OperationAt(k).Profit;
        }

        return sum;
    }

    private static bool Gains(Way one, Way other, double share) =>
        one.Rate + other.Rate > share * (Math.Abs(one.Rate) + Math.Abs(other.Rate));

    private (double Sold, double Saved, double Spilt) Slopes(in Site site, double price) =>
        ((price - site.TurbineCost) / UnitsPerMwh, (price + site.PumpCost) / LiftPerMwh, -site.SpillCost);

    public void SetPrice(int k, double price)
    {
        ref readonly var site = ref sites[siteOf[k]];
        var (sold, saved, spilt) = Slopes(site, price);
        var weight = tree.Probability[k] * site.Discount;
        Way a = new(weight * saved, site.Pump),
            b = new(weight * sold, site.Turbine),
            c = new(weight * spilt, site.MostSpill - site.LeastSpill);
        (a, b) = b.Rate > a.Rate ? (b, a) : (a, b);
        (b, c) = c.Rate > b.Rate ? (c, b) : (b, c);
        (a, b) = b.Rate > a.Rate ? (b, a) : (a, b);
        ref var node = ref nodes[k];
        (node.Price, node.First, node.Second, node.Third) = (
            price,
            a,
            new(b.Rate, a.Room + b.Room),
            new(c.Rate, a.Room + b.Room + c.Room)
        );
    }

    // What all that follows a node makes of one more unit, and of one less.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Later(int k, out Way more, out Way less)
    {
        var worth = k == 0 ? 0 : tree.Probability[k] * sites[siteOf[k]].Discount * sites[siteOf[k]].Worth;
        (more, less) = (new(worth, double.PositiveInfinity), new(-worth, double.PositiveInfinity));
        foreach (
            ref readonly var child in nodes.AsSpan(tree.FirstChild[k], tree.FirstChild[k + 1] - tree.FirstChild[k])
        )
        {
            more = new(more.Rate + child.More.Rate, double.MinNative(more.Room, child.More.Room));
            less = new(less.Rate + child.Less.Rate, double.MinNative(less.Room, child.Less.Room));
        }
    }

    /// <returns>How much more water it gains to keep after the node, as far as the rates stay. Negative for less.</returns>
    private double Refresh(int k, double share = 1e-12)
    {
        ref var node = ref nodes[k];
        double used = node.Used,
            above = sites[siteOf[k]].Max - node.Level,
            below = node.Level - sites[siteOf[k]].Min;
        Way ownMore =
            used < node.First.Room - slack ? new(node.First.Rate, node.First.Room - used)
            : used < node.Second.Room - slack ? new(node.Second.Rate, node.Second.Room - used)
            : used < node.Third.Room - slack ? new(node.Third.Rate, node.Third.Room - used)
            : Way.Shut;
        Way ownLess =
            used > node.Second.Room + slack ? new(-node.Third.Rate, used - node.Second.Room)
            : used > node.First.Room + slack ? new(-node.Second.Rate, used - node.First.Room)
            : used > slack ? new(-node.First.Rate, used)
            : Way.Shut;
        Later(k, out var more, out var less);
        more = above > slack ? new(more.Rate, double.MinNative(above, more.Room)) : Way.Shut;
        less = below > slack ? new(less.Rate, double.MinNative(below, less.Room)) : Way.Shut;
        node.More = (node.UsesMore = ownMore.Rate >= more.Rate) ? ownMore : more;
        node.Less = (node.UsesLess = ownLess.Rate >= less.Rate) ? ownLess : less;
        return Gains(more, ownLess, share) ? double.MinNative(more.Room, ownLess.Room)
            : Gains(less, ownMore, share) ? -double.MinNative(less.Room, ownMore.Room)
            : 0;
    }

    private void Step(int k, double move)
    {
        var count = 1;
        (nodes[k].Used, nodes[k].Level, touched[0]) = (nodes[k].Used - move, nodes[k].Level + move, k);
        for (var i = 0; i < count; i++)
        {
            for (var child = tree.FirstChild[touched[i]]; child < tree.FirstChild[touched[i] + 1]; child++)
            {
                ref var node = ref nodes[child];
                if (move > 0 ? node.UsesMore : node.UsesLess)
                {
                    node.Used += move;
                    Refresh(child);
                }
                else
                {
                    (node.Level, touched[count++]) = (node.Level + move, child);
                }
            }
        }

        while (--count > 0)
        {
            Refresh(touched[count]);
        }
    }

    /// <summary>What each unit of a move gains, and how far it can go at that rate.</summary>
    private readonly record struct Way(double Rate, double Room)
    {
        public static Way Shut => new(double.NegativeInfinity, 0);
    }

    /// <summary>One block of one node of the graph. Amounts are in the storage's unit, and the machines' costs per MWh.</summary>
    private readonly record struct Site(
        double Inflow,
        double Min,
        double Max,
        double Worth,
        double Discount,
        double Turbine,
        double TurbineCost,
        double Pump,
        double PumpCost,
        double LeastSpill,
        double MostSpill,
        double SpillCost
    )
    {
        /// <summary>The least net release: the pump at its most.</summary>
        public double Least => LeastSpill - Pump;
    }

    private struct Node
    {
        public double Price,
            Level;

        /// <summary>The net release above the least.</summary>
        public double Used;

        /// <summary>Its own uses from the best down, each with the release at which it ends.</summary>
        public Way First,
            Second,
            Third;

        /// <summary>The best way for one more unit that enters the node, and for one less.</summary>
        public Way More,
            Less;

        /// <summary>Whether that way ends in the node itself.</summary>
        public bool UsesMore,
            UsesLess;
    }
}

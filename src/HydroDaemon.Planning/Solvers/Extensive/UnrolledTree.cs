using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>One history up to and including a node of the graph, with its part of the program.</summary>
internal sealed class TreeNode(TreeNode? parent, int stage, Branch branch)
{
    public TreeNode? Parent => parent;

    public int Stage => stage;

    public Branch Branch => branch;

    public double Probability { get; } = (parent?.Probability ?? 1) * branch.Probability;

    public List<TreeNode> Children { get; } = [];

    /// <summary>By reservoir, the column of the level at the end; −1 for an intake.</summary>
    public int[] Levels { get; set; } = [];

    /// <summary>By reservoir, the balance into which the level before it enters.</summary>
    public int[] FirstBalances { get; set; } = [];

    /// <summary>The offers that are known once this node is over, by decision.</summary>
    public Dictionary<int, OfferColumns> Offers { get; set; } = [];

    /// <summary>The node's discounted profit.</summary>
    public List<(int Column, double Value)> Profit { get; } = [];

    /// <summary>Where each block's records begin, and where the last one's end.</summary>
    public List<int> Records { get; } = [];
}

/// <param name="On">The binary that says whether anything is offered, where that matters.</param>
internal readonly record struct OfferColumns(int Mw, int? On);

/// <summary>The constraints of every history from some stage on. The root stands for the moment before that stage.</summary>
internal sealed class UnrolledTree
{
    private readonly Problem problem;
    private readonly BlockModel blocks;
    private readonly IReadOnlyList<int> lakes;
    private readonly OfferSizes[] sizes;
    private readonly ILookup<int, int> offersByStage;

    /// <param name="fan">The way into the first stage.</param>
    /// <param name="levels">The levels to start from.</param>
    public UnrolledTree(Problem problem, int firstStage, Branch[] fan, IReadOnlyList<double> levels)
    {
        (this.problem, lakes) = (problem, problem.Portfolio.Lakes);
        blocks = new BlockModel(problem, Program);
        sizes = [.. problem.Offers.Select(offer => OfferSizes.Of(problem, offer))];
        offersByStage = Enumerable.Range(0, sizes.Length)
            .Where(i => sizes[i].IsPossible && problem.Offers[i].Last >= firstStage)
            .ToLookup(i => Math.Max(firstStage, problem.Offers[i].DecidedAt));
        Root = new TreeNode(null, firstStage - 1, new Branch(0, 1))
        {
            Levels = [.. levels.Select((level, i) => lakes.Contains(i) ? Program.Column(level, level, 0) : -1)],
        };
        Nodes = [Root];
        for (var i = 0; i < Nodes.Count && Nodes[i].Stage < problem.Stages.Count - 1; i++)
        {
            var parent = Nodes[i];
            Offer(parent);
            foreach (var branch in parent == Root ? fan : problem.Stages[parent.Stage + 1].After(parent.Branch.Node))
            {
                parent.Children.Add(new TreeNode(parent, parent.Stage + 1, branch) { Offers = parent.Offers });
                Nodes.Add(parent.Children[^1]);
                Operate(Nodes[^1]);
            }
        }
    }

    public SparseProgram Program { get; } = new();

    public TreeNode Root { get; }

    /// <summary>Stage by stage, so that parents come before their children.</summary>
    public List<TreeNode> Nodes { get; }

    /// <summary>About how many columns one node of a stage needs.</summary>
    public static int ColumnsPerNode(Problem problem, int stage)
    {
        var probe = new SparseProgram();
        new BlockModel(problem, probe).Build(stage, 0, 0, new int[problem.Portfolio.Reservoirs.Count]);
        return (probe.Lower.Count * problem.Stages[stage].Blocks.Count) + problem.Portfolio.Reservoirs.Count + problem.Portfolio.Reserves.Count;
    }

    private void Offer(TreeNode before)
    {
        if (!offersByStage.Contains(before.Stage + 1))
        {
            return;
        }

        before.Offers = before.Offers.Where(offer => problem.Offers[offer.Key].Last > before.Stage).ToDictionary();
        foreach (var index in offersByStage[before.Stage + 1])
        {
            var (size, product) = (sizes[index], problem.Portfolio.Reserves[problem.Offers[index].Product]);
            var mw = Program.Column(0, size.Most, 0);
            int? on = size.Least > (size.Step ?? 0) || problem.Portfolio.Turbines[product.Turbines[0]].MinMw > 0 || problem.IsLive ? Program.Integer(1) : null;
            if (on is { } binary)
            {
                Program.Row(0, double.PositiveInfinity, (mw, 1), (binary, -size.Least));
                Program.Row(double.NegativeInfinity, 0, (mw, 1), (binary, -size.Most));
            }

            if (size.Step is { } step)
            {
                Program.Row(0, 0, (mw, 1), (Program.Integer(Math.Round(size.Most / step)), -step));
            }

            before.Offers[index] = new OfferColumns(mw, on);
        }
    }

    private void Operate(TreeNode node)
    {
        var (t, firstColumn) = (node.Stage, Program.Lower.Count);
        node.Levels = [.. node.Parent!.Levels];
        foreach (var (first, last) in problem.Legs(t))
        {
            var balances = Array.ConvertAll(node.Levels, level => level < 0 ? -1 : Program.Row(0, 0, (level, 1)));
            node.FirstBalances = first == 0 ? balances : node.FirstBalances;
            var cycles = lakes.Select(lake => (Lake: lake, Most: problem.CycleLimit(lake, t))).Where(limit => double.IsFinite(limit.Most))
                .Select(limit => (limit.Lake, In: Program.Row(0, limit.Most), Out: Program.Row(0, limit.Most))).ToList();
            for (var block = first; block <= last; block++)
            {
                int[] rows = [.. balances];
                foreach (var (lake, takenIn, givenOut) in cycles)
                {
                    var (rise, fall) = (Program.Column(0, double.PositiveInfinity, 0), Program.Column(0, double.PositiveInfinity, 0));
                    rows[lake] = Program.Row(0, 0, (rise, -1), (fall, 1));
                    Program.Add(balances[lake], rise, 1);
                    Program.Add(balances[lake], fall, -1);
                    Program.Add(takenIn, rise, 1);
                    Program.Add(givenOut, fall, 1);
                }

                node.Records.Add(Program.Records.Count);
                blocks.Build(t, node.Branch.Node, block, rows);
                Hold(node);
            }

            foreach (var lake in lakes)
            {
                Program.Add(balances[lake], node.Levels[lake] = Level(t, problem.Rule(lake, problem.Graph.At(t, node.Branch.Node, last))), -1);
            }
        }

        node.Records.Add(Program.Records.Count);
        for (var column = firstColumn; column < Program.Lower.Count; column++)
        {
            if (Program.Profit[column] != 0)
            {
                node.Profit.Add((column, Program.Profit[column] * problem.Stages[t].Discount));
            }
        }
    }

    private int Level(int stage, LevelRule rule)
    {
        var level = Program.Column(rule.Min, rule.Max, rule.Worth);
        foreach (var bound in rule.Soft)
        {
            var breach = Program.Column(0, double.PositiveInfinity, -problem.Penalties!.Of(stage, bound.Entry));
            Program.Record(breach, bound.Entry, 1);
            Program.Row(double.NegativeInfinity, bound.Sign * bound.Level, (level, bound.Sign), (breach, -1));
        }

        return level;
    }

    // Keeps room on the turbines for the open offers in the block just built, and pays for them.
    private void Hold(TreeNode node)
    {
        var open = from offer in node.Offers
                   let decision = problem.Offers[offer.Key]
                   where decision.HoldsIn(node.Stage) && !blocks.Block.Held.ContainsKey(decision.Product)
                   select (Columns: offer.Value, Product: problem.Portfolio.Reserves[decision.Product]);
        foreach (var offers in open.GroupBy(offer => offer.Product.Turbines[0]))
        {
            var room = blocks.Turbines[offers.Key];
            Program.Row(double.NegativeInfinity, room.CeilingMw, offers.Select(offer => (offer.Columns.Mw, offer.Product.Up)).Append((room.Column, 1)));
            foreach (var (columns, product) in offers)
            {
                var floor = Program.Row(0, double.PositiveInfinity, offers.Select(offer => (offer.Columns.Mw, -offer.Product.Down)).Append((room.Column, 1)));
                if (columns.On is { } on)
                {
                    Program.Add(floor, on, -room.FloorMw);
                }

                node.Profit.Add((columns.Mw, blocks.Value(product.Price) * blocks.Hours * problem.Stages[node.Stage].Discount));
            }
        }
    }
}

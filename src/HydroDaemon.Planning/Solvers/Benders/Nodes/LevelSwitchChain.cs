using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Model.Concessions;

namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>A chain is the switches of one rule of one lake through a node. It is rounded as a whole.</summary>
/// <remarks>
/// A relaxed solution releases water x(t) by an exemption although the lake ends at v(t), below the level L(t). The
/// rounding follows a lake that holds this water back, and lets it go as soon as the rule allows. With h held back:
/// <code>
/// z(t) = 1 if h(t−1) + x(t) ≥ L(t) − v(t),   h(t) = min(h(t−1) + x(t), max(0, L(t) − v(t)))
/// </code>
/// That takes two solves for a chain, where branching takes two for each period.
/// </remarks>
internal sealed class LevelSwitchChain
{
    // Up to a day of hours, branching on each switch is quick enough, and it may find a better solution.
    private const int MaxSwitchesToBranchOn = 24;

    private readonly List<Link> links;

    private LevelSwitchChain(List<Link> links) => this.links = links;

    /// <summary>The integer variables of the switches, in the order of time.</summary>
    public IEnumerable<int> Variables => links.Select(link => link.Variable);

    /// <summary>
    /// Lists the chains that are too long to branch on, except those that form <see cref="LevelSwitchRuns"/>. Water that
    /// is held back changes what happens further down, so upper lakes and higher levels come first.
    /// </summary>
    /// <param name="switches">By integer variable, in the order of time, its switch or null.</param>
    public static List<LevelSwitchChain> ListLongChains(LevelSwitch?[] switches, Portfolio portfolio)
    {
        var allLinks = switches.Index().Where(entry => entry.Item is not null);
        var periods = allLinks
            .Select(entry => new Link(entry.Index, entry.Item!))
            .GroupBy(link => link.Switch.LevelColumn);
        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        return
        [
            .. periods
                .SelectMany(period => period.OrderByDescending(link => link.Switch.Level).Index())
                .Where(ranked => !ranked.Item.Switch.KeepsLevel)
                .GroupBy(ranked => new Rule(ranked.Item.Switch.Lake, ranked.Index), ranked => ranked.Item)
                .Where(rule => rule.Count() > MaxSwitchesToBranchOn)
                .OrderByDescending(rule => mwhPerUnit[rule.Key.Lake])
                .ThenBy(rule => rule.Key.Rank)
                .Select(rule => new LevelSwitchChain([.. rule])),
        ];
    }

    /// <summary>Fixes switches in the bounds of the integer variables, by a solution of the full program.</summary>
    /// <remarks>
    /// The first call only switches off, which leaves the plant free to use the water that it must hold back. The
    /// second fixes the rest.
    /// </remarks>
    public void Round(double[] values, double[] lower, double[] upper)
    {
        var isSecondCall = links.Exists(link => lower[link.Variable] == upper[link.Variable]);
        var reached = FindWhereLevelIsReached(values);
        var free = links.FindAll(link => lower[link.Variable] < upper[link.Variable]);
        var switchesOn = isSecondCall || free.TrueForAll(link => reached.Contains(link.Variable));
        foreach (var (variable, _) in free)
        {
            if (!reached.Contains(variable))
            {
                upper[variable] = 0;
            }
            else if (switchesOn)
            {
                lower[variable] = 1;
            }
        }
    }

    /// <summary>Finds the variables of the periods that a lake which holds the water back ends at the level.</summary>
    private HashSet<int> FindWhereLevelIsReached(double[] values)
    {
        var reached = new HashSet<int>();
        var heldBack = 0.0;
        foreach (var (variable, levelSwitch) in links)
        {
            var lacking = Math.Max(0, levelSwitch.Level - values[levelSwitch.LevelColumn]);
            heldBack += levelSwitch.ExemptionColumns.Sum(column => values[column]);
            if (heldBack >= lacking - levelSwitch.Tolerance)
            {
                reached.Add(variable);
                heldBack = lacking;
            }
        }

        return reached;
    }

    private sealed record Link(int Variable, LevelSwitch Switch);

    /// <summary>Tells a rule by its lake, and by how many switches of that lake lie higher in the same period.</summary>
    private readonly record struct Rule(int Lake, int Rank);
}

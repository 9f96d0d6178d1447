using System.Text;

namespace HydroDaemon.Tests.Limits;

/// <summary>Texts of cases that would take the stack, the memory or hours, by a name for each.</summary>
internal static class ExplodingCases
{
    public const string Small = """
        horizon: {stageHours: [1]}
        reservoirs: {lake: {max: 10, initial: 5}}
        turbines: {plant: {from: lake, maxMw: 5}}
        zones: {market: {price: 50}}

        """;

    private const string LiveScenarios = "paths: 400, priceStates: 3, inflowStates: 2";

    public static string Create(string name) =>
        name switch
        {
            "merge of itself" => Small.ReplaceOnce("plant: {", "plant: &p {<<: *p, "),
            "list of itself" => Small + "variations: {a: {name: &l [*l]}}",
            "circle of two" => Small + "risk: &a {<<: *b}\ninvestment: &b {<<: *a}",
            "key of itself" => Small + "risk: &a {*a : 1}",
            "deep lists" => "name: " + new string('[', 100_000),
            "deep JSON" => Repeat("{\"a\":", 100_000),
            "deep blocks" => Repeat("- ", 100_000) + "x",
            "deep aliases" => ChainAnchors(count: 100, "{<<: *ALIAS}"),
            "deep path" => Small + $"variations: {{a: {{{Repeat("a.", 100)}a: 1}}}}",
            "nested merges" => ChainAnchors(count: 10, $"{{<<: [{Repeat("*ALIAS, ", 9)}]}}"),
            "long value" => Small + $"name: {new string('x', 5000)}",
            "long list" => Small + $"investment: {{rates: [{Repeat("0, ", 10_001)}]}}",
            "many assets" => Small
                + "pumps:\n"
                + string.Concat(Enumerable.Range(0, 2001).Select(pump => $"  p{pump}:\n")),
            "many variations" => Small + $"variations: {{{string.Join(',', Enumerable.Range(0, 1500))}}}",
            "stages and blocks" => Small.ReplaceOnce(
                "[1]}",
                $"[{Repeat("1, ", 3000)}], blocks: [{Repeat("0.00025, ", 4000)}]}}"
            ),
            "branching" => CreateLive("month, stages: 14", "graph: n-level, branching: [50, 50, 50, 50, 50, 50]"),
            "rounds" => CreateLive("month, stages: 14", "graph: recombining, branching: [50, 50, 50, 50]"),
            "wide tree" => CreateLive("month, stages: 14", "paths: 50000, graph: forward, branching: [50, 50, 10]"),
            "paths" => CreateLive("day, stages: 3653", "paths: 100000"),
            "hourly paths" => CreateLive("month, stages: 120, chronological: true", "paths: 2000"),
            "states" => CreateLive("week, stages: 522", "priceStates: 51, inflowStates: 15, otherStates: 7"),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

    private static string Repeat(string text, int count) => new StringBuilder().Insert(0, text, count).ToString();

    private static string CreateLive(string steps, string scenarios) =>
        Synthetic.Plant.ReplaceOnce("month, stages: 14", steps).ReplaceOnce(LiveScenarios, scenarios);

    /// <summary>Writes maps of which each has the one before in the place of ALIAS.</summary>
    private static string ChainAnchors(int count, string template)
    {
        var links = Enumerable
            .Range(1, count)
            .Select(link => $"a{link}: &a{link} {template.Replace("ALIAS", $"a{link - 1}")}\n");
        return "a0: &a0 {name: x}\n" + string.Concat(links);
    }
}

namespace HydroDaemon.Tests.Solvers;

/// <summary>Seeded choices from which the text of a random case is put together.</summary>
internal sealed class RandomDraws(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>A whole number, with both ends included.</summary>
    public int Between(int min, int max) => random.Next(min, max + 1);

    public bool WithProbability(double probability) => random.NextDouble() < probability;

    /// <summary>The text with the given probability, and otherwise nothing.</summary>
    public string Maybe(double probability, string text) => WithProbability(probability) ? text : "";

    public string OneOf(params string[] choices) => choices[random.Next(choices.Length)];

    /// <summary>A YAML list of whole numbers, with both ends included.</summary>
    public string ListBetween(int min, int max, int count) => ListOf(count, () => Between(min, max));

    /// <summary>A YAML list whose items are drawn one after the other.</summary>
    public static string ListOf<T>(int count, Func<T> drawItem)
    {
        var items = new List<T>();
        for (var index = 0; index < count; index++)
        {
            items.Add(drawItem());
        }

        return $"[{string.Join(", ", items)}]";
    }
}

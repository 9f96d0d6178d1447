namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>Reads an end value that is a table of points, which may come in any order.</summary>
internal static class EndValueReader
{
    private const string ExamplePoint = "{filling: 0.5, value: 40}";

    /// <summary>Returns null if the field is left out, or is no list.</summary>
    /// <param name="max">The capacity of the reservoir.</param>
    public static EndValueTable? ReadTable(CaseField? field, Parameter max, LevelReader levels)
    {
        if (field is not { IsList: true })
        {
            return null;
        }

        var capacity = max.MaxValue ?? throw field.CreateError("a table needs a max that does not come from a series.");
        if (capacity == 0)
        {
            throw field.CreateError("a table is for a reservoir that holds water.");
        }

        var points = field
            .AsList()
            .Select(item => ReadPoint(item, capacity, levels))
            .OrderBy(point => point.Level)
            .ToList();
        if (points.Count < 2)
        {
            throw field.CreateError($"a table needs at least two points, such as {ExamplePoint}.");
        }

        foreach (var (lower, higher) in points.Zip(points.Skip(1)))
        {
            RequireFalling(lower, higher);
        }

        return new EndValueTable(
            [.. points.Select(point => point.Level)],
            [.. points.Select(point => point.Value)],
            capacity
        );
    }

    private static Point ReadPoint(CaseField item, double capacity, LevelReader levels)
    {
        var section = item.AsSection("filling", "content", "m", "value");
        double?[] forms =
        [
            section["filling"]?.AsShare() * capacity,
            section["content"]?.AsNonNegative(),
            section["m"] is { } height ? levels.ReadHeight(height) : null,
        ];
        if (forms.OfType<double>().ToList() is not [var level])
        {
            throw item.CreateError($"give one of filling, content and m, as in {ExamplePoint}.");
        }

        if (level > capacity)
        {
            throw item.CreateError($"{level} is above max, which is {capacity}.");
        }

        return new Point(item, level, section.GetRequired("value").AsNonNegative());
    }

    private static void RequireFalling(Point lower, Point higher)
    {
        if (higher.Level == lower.Level)
        {
            throw higher.Field.CreateError("another point has the same level.");
        }

        if (higher.Value > lower.Value)
        {
            throw higher.Field.CreateError(
                $"the value must not rise with the filling, but {higher.Value} follows {lower.Value}."
            );
        }
    }

    /// <summary>A point keeps the field that it was read from, so that an error can name it.</summary>
    private readonly record struct Point(CaseField Field, double Level, double Value);
}

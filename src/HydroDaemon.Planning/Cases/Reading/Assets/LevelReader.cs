using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading.Assets;

/// <summary>
/// Reads the levels of one reservoir as contents. Each may be given as a content, such as <c>max</c>, or as a height in
/// metres under the same name with an M, such as <c>maxM</c>.
/// </summary>
/// <param name="reservoir">The fields of the reservoir.</param>
/// <param name="unit">The unit of its contents.</param>
/// <param name="curve">Its level curve, which turns heights into contents, or null if it has none.</param>
/// <param name="parameters">Reads the levels that may vary.</param>
internal sealed class LevelReader(
    CaseSection reservoir,
    StorageUnit unit,
    LevelCurve? curve,
    ParameterReader parameters
)
{
    /// <summary>Reads a level curve, whose points may come in any order.</summary>
    public static LevelCurve ReadCurve(CaseField field)
    {
        var items = field.AsList();
        var sections = items.ConvertAll(item => item.AsSection("m", "content"));
        var points = items.Zip(sections, ReadPoint).ToList();
        points.Sort((a, b) => a.Metres.CompareTo(b.Metres));
        foreach (var (lower, higher) in points.Zip(points.Skip(1)))
        {
            if (higher.Metres == lower.Metres || higher.Content <= lower.Content)
            {
                throw higher.Field.CreateError("the content must rise with the level.");
            }
        }

        if (points.Count < 2)
        {
            throw field.CreateError("a curve needs at least two points, such as {m: 2200, content: 0}.");
        }

        return new LevelCurve([.. points.Select(point => point.Metres)], [.. points.Select(point => point.Content)]);
    }

    /// <summary>
    /// Finds the field that gives a level in either form, so that an error can point to it. Returns null if the level
    /// is left out.
    /// </summary>
    /// <exception cref="InputException">Both forms are given, or a height without a curve.</exception>
    public CaseField? FindField(string name) => FindHeightField(name) ?? reservoir[name];

    /// <summary>Reads a level that is one number, or returns null if it is left out.</summary>
    public double? ReadNumber(string name)
    {
        if (FindHeightField(name) is not { } height)
        {
            return reservoir[name]?.AsNonNegative();
        }

        return ConvertToContent(height, height.AsNumber());
    }

    /// <summary>Reads a level that may vary, or returns null if it is left out.</summary>
    public Parameter? ReadParameter(string name)
    {
        if (FindHeightField(name) is not { } height)
        {
            return parameters.ReadNonNegative(reservoir[name], unit.Name);
        }

        // Heights can be converted only if they are known now. For a series, in whatever unit, Map gives null.
        var heights = parameters.ReadSigned(height, RequiredUnit.Any);
        var contents = heights.Map(metres => ConvertToContent(height, metres));
        return contents ?? throw height.CreateError("a level in metres cannot come from a series.");
    }

    /// <summary>Reads a height in metres that stands in a field of any name, as a content.</summary>
    public double ReadHeight(CaseField height)
    {
        if (curve is null)
        {
            throw height.CreateError("needs a levelCurve, to turn metres into content.");
        }

        return ConvertToContent(height, height.AsNumber());
    }

    private static CurvePoint ReadPoint(CaseField item, CaseSection section) =>
        new(item, section.GetRequired("m").AsNumber(), section.GetRequired("content").AsNonNegative());

    /// <summary>Finds the field that gives a level in metres, if any, and checks that it may stand.</summary>
    private CaseField? FindHeightField(string name)
    {
        if (reservoir[$"{name}M"] is not { } height)
        {
            return null;
        }

        if (reservoir.Has(name))
        {
            throw height.CreateError($"cannot stand beside '{name}'.");
        }

        if (curve is null)
        {
            throw height.CreateError("needs a levelCurve, to turn metres into content.");
        }

        return height;
    }

    private double ConvertToContent(CaseField field, double metres)
    {
        var lowest = curve!.Metres[0];
        var highest = curve.Metres[^1];
        if (metres < lowest || metres > highest)
        {
            throw field.CreateError(
                $"{metres} m lies outside the levelCurve, which runs from {lowest} to {highest} m."
            );
        }

        return curve.ContentAt(metres);
    }

    /// <summary>A curve point keeps the field that it was read from, so that an error can name it.</summary>
    private readonly record struct CurvePoint(CaseField Field, double Metres, double Content);
}

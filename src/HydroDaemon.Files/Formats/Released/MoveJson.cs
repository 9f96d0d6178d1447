using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>A figure of a plan that is followed from one plan to another.</summary>
/// <param name="Kind"><c>waterValue</c>, <c>offer</c> or <c>minPrice</c>.</param>
/// <param name="Time">When the water is valued, or the delivery starts.</param>
/// <param name="Parts">By cause. They add up to the move.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record MoveJson(
    string Kind,
    string Name,
    Instant Time,
    string Unit,
    double From,
    double To,
    IReadOnlyDictionary<string, double> Parts
)
{
    public static MoveJson Of(FigureChange move) =>
        new(move.Kind, move.Name, move.Time, move.Unit, move.From, move.To, move.Parts);
}

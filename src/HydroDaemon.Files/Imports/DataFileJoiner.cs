using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports;

/// <summary>
/// Joins the parts of a file: the files of an archive, the sheets of a workbook, or tables side by side.
/// </summary>
/// <remarks>
/// Series of one name and unit go on from part to part, as with a sheet for each year. They stay apart if they overlap,
/// or if the names of their parts differ in more than digits.
/// </remarks>
internal static class DataFileJoiner
{
    public static DataFile JoinParts(string file, List<DataFile> parts)
    {
        if (parts.Count == 0)
        {
            throw new InputException($"{file}: the archive is empty.");
        }

        if (parts.Count == 1)
        {
            return parts[0];
        }

        var series = parts
            .SelectMany(part => ListPieces(file, part))
            .GroupBy(piece => (piece.Series.Name, piece.Series.Unit))
            .SelectMany(pieces => JoinOrKeepApart([.. pieces]));
        var zones = parts.Select(part => part.Zone).Distinct();
        var notes = parts.SelectMany(part => part.Notes).Distinct();
        return new DataFile(file, parts[0].Format, string.Join(", ", zones), [.. series], [.. notes]);
    }

    private static IEnumerable<Piece> ListPieces(string file, DataFile part)
    {
        // A part is called years.zip/2024.csv or prices.xlsx[2024].
        var partName = part.File[file.Length..].Trim('/', '[', ']');
        return part.Series.Select(series => new Piece(partName, series));
    }

    private static List<FoundSeries> JoinOrKeepApart(List<Piece> pieces)
    {
        var samples = pieces
            .SelectMany(piece => piece.Series.Samples)
            .Distinct()
            .OrderBy(sample => sample.Start)
            .ToArray();
        if (HasOverlap(samples) || PartNamesDifferInLetters(pieces))
        {
            return pieces.ConvertAll(NameAfterPart);
        }

        // A fault in any piece is a fault of the whole series.
        var template = pieces.Find(piece => piece.Series.Fault is not null) ?? pieces[0];
        var missing = pieces.Sum(piece => piece.Series.Missing);
        return [template.Series with { Samples = samples, Missing = missing }];
    }

    private static bool HasOverlap(Sample[] ordered) =>
        ordered.Zip(ordered.Skip(1)).Any(pair => pair.Second.Start < pair.First.End);

    private static bool PartNamesDifferInLetters(List<Piece> pieces) =>
        pieces.DistinctBy(piece => string.Concat(piece.PartName.Where(char.IsLetter))).Count() > 1;

    private static FoundSeries NameAfterPart(Piece piece) =>
        piece.Series with
        {
            Name = $"{piece.PartName} {piece.Series.Name}",
            Aliases = [piece.PartName, .. piece.Series.Aliases],
        };

    /// <summary>A series as one part of the file has it.</summary>
    private sealed record Piece(string PartName, FoundSeries Series);
}

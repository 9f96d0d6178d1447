using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Planning.Cases.Reading.Sizes;

/// <summary>Passes on the events of the YAML parser, and refuses a text before it becomes too large or deep.</summary>
/// <remarks>The library builds its nodes by recursion, and a stack overflow cannot be caught.</remarks>
internal sealed class LimitedParser : IParser
{
    private readonly Parser parser;
    private readonly string file;
    private readonly Stack<Place> nextPlaces = [];
    private readonly HashSet<AnchorName> scalarAnchors = [];
    private int elementCount;

    private LimitedParser(string text, string file)
    {
        parser = new Parser(new StringReader(text));
        this.file = file;
    }

    /// <summary>What an open list or map takes next.</summary>
    private enum Place
    {
        Item,
        Key,
        Value,
    }

    public ParsingEvent? Current => parser.Current;

    /// <summary>Loads the documents of a text. Aliases may still make one endless or huge.</summary>
    /// <exception cref="InputException">The text as it is written breaks a limit.</exception>
    public static IList<YamlDocument> LoadDocuments(string text, string file)
    {
        var stream = new YamlStream();
        stream.Load(new LimitedParser(text, file));
        return stream.Documents;
    }

    public bool MoveNext()
    {
        if (!parser.MoveNext())
        {
            return false;
        }

        if (parser.Current is MappingEnd or SequenceEnd)
        {
            nextPlaces.Pop();
        }
        else if (parser.Current is NodeEvent or AnchorAlias)
        {
            CheckElement(parser.Current);
        }

        return true;
    }

    private void CheckElement(ParsingEvent element)
    {
        elementCount++;
        if (elementCount > CaseLimits.MaxElements)
        {
            throw CreateError(element, CaseLimits.DescribeTooManyElements());
        }

        // The library hashes a key with all that it holds, which aliases can make endless.
        var place = TakePlace();
        if (place == Place.Key && !IsScalar(element))
        {
            throw CreateError(element, "a name is missing.");
        }

        if (element is Scalar scalar)
        {
            CheckScalar(scalar);
        }
        else if (element is NodeEvent start)
        {
            OpenCollection(start);
        }
    }

    private Place TakePlace()
    {
        if (!nextPlaces.TryPeek(out var place) || place == Place.Item)
        {
            return Place.Item;
        }

        nextPlaces.Pop();
        nextPlaces.Push(place == Place.Key ? Place.Value : Place.Key);
        return place;
    }

    private bool IsScalar(ParsingEvent element) =>
        element is Scalar || (element is AnchorAlias alias && scalarAnchors.Contains(alias.Value));

    private void CheckScalar(Scalar scalar)
    {
        scalarAnchors.Add(scalar.Anchor);
        if (scalar.Value.Length > CaseLimits.MaxScalarLength)
        {
            var cause =
                $"a name or a value has more than {CaseLimits.MaxScalarLength:N0} characters, which is the limit.";
            throw CreateError(scalar, cause);
        }
    }

    private void OpenCollection(NodeEvent start)
    {
        scalarAnchors.Remove(start.Anchor);
        nextPlaces.Push(start is MappingStart ? Place.Key : Place.Item);
        if (nextPlaces.Count > CaseLimits.MaxDepth)
        {
            throw CreateError(start, CaseLimits.DescribeTooDeep());
        }
    }

    private InputException CreateError(ParsingEvent element, string cause) => new(file, element.Start.Line, cause);
}

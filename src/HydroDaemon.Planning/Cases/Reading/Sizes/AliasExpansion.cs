using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Planning.Cases.Reading.Sizes;

/// <summary>Walks through a document as if each alias were written out, and stops at the first limit.</summary>
/// <remarks>Whatever reads the document afterwards can follow aliases and merges without a care.</remarks>
internal sealed class AliasExpansion
{
    private readonly string file;
    private readonly HashSet<YamlNode> openCollections = new(ReferenceEqualityComparer.Instance);
    private int elementCount;
    private int characterCount;

    private AliasExpansion(string file) => this.file = file;

    /// <summary>Counts the names, values, lists and maps.</summary>
    /// <exception cref="InputException">The document holds itself, or is too large or too deep.</exception>
    public static int CountElements(YamlNode root, string file)
    {
        var expansion = new AliasExpansion(file);
        expansion.Visit(root);
        return expansion.elementCount;
    }

    private static IEnumerable<YamlNode> ListChildren(YamlNode collection) =>
        collection is YamlMappingNode map
            ? map.Children.SelectMany(entry => new[] { entry.Key, entry.Value })
            : ((YamlSequenceNode)collection).Children;

    private void Visit(YamlNode node)
    {
        elementCount++;
        if (elementCount > CaseLimits.MaxElements)
        {
            throw CreateError(node, CaseLimits.DescribeTooManyElements());
        }

        if (node is YamlScalarNode scalar)
        {
            CountCharacters(scalar);
        }
        else if (node is YamlMappingNode or YamlSequenceNode)
        {
            VisitCollection(node);
        }
    }

    private void CountCharacters(YamlScalarNode scalar)
    {
        characterCount += scalar.Value?.Length ?? 0;
        if (characterCount > CaseLimits.MaxCharacters)
        {
            throw CreateError(scalar, CaseLimits.DescribeTooManyCharacters());
        }
    }

    private void VisitCollection(YamlNode collection)
    {
        if (!openCollections.Add(collection))
        {
            throw CreateError(collection, $"'&{collection.Anchor}' refers to itself, through an alias or a merge.");
        }

        if (openCollections.Count > CaseLimits.MaxDepth)
        {
            throw CreateError(collection, CaseLimits.DescribeTooDeep());
        }

        foreach (var child in ListChildren(collection))
        {
            Visit(child);
        }

        openCollections.Remove(collection);
    }

    private InputException CreateError(YamlNode node, string cause) => new(file, node.Start.Line, cause);
}

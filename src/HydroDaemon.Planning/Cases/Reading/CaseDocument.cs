using HydroDaemon.Planning.Cases.Reading.Sizes;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Parses the text of a case file as YAML, which includes JSON.</summary>
internal static class CaseDocument
{
    private const char ByteOrderMark = '\uFEFF';
    private const char NoBreakSpace = '\u00A0';

    /// <summary>Parses the text, applies some edits to it in their order, and returns its outermost field.</summary>
    public static CaseField Parse(string text, string file, IEnumerable<CaseEdit> edits)
    {
        if (text.Length > CaseLimits.MaxCharacters)
        {
            throw new InputException(file, line: 1, CaseLimits.DescribeTooManyCharacters());
        }

        var documents = LoadDocuments(NormalizeWhitespace(text), file);
        if (documents.Count == 0)
        {
            throw new InputException(file, line: 1, "the file is empty.");
        }

        if (documents.Count > 1)
        {
            throw new InputException(file, line: 1, "a case file holds one document, not several.");
        }

        var root = documents[0].RootNode;
        foreach (var edit in edits)
        {
            root = edit.ApplyTo(root);
        }

        return CaseField.CreateRoot(root, file);
    }

    /// <summary>Forgives two things that YAML forbids: indenting with tabs, and pasted no-break spaces.</summary>
    private static string NormalizeWhitespace(string text)
    {
        var normalized = text.TrimStart(ByteOrderMark).Replace(NoBreakSpace, ' ');

        // In JSON a tab is always layout, since no string may hold a raw one. In YAML that indents with spaces too, the
        // depth that a tab stands for is unknown, so it is left for the parser to reject.
        var isJson = normalized.TrimStart().StartsWith('{');
        var indentsWithSpaces = normalized.Contains("\n ", StringComparison.Ordinal);
        return isJson || !indentsWithSpaces ? normalized.Replace("\t", "  ") : normalized;
    }

    private static IList<YamlDocument> LoadDocuments(string text, string file)
    {
        try
        {
            return LimitedParser.LoadDocuments(text, file);
        }
        catch (YamlException error)
        {
            throw new InputException(file, error.Start.Line, $"this is not valid YAML or JSON: {error.Message}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // On some broken texts the parser fails with a general exception, which names no line.
            throw new InputException(
                file,
                line: 1,
                "this is not valid YAML or JSON. Look for a bracket or quote that is not closed."
            );
        }
    }
}

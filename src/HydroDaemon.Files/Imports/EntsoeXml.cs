using System.Xml;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Entsoe;
using HydroDaemon.Files.Imports.Sheets;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports;

/// <summary>Reads the documents of ENTSO-E's transparency platform (IEC 62325).</summary>
/// <remarks>
/// A document holds time series, each with periods of numbered points:
/// <code>
/// Publication_MarketDocument
///   type                     A44
///   TimeSeries
///     curveType              A03
///     Period
///       timeInterval         start, end
///       resolution           PT60M
///       Point                position, price.amount
/// </code>
/// The kinds of document differ in their namespaces and in many fields, so elements are known by local name alone.
/// </remarks>
internal sealed class EntsoeXml(string file)
{
    private const string FormatName = "ENTSO-E XML";

    private readonly EntsoePeriodReader periodReader = new(file);
    private readonly Dictionary<string, string> documentFields = [];
    private readonly List<EntsoePeriod> periods = [];
    private readonly List<EntsoeElement> pointsOfOpenPeriod = [];
    private readonly List<string> reasons = [];

    public static DataFile Read(string text, string file, FileHints hints)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), settings);
            return new EntsoeXml(file).ReadDocument(reader, hints);
        }
        catch (XmlException error)
        {
            var cause = text.Contains("<!DOCTYPE", StringComparison.Ordinal)
                ? "a document type declaration is not read, since it could pull in other files."
                : $"this is not valid XML. Was the download cut off? {Excerpt.Shorten(error.Message)}";
            throw new InputException(file, Math.Max(1, error.LineNumber), cause);
        }
    }

    private DataFile ReadDocument(XmlReader reader, FileHints hints)
    {
        reader.MoveToContent();
        var root = reader.LocalName;
        if (
            !root.EndsWith("Document", StringComparison.Ordinal)
            || root.StartsWith("ReserveBid", StringComparison.Ordinal)
        )
        {
            throw new InputException(file, 1, $"'{Excerpt.Shorten(root)}' is no document of published time series.");
        }

        ReadElements(reader);
        if (periods.Count > 0)
        {
            var series = new EntsoeSeriesBuilder(file, periods, IsForecast(), hints).Build();
            return new DataFile(file, FormatName, "UTC", series, []);
        }

        if (root.StartsWith("Acknowledgement", StringComparison.Ordinal))
        {
            var note = $"It is an answer without data: {string.Join(' ', reasons)}";
            return new DataFile(file, FormatName, "UTC", [], [note]);
        }

        throw new InputException(file, 1, "the document holds no period with points.");
    }

    /// <summary>
    /// Collects each text as a field of the innermost container around it, however deep it lies in that.
    /// </summary>
    private void ReadElements(XmlReader reader)
    {
        var openContainers = new Stack<Dictionary<string, string>>([documentFields]);
        var fieldName = "";
        while (reader.Read())
        {
            switch (reader.NodeType)
            {
                case XmlNodeType.Element when reader.Depth >= FileLimits.MaxDepth:
                    var cause = $"the XML is nested more than {FileLimits.MaxDepth} deep, which is the limit.";
                    throw new InputException(file, ((IXmlLineInfo)reader).LineNumber, cause);
                case XmlNodeType.Element:
                    fieldName = reader.LocalName;
                    if (IsContainer(reader.LocalName) && !reader.IsEmptyElement)
                    {
                        openContainers.Push([]);
                    }

                    break;

                case XmlNodeType.Text
                or XmlNodeType.CDATA:
                    openContainers.Peek().TryAdd(fieldName, reader.Value.Trim());
                    break;

                case XmlNodeType.EndElement when IsContainer(reader.LocalName):
                    var element = new EntsoeElement(openContainers.Pop(), ((IXmlLineInfo)reader).LineNumber);
                    CloseContainer(reader.LocalName, element, parentFields: openContainers.Peek());
                    break;
            }
        }
    }

    private static bool IsContainer(string name) =>
        name is "Point" or "Period" or "Reason" || name.EndsWith("TimeSeries", StringComparison.Ordinal);

    private void CloseContainer(string name, EntsoeElement element, Dictionary<string, string> parentFields)
    {
        switch (name)
        {
            case "Point":
                pointsOfOpenPeriod.Add(element);
                break;

            case "Period":
                periods.Add(periodReader.Read(element, pointsOfOpenPeriod, parentFields));
                pointsOfOpenPeriod.Clear();
                break;

            case "Reason":
                reasons.Add($"{element.GetField("text")} (code {element.GetField("code")}).".Trim());
                break;
        }
    }

    private bool IsForecast() =>
        documentFields.GetValueOrDefault("type") switch
        {
            EntsoeCodes.WindAndSolarForecast or EntsoeCodes.GenerationForecast => true,
            EntsoeCodes.TotalLoad => documentFields.GetValueOrDefault("process.processType") != EntsoeCodes.Realised,
            _ => false,
        };
}

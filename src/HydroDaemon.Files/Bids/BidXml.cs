using System.Security.Cryptography;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Files.Bids;

/// <summary>Writes the ladders for one market as an IEC 62325-451-7 <c>ReserveBid_MarketDocument</c>.</summary>
/// <remarks>
/// Each step is a time series with a point for each hour. The schema fixes the order of the elements.
/// </remarks>
/// <param name="market">The process, parties and area that the ladders share.</param>
/// <param name="version">The version of the schema.</param>
internal sealed class BidXml(BidDocument bid, BidAddressJson market, string version)
{
    /// <summary>What stands in place of an EIC code that the case does not give.</summary>
    public const string Unset = "NOT-SET";

    // The schema allows three digits for a revision, and 512 characters for the text of a reason.
    private const int MaxRevision = 999;
    private const int MaxProductNameLength = 200;

    private const int UuidBytes = 16;

    private static readonly string[] Versions = ["7.2", "7.4"];

    private readonly XNamespace xmlNamespace =
        $"urn:iec62325.351:tc57wg16:451-7:reservebiddocument:{version.Replace('.', ':')}";

    // Version 7.4 renamed the elements for units.
    private readonly string unitSuffix = version == "7.2" ? "Measure_Unit.name" : "Measurement_Unit.name";

    /// <summary>
    /// Lists a document for each market and version: bid-v7.2.xml, bid-v7.4.xml, bid-2-v7.2.xml and so on.
    /// </summary>
    public static IEnumerable<ReportFile> ListFiles(BidDocument bid)
    {
        // One document may hold the bids of several resources.
        var laddersByMarket = bid.Ladders.GroupBy(ladder => ladder.Address with { Resource = null });
        foreach (var (index, ladders) in laddersByMarket.Index())
        {
            var stem = index == 0 ? "bid" : $"bid-{index + 1}";
            foreach (var version in Versions)
            {
                var writer = new BidXml(bid, ladders.Key, version);
                yield return ReportFile.FromText($"{stem}-v{version}.xml", () => writer.Write([.. ladders]));
            }
        }
    }

    private string Write(List<LadderJson> ladders) =>
        $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{CreateDocument(ladders)}\n";

    private XElement CreateDocument(List<LadderJson> ladders)
    {
        var start = ladders.Min(ladder => ladder.Start);
        var end = ladders.Max(ladder => ladder.End);
        var document = Element(
            "ReserveBid_MarketDocument",
            Element("mRID", CreateId(part: "")),
            Element("revisionNumber", Math.Min(bid.Revision, MaxRevision)),
            Element("type", BidXmlCodes.ReserveTenderDocumentType),
            Element("process.processType", BidXmlCodes.GetProcessType(market.Process)),
            CreateParticipant("sender", market.Sender, BidXmlCodes.BalancingServiceProviderRole),
            CreateParticipant("receiver", market.Receiver, BidXmlCodes.ReserveAllocatorRole),
            Element("createdDateTime", $"{bid.PreparedAt:uuuu-MM-dd'T'HH:mm:ss'Z'}"),
            CreateInterval("reserveBid_Period.timeInterval", start, end),
            CreateEic("domain.mRID", market.Area),
            CreateParticipant("subject", market.Sender, BidXmlCodes.BalancingServiceProviderRole)
        );

        foreach (var ladder in ladders)
        {
            foreach (var (index, step) in ladder.Steps.Index())
            {
                document.Add(CreateTimeSeries(ladder, step, number: index + 1));
            }
        }

        return document;
    }

    private XElement CreateTimeSeries(LadderJson ladder, BidStepJson step, int number)
    {
        var ladderPart = $"{ladder.Product}\n{ladder.Start}";
        var series = Element("Bid_TimeSeries");
        series.Add(Element("mRID", CreateId($"{ladderPart}\n{number}")));
        series.Add(Element("businessType", BidXmlCodes.OfferBusinessType));
        series.Add(CreateEic("acquiring_Domain.mRID", market.Area));
        series.Add(CreateEic("connecting_Domain.mRID", market.Area));
        series.Add(Element($"quantity_{unitSuffix}", BidXmlCodes.Megawatt));
        if (BidXmlCodes.IsListedCurrency(bid.Currency))
        {
            series.Add(Element("currency_Unit.name", bid.Currency));
        }

        series.Add(Element($"price_{unitSuffix}", BidXmlCodes.Megawatt));
        series.Add(Element("divisible", BidXmlCodes.No));
        if (ladder.Steps.Count > 1)
        {
            // The steps of a ladder share this id, so that one wins only together with the cheaper ones.
            series.Add(Element("multipartBidIdentification", CreateId(ladderPart)));
        }

        series.Add(Element("blockBid", BidXmlCodes.Yes));
        if (ladder.Address.Resource is { } resource)
        {
            series.Add(CreateEic("registeredResource.mRID", resource));
        }

        series.Add(Element("flowDirection.direction", BidXmlCodes.GetDirection(ladder.Direction)));
        series.Add(CreatePeriod(ladder, step));
        series.Add(CreateRemark($"{MakeFitForXml(ladder.Product)}, step {number}"));
        return series;
    }

    private XElement CreatePeriod(LadderJson ladder, BidStepJson step)
    {
        var hourCount = CalendarSteps.SplitIntoHours(ladder.Delivery).Length;
        return Element(
            "Period",
            CreateInterval("timeInterval", ladder.Start, ladder.End),
            Element("resolution", "PT60M"),
            Enumerable.Range(1, hourCount).Select(position => CreatePoint(position, step))
        );
    }

    private XElement CreatePoint(int position, BidStepJson step) =>
        Element(
            "Point",
            Element("position", position),
            Element("quantity.quantity", $"{step.Mw:0.######}"),
            Element("price.amount", $"{step.Price:0.00}")
        );

    private XElement CreateRemark(string text) =>
        Element("Reason", Element("code", BidXmlCodes.ComplementaryInformationReason), Element("text", text));

    private XElement[] CreateParticipant(string party, string? eic, string role) =>
        [
            CreateEic($"{party}_MarketParticipant.mRID", eic),
            Element($"{party}_MarketParticipant.marketRole.type", role),
        ];

    private XElement CreateEic(string name, string? eic) =>
        Element(name, new XAttribute("codingScheme", BidXmlCodes.EicCodingScheme), eic ?? Unset);

    private XElement CreateInterval(string name, Instant start, Instant end) =>
        Element(
            name,
            Element("start", $"{start:uuuu-MM-dd'T'HH:mm'Z'}"),
            Element("end", $"{end:uuuu-MM-dd'T'HH:mm'Z'}")
        );

    private XElement Element(string name, params object[] content) => new(xmlNamespace + name, content);

    /// <summary>Creates the id of a part of the bid as a UUID, which some operators ask for.</summary>
    /// <remarks>
    /// The id is a hash, so that all revisions of a bid have the same ids. The hashed text must
    /// therefore never change.
    /// </remarks>
    private string CreateId(string part)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{bid.Id}\n{market.IdSeed()}\n{part}"));
        var uuid = hash[..UuidBytes];

        // RFC 9562 puts the version into the top four bits of byte 6, and the variant into the top two of byte 8.
        // Version 8 is for UUIDs of one's own making.
        uuid[6] = (byte)((uuid[6] & 0b0000_1111) | 0b1000_0000);
        uuid[8] = (byte)((uuid[8] & 0b0011_1111) | 0b1000_0000);
        return new Guid(uuid, bigEndian: true).ToString();
    }

    /// <summary>Drops the characters that XML cannot hold, and cuts a long name short.</summary>
    private static string MakeFitForXml(string name)
    {
        var allowed = name.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value));
        return string.Concat(allowed.Take(MaxProductNameLength));
    }
}

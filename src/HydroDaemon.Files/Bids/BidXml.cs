using System.Security.Cryptography;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Bids;

/// <summary>A bid as an IEC 62325-451-7 <c>ReserveBid_MarketDocument</c>: a time series for each step, with a point for each hour.</summary>
internal sealed class BidXml(BidDocument bid, BidAddressJson address, string version)
{
    public const string Unset = "NOT-SET";

    private const int MostRevisions = 999;
    private const string Yes = "A01";
    private const string No = "A02";

    // Those of the schemas' code list. Any other has to be left out.
    private const string Currencies =
        "BAM BGN CHF CZK DKK EUR GBP HRK HUF ISK LEK LTL MKD NOK PLN RON RSD SAR SEK SKK TRY UAH USD";

    private readonly XNamespace space =
        $"urn:iec62325.351:tc57wg16:451-7:reservebiddocument:{version.Replace('.', ':')}";
    private readonly string measure = version == "7.2" ? "Measure" : "Measurement";

    /// <summary>One document of each version for each process and pair of parties.</summary>
    public static IEnumerable<ReportFile> Files(BidDocument bid) =>
        from market in bid.Ladders.GroupBy(ladder => ladder.Address with { Resource = null }).Index()
        from version in (string[])["7.2", "7.4"]
        select ReportFile.FromText($"bid{(market.Index > 0 ? $"-{market.Index + 1}" : "")}-v{version}.xml", () =>
            $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{new BidXml(bid, market.Item.Key, version).Document([.. market.Item])}\n"
        );

    // The same bid always has the same ids, in the form of a UUID, which some operators ask for.
    private string Id(string part)
    {
        var bytes = SHA256.HashData(Encoding.UTF8.GetBytes($"{bid.Id}\n{address.IdSeed()}\n{part}"))[..16];
        (bytes[6], bytes[8]) = ((byte)((bytes[6] & 0x0f) | 0x80), (byte)((bytes[8] & 0x3f) | 0x80));
        return new Guid(bytes, bigEndian: true).ToString();
    }

    private XElement Element(string name, params object?[] content) => new(space + name, content);

    private XElement Code(string name, string? eic) =>
        Element(name, new XAttribute("codingScheme", "A01"), eic ?? Unset);

    private XElement Span(string name, Instant start, Instant end) =>
        Element(
            name,
            Element("start", $"{start:uuuu-MM-dd'T'HH:mm'Z'}"),
            Element("end", $"{end:uuuu-MM-dd'T'HH:mm'Z'}")
        );

    private XElement Document(List<LadderJson> ladders) =>
        Element(
            "ReserveBid_MarketDocument",
            Element("mRID", Id("")),
            Element("revisionNumber", Math.Min(bid.Revision, MostRevisions)),
            Element("type", "A37"),
            Element(
                "process.processType",
                address.Process switch
                {
                    ReserveProcessJson.Fcr => "A52",
                    ReserveProcessJson.Afrr => "A51",
                    ReserveProcessJson.Mfrr => "A47",
                    _ => "A46",
                }
            ),
            Code("sender_MarketParticipant.mRID", address.Sender),
            Element("sender_MarketParticipant.marketRole.type", "A46"),
            Code("receiver_MarketParticipant.mRID", address.Receiver),
            Element("receiver_MarketParticipant.marketRole.type", "A34"),
            Element("createdDateTime", $"{bid.PreparedAt:uuuu-MM-dd'T'HH:mm:ss'Z'}"),
            Span(
                "reserveBid_Period.timeInterval",
                ladders.Min(ladder => ladder.Start),
                ladders.Max(ladder => ladder.End)
            ),
            Code("domain.mRID", address.Area),
            Code("subject_MarketParticipant.mRID", address.Sender),
            Element("subject_MarketParticipant.marketRole.type", "A46"),
            ladders.SelectMany(ladder => ladder.Steps.Select((step, i) => Series(ladder, step, i + 1)))
        );

    private XElement Series(LadderJson ladder, BidStepJson step, int number) =>
        Element(
            "Bid_TimeSeries",
            Element("mRID", Id($"{ladder.Product}\n{ladder.Start}\n{number}")),
            Element("businessType", "B74"),
            Code("acquiring_Domain.mRID", address.Area),
            Code("connecting_Domain.mRID", address.Area),
            Element($"quantity_{measure}_Unit.name", "MAW"),
            Currencies.Split(' ').Contains(bid.Currency) ? Element("currency_Unit.name", bid.Currency) : null,
            Element($"price_{measure}_Unit.name", "MAW"),
            Element("divisible", No),
            ladder.Steps.Count > 1
                ? Element("multipartBidIdentification", Id($"{ladder.Product}\n{ladder.Start}"))
                : null,
            Element("blockBid", Yes),
            ladder.Address.Resource is { } resource ? Code("registeredResource.mRID", resource) : null,
            Element(
                "flowDirection.direction",
                ladder.Direction switch
                {
                    ReserveDirectionJson.Up => "A01",
                    ReserveDirectionJson.Down => "A02",
                    _ => "A03",
                }
            ),
            Element(
                "Period",
                Span("timeInterval", ladder.Start, ladder.End),
                Element("resolution", "PT60M"),
                CalendarSteps
                    .SplitIntoHours(ladder.Delivery)
                    .Select(
                        (_, hour) =>
                            Element(
                                "Point",
                                Element("position", hour + 1),
                                Element("quantity.quantity", $"{step.Mw:0.######}"),
                                Element("price.amount", $"{step.Price:0.00}")
                            )
                    )
            ),
            Element("Reason", Element("code", "A95"), Element("text", $"{Plain(ladder.Product)}, step {number}"))
        );

    private static string Plain(string name) =>
        string.Concat(
            name.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)).Take(200)
        );
}

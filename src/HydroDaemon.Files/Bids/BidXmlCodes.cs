using HydroDaemon.Files.Formats.Released;

namespace HydroDaemon.Files.Bids;

/// <summary>The entries of ENTSO-E's code lists that a bid document uses.</summary>
internal static class BidXmlCodes
{
    public const string Yes = "A01";
    public const string No = "A02";
    public const string EicCodingScheme = "A01";
    public const string ReserveTenderDocumentType = "A37";
    public const string BalancingServiceProviderRole = "A46";
    public const string ReserveAllocatorRole = "A34";
    public const string OfferBusinessType = "B74";
    public const string ComplementaryInformationReason = "A95";
    public const string Megawatt = "MAW";

    private static readonly string[] Currencies =
        "BAM BGN CHF CZK DKK EUR GBP HRK HUF ISK LEK LTL MKD NOK PLN RON RSD SAR SEK SKK TRY UAH USD".Split(' ');

    /// <summary>Whether the schemas allow a currency.</summary>
    public static bool IsListedCurrency(string currency) => Currencies.Contains(currency);

    public static string GetProcessType(ReserveProcessJson process) =>
        process switch
        {
            ReserveProcessJson.Fcr => "A52",
            ReserveProcessJson.Afrr => "A51",
            ReserveProcessJson.Mfrr => "A47",
            // This is replacement reserve.
            _ => "A46",
        };

    public static string GetDirection(ReserveDirectionJson direction) =>
        direction switch
        {
            ReserveDirectionJson.Up => "A01",
            ReserveDirectionJson.Down => "A02",
            _ => "A03",
        };
}

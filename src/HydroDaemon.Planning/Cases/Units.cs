using System.Text.RegularExpressions;

namespace HydroDaemon.Planning.Cases;

/// <summary>Recognises the units of measure that people write in several ways.</summary>
internal static partial class Units
{
    /// <summary>
    /// Gives the one spelling of a unit that the rest of the code uses, such as <c>m3/s</c> for "m³ / s", or
    /// <c>EUR/MWh</c> for "€/mwh". An unknown unit is only trimmed.
    /// </summary>
    public static string Canonicalize(string unit)
    {
        var plain = unit.Replace(" ", "").Replace('³', '3').Replace("^3", "3").Replace("€", "EUR");
        var price = PricePattern().Match(plain);
        if (price.Success)
        {
            var currency = price.Groups["currency"].Value.ToUpperInvariant();
            var isPerMwh = price.Groups["per"].Value.Equals("MWh", StringComparison.OrdinalIgnoreCase);
            return isPerMwh ? $"{currency}/MWh" : $"{currency}/MW/h";
        }

        return plain.ToUpperInvariant() switch
        {
            "M3/S" => "m3/s",
            "HM3" => "hm3",
            // Planners write Mm3 for a million m³. In small letters it is a cubic millimetre.
            "MM3" when plain != "mm3" => "hm3",
            "M" or "MASL" or "MA.S.L." or "METRES" or "METERS" => "m",
            "MW" => "MW",
            "MWH" => "MWh",
            "GWH" => "GWh",
            _ => unit.Trim(),
        };
    }

    /// <summary>The currency code of a canonical unit, or null if the unit is no price.</summary>
    public static string? CurrencyOf(string canonical)
    {
        var price = PricePattern().Match(canonical);
        return price.Success ? price.Groups["currency"].Value : null;
    }

    /// <summary>Tells whether two canonical units mean the same. Money per MW and hour equals money per MWh.</summary>
    public static bool AreEquivalent(string a, string b)
    {
        if (a == b)
        {
            return true;
        }

        var currency = CurrencyOf(a);
        return currency is not null && currency == CurrencyOf(b);
    }

    // A currency of three letters per MWh, or per MW and hour, which is written MW/h, (MWh), (MW*h) or MW·h.
    [GeneratedRegex(@"^(?<currency>[A-Za-z]{3})/(?<per>MWh|MW/h|\(MW[*·]?h\)|MW[*·]h)$", RegexOptions.IgnoreCase)]
    private static partial Regex PricePattern();
}

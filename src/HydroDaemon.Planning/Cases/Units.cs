using System.Text.RegularExpressions;

namespace HydroDaemon.Planning.Cases;

/// <summary>The spellings of units.</summary>
internal static partial class Units
{
    /// <summary>The one spelling of a unit that people write in several ways. Anything unknown comes back trimmed.</summary>
    public static string Canonicalize(string unit)
    {
        var plain = unit.Replace(" ", "").Replace('³', '3').Replace("^3", "3").Replace("€", "EUR");
        if (Money().Match(plain) is { Success: true } money)
        {
            return money.Groups[1].Value.ToUpperInvariant()
                + (money.Groups[2].Value.Equals("MWh", StringComparison.OrdinalIgnoreCase) ? "/MWh" : "/MW/h");
        }

        return plain.ToUpperInvariant() switch
        {
            "M3/S" => "m3/s",
            "HM3" or "MM3" when plain != "mm3" => "hm3",
            "M" or "MASL" or "MA.S.L." or "METRES" or "METERS" => "m",
            "MW" => "MW",
            "MWH" => "MWh",
            "GWH" => "GWh",
            _ => unit.Trim(),
        };
    }

    /// <summary>The currency of a price unit, or null for any other unit.</summary>
    public static string? CurrencyOf(string canonical) =>
        Money().Match(canonical) is { Success: true } money ? money.Groups[1].Value : null;

    /// <summary>Whether two canonical units are the same. Money per MW and hour is money per MWh.</summary>
    public static bool AreEquivalent(string a, string b) =>
        a == b || (CurrencyOf(a) is { } currency && currency == CurrencyOf(b));

    [GeneratedRegex(@"^([A-Za-z]{3})/(MWh|MW/h|\(MW[*·]?h\)|MW[*·]h)$", RegexOptions.IgnoreCase)]
    private static partial Regex Money();
}

using System.Text.RegularExpressions;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports;

/// <summary>Finds units in headings and cells, and spells each in one way.</summary>
/// <remarks>
/// A known unit is one of price, power, energy, flow or volume, and is found anywhere in a text. Any other unit is
/// found only in brackets or alone in a cell. <see cref="UnitScales"/> says which units can be converted.
/// </remarks>
internal static partial class UnitText
{
    private const int CurrencyCodeLength = 3;

    /// <summary>Matches <c>EUR</c>, <c>€</c>, <c>ct</c> and <c>Rp.</c>.</summary>
    private const string MoneyPattern =
        @"(?:EUR|Euro|€|CHF|NOK|SEK|DKK|GBP|£|PLN|CZK|HUF|RON|BGN|USD|ct|cent|Rp\.?|øre|öre)";

    /// <summary>Matches <c>/</c>, <c>per</c> and <c>pro</c>, with the spaces around them.</summary>
    private const string PerPattern = " ?(?:/| per | pro ) ?";

    /// <summary>Matches what may follow the MW of a price: <c>h</c>, <c>)/h</c>, <c>*h)</c> or <c>/week</c>.</summary>
    private const string DurationPattern = @"(?:\)? ?[/*·]? ?h\)?|/week|\))";

    /// <summary>Matches <c>EUR/MWh</c>, <c>ct pro kWh</c>, <c>(EUR/MW)/h</c> and <c>CHF/(MW*h)</c>.</summary>
    private const string PricePattern = $@"\(?{MoneyPattern}{PerPattern}\(?[kM]W{DurationPattern}?";

    /// <summary>Matches <c>kW</c> and <c>GWh</c>.</summary>
    private const string PowerOrEnergyPattern = "[kMGT]Wh?";

    /// <summary>Matches <c>m³/s</c>, <c>m^3 s-1</c> and <c>l/s</c>.</summary>
    private const string FlowPattern = @"m(?:\^?3|³) ?(?:/ ?s|s-1)|l/s";

    /// <summary>Matches <c>hm3</c>, <c>Mm³</c> and <c>Mio. m³</c>, but not <c>mm3</c>.</summary>
    private const string VolumePattern = @"(?:hm|(?-i:Mm)|Mio\.? ?m)(?:3|³)";

    /// <summary>Returns the unit in a heading, or null if it has none.</summary>
    /// <remarks>It may stand in brackets, in words of its own, or in a name such as <c>price_eur_per_mwh</c>.</remarks>
    public static string? FindInHeading(string heading) =>
        FindKnownUnit(heading) ?? FindOtherUnitInBrackets(heading) ?? FindCurrency(heading) ?? FindBareUnit(heading);

    /// <summary>Returns the known unit that a text names, or null if it names none or several.</summary>
    public static string? FindOnlyUnit(string text)
    {
        var units = KnownUnit().Matches(text).Select(match => NormalizeSpelling(match.Value)).Distinct().ToList();
        return units.Count == 1 ? units[0] : null;
    }

    /// <summary>Whether a cell holds a unit and at most one other character, such as the star of a footnote.</summary>
    public static bool IsUnit(string cell)
    {
        var bare = cell.Trim('[', ']', '(', ')');
        return OtherUnit().IsMatch(bare) || KnownUnit().Match(bare).Length >= bare.Length - 1;
    }

    /// <summary>Removes the brackets that hold a unit, and keeps all others.</summary>
    public static string RemoveFromHeading(string heading) =>
        BracketedText().Replace(heading, match => FindInHeading(match.Value) is null ? match.Value : "");

    /// <summary>
    /// Spells a unit as a case does: <c>€ pro mwh</c> becomes <c>EUR/MWh</c>, and so does <c>EUR</c>.
    /// </summary>
    public static string NormalizeSpelling(string unit)
    {
        var plain = ReplaceSymbolsAndWords(unit);
        return plain.Split('/', 2) switch
        {
            [var currency] when IsCurrencyCode(currency) => $"{currency}/MWh",
            [var power] when IsInWatts(power) => SpellWatts(power),
            [var money, var quantity] when IsInKilowattsOrMegawatts(quantity) => SpellPrice(money, quantity),
            _ => Units.Canonicalize(plain),
        };
    }

    private static string? FindKnownUnit(string heading)
    {
        var unit = KnownUnit().Match(SpellOutUnderscores(heading));
        if (!unit.Success)
        {
            return null;
        }

        // A name such as price_eur_per_mw_h was matched as EUR/MWh, but means EUR/MW/h.
        var isPerMwAndHour = heading.EndsWith("mw_h", StringComparison.OrdinalIgnoreCase);
        return NormalizeSpelling(isPerMwAndHour ? unit.Value[..^1] + "/h" : unit.Value);
    }

    /// <summary>Turns <c>price_eur_per_mwh</c> into <c>price eur/mwh</c>.</summary>
    private static string SpellOutUnderscores(string heading) =>
        heading
            .Replace("_per_", "/", StringComparison.OrdinalIgnoreCase)
            .Replace("mw_h", "mwh", StringComparison.OrdinalIgnoreCase)
            .Replace("mw_week", "mw/week", StringComparison.OrdinalIgnoreCase)
            .Replace("eur_mwh", "eur/mwh", StringComparison.OrdinalIgnoreCase)
            .Replace('_', ' ');

    private static string? FindOtherUnitInBrackets(string heading)
    {
        var content = BracketedText().Match(heading).Groups["content"];
        return content.Success && OtherUnit().IsMatch(content.Value) ? NormalizeSpelling(content.Value) : null;
    }

    private static string? FindCurrency(string heading)
    {
        var currency = TrailingCurrency().Match(heading);
        return currency.Success ? NormalizeSpelling(currency.Value.ToUpperInvariant()) : null;
    }

    private static string? FindBareUnit(string heading)
    {
        if (heading.EndsWith("_pct", StringComparison.OrdinalIgnoreCase))
        {
            return "%";
        }

        // A single letter such as "m" is more likely a name.
        return heading.Length > 1 && OtherUnit().IsMatch(heading) ? NormalizeSpelling(heading) : null;
    }

    private static string ReplaceSymbolsAndWords(string unit) =>
        PerInWords()
            .Replace(unit, "/")
            .Replace(" ", "")
            .Replace("(", "")
            .Replace(")", "")
            .Replace("€", "EUR")
            .Replace("£", "GBP")
            .Replace("Euro", "EUR", StringComparison.OrdinalIgnoreCase)
            .Replace("s-1", "/s")
            .Replace("Mio.m", "hm")
            .Replace("Miom", "hm");

    // MWH has three capitals too.
    private static bool IsCurrencyCode(string text) =>
        text.Length == CurrencyCodeLength && text.All(char.IsAsciiLetterUpper) && !text.Contains('W');

    private static bool IsInWatts(string text) => text is [_, 'w' or 'W', ..];

    private static bool IsInKilowattsOrMegawatts(string text) => text is ['k' or 'K' or 'm' or 'M', 'w' or 'W', ..];

    /// <summary>Turns <c>KWH</c> into <c>kWh</c>, and <c>mw</c> into <c>MW</c>.</summary>
    private static string SpellWatts(string text)
    {
        var prefix = text[0] is 'k' or 'K' ? 'k' : char.ToUpperInvariant(text[0]);
        return $"{prefix}W{text[2..].ToLowerInvariant()}";
    }

    /// <summary>Turns <c>chf</c> and <c>MW*h</c> into <c>CHF/MW/h</c>.</summary>
    private static string SpellPrice(string money, string quantity)
    {
        var isCode = money.Length == CurrencyCodeLength && money.All(char.IsAsciiLetter);
        var spelledMoney = isCode ? money.ToUpperInvariant() : money;
        var spelledQuantity = SpellWatts(quantity).Replace('*', '/').Replace('·', '/');
        return $"{spelledMoney}/{spelledQuantity}";
    }

    /// <summary>Matches the unit in <c>Load in MW</c>, but nothing in <c>MWST</c> or <c>t/MWh</c>.</summary>
    [GeneratedRegex(
        $@"(?<![\p{{L}}\d/])(?:{PricePattern}|{PowerOrEnergyPattern}|{FlowPattern}|{VolumePattern})(?![\p{{L}}\d/])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex KnownUnit();

    /// <summary>
    /// Matches the whole of <c>°C</c>, <c>m ü.M.</c>, <c>1000 m³</c>, <c>GWh/week</c> and <c>EUR/t</c>.
    /// </summary>
    [GeneratedRegex(
        @"^(%|°C|mm?|cm|mm/\w+|m ?ü\.? ?M\.?"
            + @"|(1.?000 ?)?m(3|³)(/\w+)?|cfs|ft3/s"
            + @"|(?-i:[kMG]?W)h?/\w+|(?-i:[A-Z]{3})/(MWh|t\w*))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherUnit();

    /// <summary>Matches <c>[MW]</c> and <c>(CET)</c>.</summary>
    [GeneratedRegex(@"\[(?<content>[^\[\]]*)\]|\((?<content>[^()]*)\)")]
    private static partial Regex BracketedText();

    /// <summary>Matches the middle of <c>EUR per MWh</c> and <c>ct pro kWh</c>.</summary>
    [GeneratedRegex(" (per|pro) ", RegexOptions.IgnoreCase)]
    private static partial Regex PerInWords();

    /// <summary>Matches the currency in <c>Price [CHF]</c>, <c>price_eur</c> and <c>SpotPriceDKK</c>.</summary>
    [GeneratedRegex(
        @"(?<=[\[(_ ]|(?-i:[a-z](?=[A-Z])))(EUR|€|CHF|NOK|SEK|DKK|GBP|PLN|CZK|HUF|RON|BGN|USD)(?=[\])]|$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TrailingCurrency();
}

using System.Text.RegularExpressions;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports;

/// <summary>Finds units in headings, and spells each in one way.</summary>
internal static partial class UnitText
{
    private const string Known = """
        \(?(?:EUR|Euro|€|CHF|NOK|SEK|DKK|GBP|£|PLN|CZK|HUF|RON|BGN|USD|ct|cent|Rp\.?|øre|öre)\ ?(?:/|\ per\ |\ pro\ )\ ?\(
            ?[kM]W(?:\)?\ ?[/*·]?\ ?h\)?|/week|\))?
        | [kMGT]Wh? | m(?:\^?3|³)\ ?(?:/\ ?s|s-1) | l/s | (?:hm|(?-i:Mm)|Mio\.?\ ?m)(?:3|³)
        """;

    /// <summary>In brackets, in words of its own, or as the end of a name such as <c>price_eur_per_mwh</c>.</summary>
    public static string? In(string heading)
    {
        var words = heading
            .Replace("_per_", "/", StringComparison.OrdinalIgnoreCase)
            .Replace("mw_h", "mwh", StringComparison.OrdinalIgnoreCase)
            .Replace("mw_week", "mw/week", StringComparison.OrdinalIgnoreCase)
            .Replace("eur_mwh", "eur/mwh", StringComparison.OrdinalIgnoreCase)
            .Replace('_', ' ');
        return AnyKnown().Match(words) is { Success: true } known
                ? Spelled(
                    heading.EndsWith("mw_h", StringComparison.OrdinalIgnoreCase)
                        ? known.Value[..^1] + "/h"
                        : known.Value
                )
            : Bracketed().Match(heading) is { Success: true } other && Other().IsMatch(other.Groups[1].Value)
                ? Spelled(other.Groups[1].Value)
            : Currency().Match(heading) is { Success: true } currency ? Spelled(currency.Value.ToUpperInvariant())
            : heading.EndsWith("_pct", StringComparison.OrdinalIgnoreCase) ? "%"
            : Other().IsMatch(heading) && heading.Length > 1 ? Spelled(heading)
            : null;
    }

    public static string? OnlyOneIn(string text) =>
        AnyKnown().Matches(text).Select(match => Spelled(match.Value)).Distinct().ToList() is [var only] ? only : null;

    public static bool IsUnit(string cell) =>
        cell.Trim('[', ']', '(', ')') is var bare
        && (Other().IsMatch(bare) || AnyKnown().Match(bare).Length >= bare.Length - 1);

    public static string Without(string heading) =>
        Bracketed().Replace(heading, match => In(match.Value) is null ? match.Value : "");

    /// <summary>A currency alone is a price per MWh.</summary>
    public static string Spelled(string unit)
    {
        var plain = Per()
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
        return plain.Split('/', 2) switch
        {
            [{ Length: 3 } currency] when currency.All(char.IsAsciiLetterUpper) && !currency.Contains('W') =>
                $"{currency}/MWh",
            [var money, ['k' or 'K' or 'm' or 'M', 'w' or 'W', ..] per] =>
                $"{(money.Length == 3 && money.All(char.IsAsciiLetter) ? money.ToUpperInvariant() : money)}/{Power(per).Replace('*', '/').Replace('·', '/')}",
            [[_, 'w' or 'W', ..] power] => Power(power),
            _ => Units.Canonicalize(plain),
        };

        static string Power(string text) =>
            $"{(text[0] is 'k' or 'K' ? 'k' : char.ToUpperInvariant(text[0]))}W{text[2..].ToLowerInvariant()}";
    }

    [GeneratedRegex(
        @"(?<![\p{L}\d/])(?:" + Known + @")(?![\p{L}\d/])",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AnyKnown();

    [GeneratedRegex(
        @"^(%|°C|mm?|cm|mm/\w+|m ?ü\.? ?M\.?|(1.?000 ?)?m(3|³)(/\w+)?|cfs|ft3/s|(?-i:[kMG]?W)h?/\w+|(?-i:[A-Z]{3})/(MWh|t\w*))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Other();

    [GeneratedRegex(@"\[([^\[\]]*)\]|\((?<1>[^()]*)\)")]
    private static partial Regex Bracketed();

    [GeneratedRegex(" (per|pro) ", RegexOptions.IgnoreCase)]
    private static partial Regex Per();

    [GeneratedRegex(
        @"(?<=[\[(_ ]|(?-i:[a-z](?=[A-Z])))(EUR|€|CHF|NOK|SEK|DKK|GBP|PLN|CZK|HUF|RON|BGN|USD)(?=[\])]|$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Currency();
}

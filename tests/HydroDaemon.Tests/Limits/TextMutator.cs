using System.Text;
using System.Text.RegularExpressions;
using HydroDaemon.Tests.Imports;

namespace HydroDaemon.Tests.Limits;

/// <summary>Changes a text in a repeatable way. Most changes keep its syntax, so that they reach the later checks.</summary>
/// <param name="oddWords">What may take the place of a word or a number, beside the text's own words.</param>
internal sealed partial class TextMutator(int seed, string[] oddWords)
{
    private const int MaxChanges = 3;

    // One text in so many is damaged byte by byte instead.
    private const int TextsPerDamagedText = 5;

    private readonly Random random = new(seed);
    private readonly RandomDamage damage = new(seed);

    /// <summary>How many texts a fuzz test tries. FUZZ_ROUNDS asks for more.</summary>
    public static int Rounds =>
        int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out var rounds) ? rounds : 300;

    public byte[] Mutate(string text)
    {
        if (random.Next(TextsPerDamagedText) == 0)
        {
            return damage.ApplyTo(Encoding.UTF8.GetBytes(text));
        }

        var changeCount = random.Next(1, MaxChanges + 1);
        for (var change = 0; change < changeCount; change++)
        {
            text = ReplaceOnePiece(text);
        }

        return Encoding.UTF8.GetBytes(text);
    }

    [GeneratedRegex(@"[\w.+/-]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>[^<>]*</[^<>]*>")]
    private static partial Regex InnermostCollection();

    [GeneratedRegex(@".*\n")]
    private static partial Regex Line();

    private string ReplaceOnePiece(string text)
    {
        Regex[] patterns = [Word(), Word(), Digits(), InnermostCollection(), Line()];
        var pieces = patterns[random.Next(patterns.Length)].Matches(text);
        if (pieces.Count == 0)
        {
            return text;
        }

        var replaced = pieces[random.Next(pieces.Count)];
        var takesOddWord = random.Next(2) == 0;
        var replacement = takesOddWord
            ? oddWords[random.Next(oddWords.Length)]
            : pieces[random.Next(pieces.Count)].Value;
        return text.Remove(replaced.Index, replaced.Length).Insert(replaced.Index, replacement);
    }
}

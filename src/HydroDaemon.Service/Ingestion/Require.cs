using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Checks on single fields of a message. Each throws an <see cref="InputException"/> with the cause.</summary>
internal static class Require
{
    // Beyond this a double no longer holds whole numbers exactly, and no solver copes.
    private const double MaxMagnitude = 1e15;

    public static void KnownName(string what, string name, IEnumerable<string> knownNames)
    {
        if (!knownNames.Contains(name))
        {
            throw CaseCatalogue.CreateUnknownNameError(what, name, knownNames);
        }
    }

    /// <param name="owner">What has the expected unit, as words for the error.</param>
    public static void SameUnit(string given, string expected, string owner)
    {
        if (!Units.AreEquivalent(Units.Canonicalize(given), expected))
        {
            throw new InputException($"the unit is '{given}', but {owner} is in {expected}.");
        }
    }

    public static void UsableNumber(string field, double number)
    {
        if (double.IsNaN(number) || Math.Abs(number) > MaxMagnitude)
        {
            throw new InputException($"'{field}' is too large to plan with.");
        }
    }

    public static void NonNegativeNumber(string field, double number)
    {
        if (number < 0)
        {
            throw new InputException($"'{field}' must not be negative.");
        }

        UsableNumber(field, number);
    }

    public static void ValidInterval(DateTimeOffset start, DateTimeOffset end)
    {
        if (end <= start || end > start.AddYears(MessageTimes.MaxYears))
        {
            throw new InputException($"'end' must come after 'start', by at most {MessageTimes.MaxYears} years.");
        }
    }
}

using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads what a case's plant costs, and on what terms its value is judged.</summary>
internal static class InvestmentReader
{
    private const int MaxYears = 200;

    private static readonly OrderedDictionary<string, SupportKind> SupportKinds = new()
    {
        ["tariff"] = SupportKind.Tariff,
        ["premium"] = SupportKind.Premium,
    };

    public static Investment Read(CaseField? field, Portfolio portfolio)
    {
        var defaults = Investment.None;
        if (field is null)
        {
            return defaults;
        }

        var section = field.AsSection("cost", "costPerYear", "rates", "lifetimes", "support", "windFactor");
        return new Investment(
            Cost: section["cost"]?.AsNonNegative() ?? defaults.Cost,
            CostPerYear: section["costPerYear"]?.AsNonNegative() ?? defaults.CostPerYear,
            Rates: ReadDistinctNumbers(section["rates"], ReadRate) ?? defaults.Rates,
            Lifetimes: ReadDistinctNumbers(section["lifetimes"], ReadYears) ?? defaults.Lifetimes,
            Support: ReadSupport(section["support"], portfolio),
            WindFactor: section["windFactor"]?.AsPositive() ?? defaults.WindFactor
        );
    }

    /// <summary>Reads one number or a list, without repeats, or returns null for a field that is left out.</summary>
    private static List<double>? ReadDistinctNumbers(CaseField? field, Func<CaseField, double> readNumber)
    {
        if (field is null)
        {
            return null;
        }

        var items = field.AsOneOrMore();
        if (items.Count == 0)
        {
            throw field.CreateError("give at least one.");
        }

        return [.. items.Select(readNumber).Distinct()];
    }

    private static double ReadRate(CaseField field)
    {
        var rate = field.AsNonNegative();
        if (rate >= 1)
        {
            throw field.CreateError("a rate is a share: 0.08 for 8 %.");
        }

        return rate;
    }

    private static double ReadYears(CaseField field)
    {
        var years = field.AsNumber();
        if (years is < 1 or > MaxYears)
        {
            throw field.CreateError($"give from 1 to {MaxYears} years.");
        }

        return years;
    }

    private static RenewableSupport? ReadSupport(CaseField? field, Portfolio portfolio)
    {
        if (field is null)
        {
            return null;
        }

        var section = field.AsSection("kind", "tariff", "managementPremium", "flexibilityPremium", "years");
        var hasRenewables = portfolio.Generators.Any(generator => !generator.IsThermal);
        if (!hasRenewables)
        {
            throw field.CreateError("it is paid to renewables, and the case has none.");
        }

        return new RenewableSupport(
            Kind: section.GetRequired("kind").AsChoice(SupportKinds),
            Tariff: section.GetRequired("tariff").AsNonNegative(),
            ManagementPremium: section["managementPremium"]?.AsNonNegative() ?? 0,
            FlexibilityPremium: section["flexibilityPremium"]?.AsNonNegative() ?? 0,
            Years: section["years"] is { } years ? ReadYears(years) : double.PositiveInfinity
        );
    }
}

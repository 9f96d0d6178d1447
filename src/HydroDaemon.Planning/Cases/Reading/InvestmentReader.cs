namespace HydroDaemon.Planning.Cases.Reading;

internal static class InvestmentReader
{
    public static Investment Read(Field? field, Portfolio portfolio)
    {
        var (given, usual) = (
            field?.Section("cost", "costPerYear", "rates", "lifetimes", "support", "windFactor"),
            Investment.None
        );
        return new Investment(
            given?["cost"]?.NonNegative() ?? 0,
            given?["costPerYear"]?.NonNegative() ?? 0,
            Several(given?["rates"], rate =>
                rate.Number() < 1 ? rate.NonNegative() : throw rate.Error("a rate is a share: 0.08 for 8 %.")
            ) ?? usual.Rates,
            Several(given?["lifetimes"], Years) ?? usual.Lifetimes,
            given?["support"] is { } support ? ReadSupport(support, portfolio) : null,
            given?["windFactor"]?.Positive() ?? 1
        );
    }

    private static double Years(Field field) =>
        field.Number() is >= 1 and <= 200 and var years ? years : throw field.Error("give from 1 to 200 years.");

    private static List<double>? Several(Field? field, Func<Field, double> read) =>
        field?.OneOrMore() is []
            ? throw field.Error("give at least one.")
            : field?.OneOrMore().Select(read).Distinct().ToList();

    private static Support ReadSupport(Field field, Portfolio portfolio)
    {
        var given = field.Section("kind", "tariff", "managementPremium", "flexibilityPremium", "years");
        return portfolio.Generators.All(one => one.IsThermal)
            ? throw field.Error("it is paid to renewables, and the case has none.")
            : new Support(
                given.Required("kind").Choice(("tariff", SupportKind.Tariff), ("premium", SupportKind.Premium)),
                given.Required("tariff").NonNegative(),
                given["managementPremium"]?.NonNegative() ?? 0,
                given["flexibilityPremium"]?.NonNegative() ?? 0,
                given["years"] is { } years ? Years(years) : double.PositiveInfinity
            );
    }
}

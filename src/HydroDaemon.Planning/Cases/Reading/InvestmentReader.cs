namespace HydroDaemon.Planning.Cases.Reading;

internal static class InvestmentReader
{
    public static Investment Read(CaseField? field, Portfolio portfolio)
    {
        var (given, usual) = (
            field?.AsSection("cost", "costPerYear", "rates", "lifetimes", "support", "windFactor"),
            Investment.None
        );
        return new Investment(
            given?["cost"]?.AsNonNegative() ?? 0,
            given?["costPerYear"]?.AsNonNegative() ?? 0,
            Several(given?["rates"], rate =>
                rate.AsNumber() < 1 ? rate.AsNonNegative() : throw rate.CreateError("a rate is a share: 0.08 for 8 %.")
            ) ?? usual.Rates,
            Several(given?["lifetimes"], Years) ?? usual.Lifetimes,
            given?["support"] is { } support ? ReadSupport(support, portfolio) : null,
            given?["windFactor"]?.AsPositive() ?? 1
        );
    }

    private static double Years(CaseField field) =>
        field.AsNumber() is >= 1 and <= 200 and var years
            ? years
            : throw field.CreateError("give from 1 to 200 years.");

    private static List<double>? Several(CaseField? field, Func<CaseField, double> read) =>
        field?.AsOneOrMore() is []
            ? throw field.CreateError("give at least one.")
            : field?.AsOneOrMore().Select(read).Distinct().ToList();

    private static RenewableSupport ReadSupport(CaseField field, Portfolio portfolio)
    {
        var given = field.AsSection("kind", "tariff", "managementPremium", "flexibilityPremium", "years");
        return portfolio.Generators.All(one => one.IsThermal)
            ? throw field.CreateError("it is paid to renewables, and the case has none.")
            : new RenewableSupport(
                given.GetRequired("kind").AsChoice(("tariff", SupportKind.Tariff), ("premium", SupportKind.Premium)),
                given.GetRequired("tariff").AsNonNegative(),
                given["managementPremium"]?.AsNonNegative() ?? 0,
                given["flexibilityPremium"]?.AsNonNegative() ?? 0,
                given["years"] is { } years ? Years(years) : double.PositiveInfinity
            );
    }
}

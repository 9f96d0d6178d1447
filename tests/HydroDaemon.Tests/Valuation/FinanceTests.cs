using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Valuation;

namespace HydroDaemon.Tests.Valuation;

public class FinanceTests
{
    // Keles's table 6.1: 625 EUR/kW and 9,000 EUR/MW a year, for 250 MW.
    private static readonly Investment Caes = Case.Parse(
        File.ReadAllText(Project.File("config/caes.yaml")),
        "caes.yaml"
    ).Investment;

    // Tables 6.2 and 6.3.
    [Theory]
    [InlineData(13.89, 5.5)]
    [InlineData(9.06, 0.6)]
    [InlineData(10.09, 1.9)]
    [InlineData(10.12, 2.0)]
    [InlineData(14.40, 6.0)]
    [InlineData(11.24, 3.0)]
    public void His_returns_give_his_annuity_and_rates_of_return(double millions, double percent)
    {
        var finance = new Finance(Caes, 1e6 * millions, 1e6 * millions);
        var usual = finance.EvaluateAll().First();
        Assert.Equal(16.89, usual.Annuity / 1e6, 2);
        Assert.Equal(percent, 100 * usual.Irr!.Value, 0.15);
        Assert.Equal(usual.Annuity - (1e6 * millions), usual.CapacityPayment, 3);
        Assert.Equal(0, finance.Npv(usual.Irr.Value, 25), 10.0);
    }

    // At 10 %: 100 invested, 10 a year, and 70 in the one year of support, then 43.1: −100 + 60 / 1.1 + 33.1 / 1.21.
    [Fact]
    public void Support_counts_only_while_it_lasts()
    {
        var finance = new Finance(
            new Investment(100, 10, [0.1], [2], new RenewableSupport(SupportKind.Tariff, 0, 0, 0, 1), 1),
            70,
            43.1
        );
        Assert.Equal(-100 + (60 / 1.1) + (33.1 / 1.21), finance.Npv(0.1, 2), 9);
        Assert.Equal(-6.9, finance.Npv(0, 2), 9);
        Assert.Null((finance with { Return = 5, LaterReturn = 5 }).Evaluate(0.1, 2).Irr);
    }
}

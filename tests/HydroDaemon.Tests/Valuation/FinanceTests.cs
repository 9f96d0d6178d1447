using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Valuation;

namespace HydroDaemon.Tests.Valuation;

/// <summary>Tests the annuity, the net present value and the internal rate of return of an investment.</summary>
public class FinanceTests
{
    private const double Million = 1e6;

    // The plant costs 100, and 10 in each year. It lasts for two years, and is supported in the first.
    private static readonly Investment SupportedForOneYear = new(
        Cost: 100,
        CostPerYear: 10,
        Rates: [0.1],
        Lifetimes: [2],
        Support: new RenewableSupport(
            SupportKind.Tariff,
            Tariff: 0,
            ManagementPremium: 0,
            FlexibilityPremium: 0,
            Years: 1
        ),
        WindFactor: 1
    );

    // The rows are from Keles's tables 6.2 and 6.3.
    [Theory]
    [InlineData(13.89, 5.5)]
    [InlineData(9.06, 0.6)]
    [InlineData(10.09, 1.9)]
    [InlineData(10.12, 2.0)]
    [InlineData(14.40, 6.0)]
    [InlineData(11.24, 3.0)]
    public void The_returns_of_Keles_give_his_annuity_and_rates_of_return(double returnMillions, double irrPercent)
    {
        var compressedAirPlant = Case.Parse(File.ReadAllText(Project.File("config/caes.yaml")), "caes.yaml");
        var yearlyReturn = returnMillions * Million;
        var finance = new Finance(compressedAirPlant.Investment, Return: yearlyReturn, LaterReturn: yearlyReturn);

        var economics = finance.EvaluateAll().First();

        Assert.Equal(16.89, economics.Annuity / Million, precision: 2);
        Assert.Equal(irrPercent, 100 * economics.Irr!.Value, tolerance: 0.15);
        Assert.Equal(0, finance.Npv(economics.Irr.Value, lifetime: 25), tolerance: 10.0);

        // His table 6.1 has 625 EUR/kW and 9,000 EUR/MW a year, for 250 MW. The default is 25 years at 8 %.
        var annuityFactor = Enumerable.Range(1, 25).Sum(year => Math.Pow(1.08, -year));
        var annuity = (625 * 250_000 / annuityFactor) + (9000 * 250);
        Assert.Equal(annuity, economics.Annuity, precision: 3);

        // The capacity payment makes up what the return lacks to cover the annuity.
        Assert.Equal(annuity - yearlyReturn, economics.CapacityPayment, precision: 3);
    }

    [Fact]
    public void Support_counts_only_while_it_lasts()
    {
        var finance = new Finance(SupportedForOneYear, Return: 70, LaterReturn: 43.1);

        var npvAtTenPercent = finance.Npv(rate: 0.1, lifetime: 2);
        var npvWithoutInterest = finance.Npv(rate: 0, lifetime: 2);

        const double FirstYear = 70 - 10;
        const double SecondYear = 43.1 - 10;
        Assert.Equal(-100 + (FirstYear / 1.1) + (SecondYear / 1.21), npvAtTenPercent, precision: 9);
        Assert.Equal(-100 + FirstYear + SecondYear, npvWithoutInterest, precision: 9);
    }

    [Fact]
    public void A_plant_that_does_not_earn_its_yearly_cost_has_no_rate_of_return()
    {
        var finance = new Finance(SupportedForOneYear, Return: 5, LaterReturn: 5);

        var economics = finance.Evaluate(rate: 0.1, lifetime: 2);

        Assert.Null(economics.Irr);
    }
}

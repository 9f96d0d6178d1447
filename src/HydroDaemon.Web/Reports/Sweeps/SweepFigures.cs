using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Web.Reports.Sweeps;

/// <summary>The figures by which a sweep compares plans.</summary>
/// <remarks>A figure of a zone, a reservoir or a product is named by its kind, a space and that name.</remarks>
internal static class SweepFigures
{
    private const string Co2Tonnes = "co2Tonnes";
    private const string Price = "price";
    private const string Level = "level";
    private const string WaterValue = "waterValue";
    private const string Penalty = "penalty";
    private const string Offer = "offer";
    private const string MeanOffer = "meanOffer";

    public static Dictionary<string, double> ReadFromPlan(SolvedPlan solved)
    {
        var plan = solved.Plan;
        var figures = new Dictionary<string, double>
        {
            ["objective"] = plan.Objective,
            ["expectedProfit"] = plan.ExpectedProfit,
            ["cvar"] = plan.Profit.Cvar,
        };
        if (plan.Production is { } production)
        {
            figures.Add("productionCost", production.Cost);
            figures.Add(Co2Tonnes, production.Co2Tonnes);
        }

        AddMeanPrices(figures, solved);
        AddFirstTargets(figures, solved);
        AddOffers(figures, solved);
        foreach (var penalty in plan.Penalties)
        {
            figures.Add($"{Penalty} {penalty.Limit}", penalty.Amount);
        }

        return figures;
    }

    public static string GetUnit(string figureName, string currency)
    {
        var kind = figureName.Split(' ')[0];
        return kind switch
        {
            Offer or MeanOffer => "MW",
            Co2Tonnes => "t",
            Price => $"{currency}/MWh",
            Level => "the reservoir's unit",
            WaterValue => $"{currency} per unit",
            _ => currency,
        };
    }

    private static void AddMeanPrices(Dictionary<string, double> figures, SolvedPlan solved)
    {
        // In a single open market the price is an input, and no result of the plan.
        if (solved.Problem.Portfolio.Zones is [{ IsOpenMarket: true }])
        {
            return;
        }

        var stages = solved.Problem.CalendarStages;
        foreach (var zone in solved.Plan.Prices.GroupBy(price => price.Zone))
        {
            var weightedSum = zone.Sum(price => price.Mean * stages[price.Stage].Hours);
            var hours = zone.Sum(price => stages[price.Stage].Hours);
            figures.Add($"{Price} {zone.Key}", weightedSum / hours);
        }
    }

    /// <summary>Adds the level and the water value of each lake at the end of the first stage.</summary>
    private static void AddFirstTargets(Dictionary<string, double> figures, SolvedPlan solved)
    {
        var portfolio = solved.Problem.Portfolio;
        foreach (var lake in portfolio.Lakes)
        {
            var name = portfolio.Reservoirs[lake].Name;
            var firstTarget = solved.Plan.Targets.First(target => target.Reservoir == name);
            figures.Add($"{Level} {name}", firstTarget.Mean);
            figures.Add($"{WaterValue} {name}", firstTarget.WaterValue);
        }
    }

    /// <summary>Adds the next offer of each product, and then the mean of all its offers.</summary>
    private static void AddOffers(Dictionary<string, double> figures, SolvedPlan solved)
    {
        var problem = solved.Problem;
        var products = problem.Portfolio.Reserves;
        foreach (var offer in problem.FirstOffers.DistinctBy(offer => problem.Offers[offer].Product))
        {
            // A first offer is made before the scenarios part, so any path has its size.
            var product = products[problem.Offers[offer].Product];
            figures.Add($"{Offer} {product.Name}", solved.Simulation.Paths[0].Offers[offer]);
        }

        foreach (var product in problem.ShortProducts.Select(index => products[index].Name))
        {
            // A short product has several lots at its next gate, and their mean stands for them.
            var firmOffers = solved
                .Plan.Live!.Offers.Where(offer => offer is { Status: OfferStatus.Open, IsExpectation: false })
                .Where(offer => offer.Product == product)
                .ToList();
            if (firmOffers.Count > 0)
            {
                figures.Add($"{Offer} {product}", firmOffers.Average(offer => offer.Mw));
            }
        }

        foreach (var product in products)
        {
            var offers = solved.Plan.Offers.Where(offer => offer.Product == product.Name);
            figures.Add($"{MeanOffer} {product.Name}", offers.Average(offer => offer.Mw));
        }
    }
}

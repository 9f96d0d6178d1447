using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Service.Questions;

/// <summary>Sets the main figures of two plans of a case side by side.</summary>
internal static class WhatIfComparison
{
    /// <summary>Lists the figures that both plans have.</summary>
    public static List<WhatIfFigure> Compare(Case planningCase, PlanDocument live, PlanDocument changed)
    {
        var changedFigures = ListFigures(planningCase, changed);
        var compared = new List<WhatIfFigure>();
        foreach (var figure in ListFigures(planningCase, live))
        {
            var counterpart = changedFigures.Find(other => other.Label == figure.Label);
            if (counterpart is not null)
            {
                compared.Add(
                    new WhatIfFigure(figure.Kind, figure.Subject, figure.Label, figure.Value, counterpart.Value)
                );
            }
        }

        return compared;
    }

    private static List<Figure> ListFigures(Case planningCase, PlanDocument plan)
    {
        List<Figure> figures =
        [
            new(WhatIfFigureKind.ExpectedProfit, null, $"Expected profit, {plan.Currency}", plan.ExpectedProfit),
            new(WhatIfFigureKind.Cvar, null, $"CVaR, {plan.Currency}", plan.Profit.Cvar),
        ];
        foreach (var target in plan.Targets.Where(target => target.Stage == 0))
        {
            figures.Add(DescribeTarget(planningCase, target));
            figures.Add(DescribeWaterValue(planningCase, target, plan.Currency));
        }

        var openOffers = plan.Live!.Offers.Where(offer => offer.Status == OfferStatusJson.Open);
        foreach (var offer in openOffers.DistinctBy(offer => offer.Product))
        {
            var label = $"Next offer of {offer.Product}, MW";
            figures.Add(new Figure(WhatIfFigureKind.NextOffer, offer.Product, label, offer.Mw));
        }

        return figures;
    }

    private static Figure DescribeTarget(Case planningCase, PlanDocument.Target target)
    {
        var date = planningCase.Live.TimeZone.DateOf(target.Time!.Value);
        var label = $"Target of {target.Reservoir} on {date:R}";
        return new Figure(WhatIfFigureKind.Target, target.Reservoir, label, target.Mean);
    }

    private static Figure DescribeWaterValue(Case planningCase, PlanDocument.Target target, string currency)
    {
        var valuePerMwh = target.WaterValue / planningCase.Portfolio.GetMwhPerUnit(target.Reservoir);
        var label = $"Water value of {target.Reservoir}, {currency}/MWh";
        return new Figure(WhatIfFigureKind.WaterValue, target.Reservoir, label, valuePerMwh);
    }

    private sealed record Figure(WhatIfFigureKind Kind, string? Subject, string Label, double Value);
}

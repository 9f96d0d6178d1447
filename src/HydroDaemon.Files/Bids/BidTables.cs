using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;

namespace HydroDaemon.Files.Bids;

/// <summary>Shows a bid in tables and sentences, for the terminal and the page.</summary>
internal sealed class BidTables(BidDocument bid)
{
    private readonly string priceUnit = $"{bid.Currency}/MW/h";

    public string Title =>
        $"Reserve bid of {Bidder}, due {DisplayText.FormatLocalTime(bid.Deadline, bid.Zone)} ({bid.TimeZone})";

    private string Bidder =>
        bid.OwnerShare is { } share ? $"the owner's {100 * share:0.###} % of {bid.Case}" : bid.Case;

    /// <summary>Describes an outcome of the auction, in words that can follow "if".</summary>
    public static string Describe(AwardedJson awarded) =>
        awarded switch
        {
            AwardedJson.Nothing => "nothing wins",
            AwardedJson.AsPlanned => "the steps that pay at the expected price win",
            _ => "all steps win",
        };

    /// <summary>Names a ladder by its product and delivery.</summary>
    public string Describe(LadderJson ladder) => $"{ladder.Product}, {FormatDelivery(ladder)}";

    public ReportTable CreateStepTable()
    {
        string[] headers =
        [
            "Product",
            "Delivery",
            "Step",
            "MW",
            "MW in all",
            $"Price {priceUnit}",
            $"Cost {priceUnit}",
            "Chance",
            $"Expected price {priceUnit}",
        ];
        return new ReportTable(
            "The ladder. Each step is indivisible, and needs those before it",
            headers,
            [.. bid.Ladders.SelectMany(ListStepRows)],
            TextColumns: 2
        );
    }

    public ReportTable CreateOutcomeTable()
    {
        string[] headers =
        [
            "If",
            "Pay",
            "Expected profit",
            "Change",
            $"CVaR {bid.Alpha:P0}",
            "Change",
            "Water does not last",
            .. bid.Outcomes[0].Levels.Select(lake => $"{lake.Reservoir} after delivery, {lake.Unit}"),
        ];
        return new ReportTable(
            $"What it does to the plan, in {bid.Currency}",
            headers,
            [.. bid.Outcomes.Select(CreateOutcomeRow)]
        );
    }

    /// <summary>Lists a paragraph for each product that explains its costs, prices and size.</summary>
    public IEnumerable<string> ListReasons() =>
        bid
            .Ladders.GroupBy(ladder => ladder.Product)
            .Select(ladders => new LadderExplanation([.. ladders], bid.Currency).Write());

    /// <summary>Writes a step's cost and, if other awards raise it, what it would cost without them.</summary>
    private static string FormatCost(BidStepJson step)
    {
        var cost = $"{step.Cost:N2}";
        var costAlone = $"{step.CostAlone ?? step.Cost:N2}";
        return costAlone == cost ? cost : $"{cost} ({costAlone} alone)";
    }

    /// <summary>Lists a row for each step. What holds for the whole ladder stands in the first row only.</summary>
    private IEnumerable<string[]> ListStepRows(LadderJson ladder)
    {
        var delivery = FormatDelivery(ladder);
        var expectedPrice = $"{ladder.ExpectedPrice:N2}";
        if (ladder.Steps.Count == 0)
        {
            yield return [ladder.Product, delivery, "none", "", "", "", "", "", expectedPrice];
        }

        foreach (var (index, step) in ladder.Steps.Index())
        {
            var isFirst = index == 0;
            yield return
            [
                isFirst ? ladder.Product : "",
                isFirst ? delivery : "",
                $"{index + 1}",
                $"{step.Mw:0.###}",
                $"{step.TotalMw:0.###}",
                $"{step.Price:N2}",
                FormatCost(step),
                $"{step.Chance:P0}",
                isFirst ? expectedPrice : "",
            ];
        }
    }

    private string[] CreateOutcomeRow(BidOutcomeJson outcome)
    {
        var withoutAward = bid.Outcomes[0];
        return
        [
            Describe(outcome.Awarded),
            DisplayText.FormatWhole(outcome.Pay),
            DisplayText.FormatWhole(outcome.ExpectedProfit),
            DisplayText.FormatSignedWhole(outcome.ExpectedProfit - withoutAward.ExpectedProfit),
            DisplayText.FormatWhole(outcome.Cvar),
            DisplayText.FormatSignedWhole(outcome.Cvar - withoutAward.Cvar),
            $"{outcome.WaterShortChance:P1}",
            .. outcome.Levels.Select(lake => DisplayText.FormatNumber(GetLevelAfterDelivery(lake))),
        ];
    }

    /// <summary>The mean level at the last target time up to the end of all deliveries, or else at the first.</summary>
    private double GetLevelAfterDelivery(LevelsAfterJson lake)
    {
        var deliveryEnd = bid.Ladders.Max(ladder => ladder.End);
        var timesUpToEnd = lake.Times.Count(time => time <= deliveryEnd);
        return lake.Mean[Math.Max(0, timesUpToEnd - 1)];
    }

    private string FormatDelivery(LadderJson ladder) => DisplayText.FormatTimeRange(ladder.Start, ladder.End, bid.Zone);
}

using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;

namespace HydroDaemon.Files.Bids;

/// <summary>A bid in tables and sentences, for the terminal and the page.</summary>
internal sealed class BidTables(BidDocument bid)
{
    private readonly string unit = $"{bid.Currency}/MW/h";

    public string Title =>
        $"Reserve bid of {bid.Case}, due {DisplayText.FormatLocalTime(bid.Deadline, bid.Zone)} ({bid.TimeZone})";

    public static string NameOf(AwardedJson awarded) =>
        awarded switch
        {
            AwardedJson.Nothing => "nothing wins",
            AwardedJson.AsPlanned => "the steps that pay at the expected price win",
            _ => "all steps win",
        };

    public string NameOf(LadderJson ladder) =>
        $"{ladder.Product}, {DisplayText.FormatTimeRange(ladder.Start, ladder.End, bid.Zone)}";

    public ReportTable CreateStepTable() =>
        new(
            "The ladder. Each step is indivisible, and needs those before it",
            [
                "Product",
                "Delivery",
                "Step",
                "MW",
                "MW in all",
                $"Price {unit}",
                $"Cost {unit}",
                "Chance",
                $"Expected price {unit}",
            ],
            [
                .. bid.Ladders.SelectMany(ladder =>
                    ladder.Steps.Select((step, i) => Row(ladder, i + 1, step)).DefaultIfEmpty(Row(ladder, 0, null))
                ),
            ],
            TextColumns: 2
        );

    public ReportTable CreateOutcomeTable() =>
        new(
            $"What it does to the plan, in {bid.Currency}",
            [
                "If",
                "Pay",
                "Expected profit",
                "Change",
                $"CVaR {bid.Alpha:P0}",
                "Change",
                "Water does not last",
                .. bid.Outcomes[0].Levels.Select(lake => $"{lake.Reservoir} after delivery, {lake.Unit}"),
            ],
            [
                .. bid.Outcomes.Select(
                    string[] (one) =>
                        [
                            NameOf(one.Awarded),
                            DisplayText.FormatWhole(one.Pay),
                            DisplayText.FormatWhole(one.ExpectedProfit),
                            DisplayText.FormatSignedWhole(one.ExpectedProfit - bid.Outcomes[0].ExpectedProfit),
                            DisplayText.FormatWhole(one.Cvar),
                            DisplayText.FormatSignedWhole(one.Cvar - bid.Outcomes[0].Cvar),
                            $"{one.WaterShortChance:P1}",
                            .. one.Levels.Select(lake =>
                                DisplayText.FormatNumber(
                                    lake.Mean[
                                        Math.Max(
                                            0,
                                            lake.Times.Count(time => time <= bid.Ladders.Max(ladder => ladder.End)) - 1
                                        )
                                    ]
                                )
                            ),
                        ]
                ),
            ]
        );

    /// <summary>Of the blocks of one product, the first speaks for all.</summary>
    public IEnumerable<string> ListReasons() =>
        bid
            .Ladders.GroupBy(ladder => ladder.Product)
            .SelectMany(product =>
            {
                var (first, drivers) = (
                    product.MaxBy(ladder => ladder.MostMw)!,
                    product.Select(ladder => ladder.Drivers).ToList()
                );
                var (machine, least) = (drivers[0].Machine, drivers[0].MinMw);
                string?[] sentences =
                [
                    first.Steps.Count == 0
                        ? null
                        : first.Direction switch
                        {
                            ReserveDirectionJson.Up => $"Each MW keeps one MW of '{machine}' out of the dear hours.",
                            ReserveDirectionJson.Down => $"Each MW keeps '{machine}' one MW higher in the cheap hours.",
                            _ =>
                                $"Each MW keeps '{machine}' one MW higher in the cheap hours, and one MW out of the dear ones.",
                        }
                            + (
                                least > 0
                                    ? $" It must also stay on at its least load of {least:0.##} MW, and the first step carries that cost."
                                    : ""
                            ),
                    drivers[0].WaterValue is null
                        ? null
                        : $"Its water is worth {Range(drivers.Select(one => one.WaterValue))} {bid.Currency}/MWh"
                            + (
                                drivers[0].EnergyPrice is null
                                    ? "."
                                    : $", against an expected mean price of {Range(drivers.Select(one => one.EnergyPrice))}."
                            ),
                    first.Steps.Count == 0 ? null
                    : first.Pricing == PricingJson.PayAsCleared
                        ? "The auction pays as cleared, so each step asks its cost."
                    : $"The auction pays as bid, so each step asks the price at which margin times chance is greatest, by {first.PastResults} past results.",
                    .. product
                        .GroupBy(ladder => ladder.EndsAt)
                        .Select(ends =>
                            $"{(ends.Count() == product.Count() ? "The ladder ends" : $"In {ends.Count()} of {product.Count()} deliveries it ends")} at "
                            + $"{Range(ends.Select(ladder => (double?)ladder.MostMw), "0.##")} MW: "
                            + ends.Key switch
                            {
                                LadderEndJson.Machines => "the machines, or the product, allow no more.",
                                LadderEndJson.OtherProducts =>
                                    "the rest of the range is kept for other reserve, so that all can be delivered whichever wins.",
                                LadderEndJson.Water => "more could not be held in every scenario.",
                                _ => $"more would cost over the cap of {first.PriceCap:0.##} {unit}.",
                            }
                        ),
                ];
                return (string[])[$"{product.Key}: {string.Join(' ', sentences.OfType<string>())}"];
            });

    private static string Range(IEnumerable<double?> values, string format = "0.0") =>
        string.Join(
            " to ",
            new[] { values.Min(), values.Max() }.Select(value => value?.ToString(format, null)).Distinct()
        );

    private string[] Row(LadderJson ladder, int number, BidStepJson? step) =>
        [
            number > 1 ? "" : ladder.Product,
            number > 1 ? "" : DisplayText.FormatTimeRange(ladder.Start, ladder.End, bid.Zone),
            step is null ? "none" : $"{number}",
            $"{step?.Mw:0.###}",
            $"{step?.TotalMw:0.###}",
            $"{step?.Price:N2}",
            $"{step?.Cost:N2}",
            $"{step?.Chance:P0}",
            number > 1 ? "" : $"{ladder.ExpectedPrice:N2}",
        ];
}

using HydroDaemon.Files.Tables;
using NodaTime;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace HydroDaemon.Files.Bids;

/// <summary>A bid for spreadsheets. Times are text with their offset, since a spreadsheet's own have none.</summary>
internal static class BidSheets
{
    public static byte[] Steps(BidDocument bid) =>
        StepsOf(bid) is var (headers, rows) ? Csv.ToBytes(headers, rows) : [];

    public static byte[] Workbook(BidDocument bid)
    {
        var tables = new BidTables(bid);
        return Write([
                ("Ladder", StepsOf(bid)),
                (
                    "Plan",
                    (
                        ["if", "pay", "expectedProfit", "cvar", "waterShortChance"],
                        bid.Outcomes.Select(
                            object?[] (one) =>
                                [
                                    BidTables.NameOf(one.Awarded),
                                    Math.Round(one.Pay, 2),
                                    Math.Round(one.ExpectedProfit),
                                    Math.Round(one.Cvar),
                                    one.WaterShortChance,
                                ]
                        )
                    )
                ),
                (
                    "Levels",
                    (
                        ["if", "reservoir", "unit", "time", "mean", "p10"],
                        bid.Outcomes.SelectMany(one =>
                            one.Levels.SelectMany(lake =>
                                lake.Times.Select(
                                    object?[] (time, i) =>
                                        [
                                            BidTables.NameOf(one.Awarded),
                                            lake.Reservoir,
                                            lake.Unit,
                                            Local(time, bid),
                                            lake.Mean[i],
                                            lake.P10[i],
                                        ]
                                )
                            )
                        )
                    )
                ),
                (
                    "Costs",
                    (
                        ["product", "start", "mw", "cost"],
                        bid.Ladders.SelectMany(ladder =>
                            ladder.Costs.Select(
                                object?[] (point) =>
                                    [ladder.Product, Local(ladder.Start, bid), point.Mw, Math.Round(point.Cost, 2)]
                            )
                        )
                    )
                ),
                (
                    "Notes",
                    (
                        [tables.Title],
                        bid.Warnings.Concat(tables.ListReasons())
                            .Prepend($"{bid.Id}, revision {bid.Revision}")
                            .Select(object?[] (note) => [note])
                    )
                ),
            ])
            .GetAwaiter()
            .GetResult();
    }

    private static string Local(Instant time, BidDocument bid) =>
        time.InZone(bid.Zone).ToOffsetDateTime().ToString("uuuu-MM-dd'T'HH:mmo<m>", null);

    private static (string[] Headers, IEnumerable<object?[]> Rows) StepsOf(BidDocument bid) =>
        (
            [
                "product",
                "direction",
                "start",
                "end",
                "hours",
                "step",
                "mw",
                "totalMw",
                "price",
                "cost",
                "unit",
                "chance",
                "divisible",
                "needsStep",
            ],
            bid.Ladders.SelectMany(ladder =>
                ladder.Steps.Select(
                    object?[] (step, i) =>
                        [
                            ladder.Product,
                            DisplayText.GetWireName(ladder.Direction),
                            Local(ladder.Start, bid),
                            Local(ladder.End, bid),
                            ladder.Hours,
                            i + 1,
                            step.Mw,
                            step.TotalMw,
                            step.Price,
                            Math.Round(step.Cost, 4),
                            $"{bid.Currency}/MW/h",
                            step.Chance is { } chance ? Math.Round(chance, 4) : null,
                            "no",
                            i > 0 ? i : null,
                        ]
                )
            )
        );

    private static async Task<byte[]> Write(
        (string Name, (string[] Headers, IEnumerable<object?[]> Rows) Table)[] sheets
    )
    {
        using var bytes = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(bytes))
        {
            var bold = book.AddStyle(new Style { Font = { Bold = true } });
            foreach (var (name, (headers, rows)) in sheets)
            {
                var layout = new WorksheetOptions { FrozenRows = 1 };
                foreach (var (i, header) in headers.Index())
                {
                    layout.Column(i + 1).Width = Math.Min(
                        100,
                        3 + rows.Select(row => (row[i] as string)?.Length ?? 10).Append(header.Length).Max()
                    );
                }

                await book.StartWorksheetAsync(name, layout);
                await book.AddHeaderRowAsync(headers, bold);
                foreach (var row in rows)
                {
                    await book.AddRowAsync(Array.ConvertAll(row, value => value switch
                            {
                                double number => new DataCell(number),
                                int number => new DataCell(number),
                                _ => new DataCell((string?)value),
                            }));
                }
            }

            await book.FinishAsync();
        }

        return bytes.ToArray();
    }
}

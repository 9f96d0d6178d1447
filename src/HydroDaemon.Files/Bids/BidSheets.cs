using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using NodaTime;

namespace HydroDaemon.Files.Bids;

/// <summary>Writes a bid for spreadsheet programs: its steps as CSV, and all of it as a workbook.</summary>
internal sealed class BidSheets(BidDocument bid)
{
    private const int MoneyDecimals = 2;

    // These are for a cost per MW and hour, and for a probability.
    private const int FineDecimals = 4;

    private static readonly string[] StepHeaders =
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
    ];

    public byte[] CreateStepsCsv()
    {
        var sheet = CreateLadderSheet();
        return Csv.ToBytes(sheet.Headers, sheet.Rows);
    }

    public Task<byte[]> CreateWorkbookAsync(CancellationToken cancellation) =>
        Xlsx.ToBytesAsync(
            [CreateLadderSheet(), CreatePlanSheet(), CreateLevelsSheet(), CreateCostsSheet(), CreateNotesSheet()],
            cancellation
        );

    private Worksheet CreateLadderSheet()
    {
        var rows = new List<object?[]>();
        foreach (var ladder in bid.Ladders)
        {
            foreach (var (index, step) in ladder.Steps.Index())
            {
                rows.Add(CreateStepRow(ladder, step, number: index + 1));
            }
        }

        return new Worksheet("Ladder", StepHeaders, rows);
    }

    private object?[] CreateStepRow(LadderJson ladder, BidStepJson step, int number)
    {
        const string Divisible = "no";
        int? neededStep = number > 1 ? number - 1 : null;
        return
        [
            ladder.Product,
            DisplayText.GetWireName(ladder.Direction),
            FormatTime(ladder.Start),
            FormatTime(ladder.End),
            ladder.Hours,
            number,
            step.Mw,
            step.TotalMw,
            step.Price,
            Math.Round(step.Cost, FineDecimals),
            $"{bid.Currency}/MW/h",
            step.Chance is { } chance ? Math.Round(chance, FineDecimals) : null,
            Divisible,
            neededStep,
        ];
    }

    private Worksheet CreatePlanSheet()
    {
        var rows = new List<object?[]>();
        foreach (var outcome in bid.Outcomes)
        {
            rows.Add([
                BidTables.Describe(outcome.Awarded),
                Math.Round(outcome.Pay, MoneyDecimals),
                Math.Round(outcome.ExpectedProfit),
                Math.Round(outcome.Cvar),
                outcome.WaterShortChance,
            ]);
        }

        return new Worksheet("Plan", ["if", "pay", "expectedProfit", "cvar", "waterShortChance"], rows);
    }

    private Worksheet CreateLevelsSheet()
    {
        var rows = new List<object?[]>();
        foreach (var outcome in bid.Outcomes)
        {
            var condition = BidTables.Describe(outcome.Awarded);
            foreach (var lake in outcome.Levels)
            {
                foreach (var (index, time) in lake.Times.Index())
                {
                    rows.Add([
                        condition,
                        lake.Reservoir,
                        lake.Unit,
                        FormatTime(time),
                        lake.Mean[index],
                        lake.P10[index],
                    ]);
                }
            }
        }

        return new Worksheet("Levels", ["if", "reservoir", "unit", "time", "mean", "p10"], rows);
    }

    private Worksheet CreateCostsSheet()
    {
        var rows = new List<object?[]>();
        foreach (var ladder in bid.Ladders)
        {
            foreach (var point in ladder.Costs)
            {
                rows.Add([ladder.Product, FormatTime(ladder.Start), point.Mw, Math.Round(point.Cost, MoneyDecimals)]);
            }
        }

        return new Worksheet("Costs", ["product", "start", "mw", "cost"], rows);
    }

    private Worksheet CreateNotesSheet()
    {
        var tables = new BidTables(bid);
        List<string> notes = [$"{bid.Id}, revision {bid.Revision}", .. bid.Warnings, .. tables.ListReasons()];
        return new Worksheet("Notes", [tables.Title], notes.ConvertAll(note => new object?[] { note }));
    }

    // Times are text, because a spreadsheet's own times have no offset.
    private string FormatTime(Instant time) =>
        time.InZone(bid.Zone).ToOffsetDateTime().ToString("uuuu-MM-dd'T'HH:mmo<m>", null);
}

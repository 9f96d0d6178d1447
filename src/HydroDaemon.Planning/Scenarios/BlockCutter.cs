using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <param name="Means">By series, the expected value in the block.</param>
/// <param name="Certain">By series, whether that value is already known.</param>
internal sealed record ExpectedBlock(Block Block, double[] Means, bool[] Certain);

/// <summary>
/// Cuts a stage wherever something changes, and each piece into bands of hours from the dearest to the cheapest.
/// A long piece takes the duration curve of past weeks. A short one takes its own hours: known, or as they usually are.
/// </summary>
internal sealed class BlockCutter(
    IReadOnlyList<SeriesModel> models,
    HourlyShapes shapes,
    DateTimeZone zone,
    IReadOnlyList<CalendarParameter> calendars
)
{
    private const double LongHours = 72;

    public List<ExpectedBlock> Cut(Interval stage, IReadOnlyList<Instant> marks, Timetable timetable)
    {
        var calendarChanges = Timetable.FindCalendarChanges(calendars, stage, zone);
        var endsOfKnownPrices = models.Where(model => model.Definition.IsPrice).Select(model => model.MeasuredUntil);
        return
        [
            .. Timetable
                .SplitAt(stage, timetable.GetChangeTimes().Concat(calendarChanges).Concat(endsOfKnownPrices))
                .SelectMany(piece => Blocks(piece, marks, timetable.CreateBlockAt(piece.Start, zone))),
        ];
    }

    private static double[] SharesBy(IReadOnlyList<Instant> marks, IReadOnlyList<Interval> hours) =>
        [
            .. marks.Select(mark =>
                hours.Sum(hour => Math.Clamp((mark - hour.Start).TotalHours, 0, hour.Hours()))
                / hours.Sum(hour => hour.Hours())
            ),
        ];

    private IEnumerable<ExpectedBlock> Blocks(Interval piece, IReadOnlyList<Instant> marks, Block pattern)
    {
        bool[] certain = [.. models.Select(model => model.MeasuredUntil >= piece.End)];
        double[] means = [.. models.Select(model => model.ExpectedOver(piece))];
        if (shapes.RankingSeries is not { } lead)
        {
            return
            [
                new ExpectedBlock(
                    pattern with
                    {
                        Hours = piece.Hours(),
                        ElapsedShareByTargetTime = SharesBy(marks, [piece]),
                    },
                    means,
                    certain
                ),
            ];
        }

        if (piece.Hours() < LongHours || models[lead].IsKnownByTheHour(piece))
        {
            return RankedHours(piece, lead)
                .Select(band => new ExpectedBlock(
                    pattern with
                    {
                        Hours = band.Sum(hour => hour.Hours()),
                        ElapsedShareByTargetTime = SharesBy(marks, band),
                    },
                    [
                        .. models.Select(
                            (_, s) => band.Sum(hour => hour.Hours() * Hourly(s, hour)) / band.Sum(hour => hour.Hours())
                        ),
                    ],
                    certain
                ));
        }

        // Which hours a band stands for only matters for the targets inside the stage.
        var bands = marks.Count > 0 ? RankedHours(piece, lead) : null;
        var (ends, halves) = (HourlyShapes.BandEnds, shapes.CellsPerBand);
        double[] shares =
        [
            .. Enumerable
                .Range(0, ends.Count * halves)
                .Select(cell => cell / halves)
                .Select(b =>
                    (
                        bands is null
                            ? ends[b] - (b == 0 ? 0 : ends[b - 1])
                            : bands[b].Sum(hour => hour.Hours()) / piece.Hours()
                    ) / halves
                ),
        ];
        var middle = zone.DateOf(piece.Start + (piece.Duration / 2));
        var shape = shapes.BandShapesOn(middle);
        double[] premiums = [.. models.Select(model => model.ForwardAdjustment?.PeakPremiumOn(middle) ?? 0)];
        var centre = Array.ConvertAll(shape, cells => cells.Zip(shares, (value, share) => value * share).Sum());
        return shares.Select(
            (share, cell) =>
                new ExpectedBlock(
                    pattern with
                    {
                        Hours = share * piece.Hours(),
                        ElapsedShareByTargetTime = bands is null ? [] : SharesBy(marks, bands[cell / halves]),
                    },
                    [
                        .. means.Select(
                            (mean, s) =>
                                mean
                                + ((shape[s][cell] - centre[s]) * (Math.Abs(mean) + models[s].Shift))
                                + ((shape[^1][cell] - centre[^1]) * premiums[s])
                        ),
                    ],
                    certain
                )
        );
    }

    private List<Interval[]> RankedHours(Interval piece, int lead)
    {
        var hours = Timetable
            .SplitAt(
                piece,
                CalendarStep
                    .Hour.PeriodsFrom(piece.Start, zone)
                    .Select(hour => hour.End)
                    .TakeWhile(end => end < piece.End)
            )
            .OrderByDescending(hour => Hourly(lead, hour))
            .ToArray();
        var (bands, from) = (new List<Interval[]>(), 0);
        foreach (var share in HourlyShapes.BandEnds.TakeWhile(_ => from < hours.Length))
        {
            var end = Math.Max(from + 1, (int)Math.Round(share * hours.Length));
            bands.Add(hours[from..end]);
            from = end;
        }

        return bands;
    }

    private double Hourly(int series, Interval hour) => shapes.ExpectedInHour(models[series], series, hour);
}

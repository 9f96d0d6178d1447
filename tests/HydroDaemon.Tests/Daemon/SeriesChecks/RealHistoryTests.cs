using System.Globalization;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;
using static HydroDaemon.Tests.Daemon.SeriesChecks.CheckedFeed;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.SeriesChecks;

/// <summary>Real extremes pass, and faults do not. Each series starts empty, and knows only its own past.</summary>
[Needs(Prerequisite.SharedData)]
public class RealHistoryTests(ITestOutputHelper output)
{
    private const int DaysPerHeldDay = 1000;

    // Faults are tried once a series is a month old.
    private const int DaysBeforeFaults = 30;

    private static readonly Dictionary<string, Func<Sample[], Sample[]>> Faults = new()
    {
        ["gap mark"] = day => [.. day[..^1], day[^1] with { Value = -9999 }],
        ["zeros"] = day => Change(day, _ => 0),
        ["tenth"] = day => Change(day, value => value / 10),
        ["tenfold"] = day => Change(day, value => value * 10),
        ["thousandfold"] = day => Change(day, value => value * 1000),
    };

    [Theory]
    [InlineData("Price", "price_*", "price", "gap mark,zeros,tenth,tenfold,thousandfold")]
    [InlineData("ReservePrice", "?frr_*", "_per_", "gap mark,thousandfold")]
    [InlineData("Inflow", "discharge_*", "m3", "gap mark,zeros,thousandfold")]
    [InlineData("Wind", "wind_*", "wind", "gap mark,thousandfold")]
    [InlineData("Solar", "wind_*", "solar", "gap mark,zeros,thousandfold")]
    [InlineData("Demand", "wind_*", "load", "gap mark,zeros,tenth,tenfold,thousandfold")]
    [InlineData("Snow", "snow_*", "swe", "gap mark")]
    public void Under_one_real_day_in_a_thousand_is_held(string kind, string files, string columns, string plainFaults)
    {
        var dayCount = 0;
        var heldCount = 0;
        var trials = 0;
        var caught = Faults.Keys.ToDictionary(name => name, _ => 0);
        foreach (var (name, history) in ReadColumns(files, columns))
        {
            var feed = CreateFeed(Enum.Parse<SeriesKind>(kind));
            if (feed.Check(history.Samples.ToArray()) is { } doubt)
            {
                output.WriteLine($"{name} as one file: {doubt}");
            }

            foreach (var (index, day) in SplitIntoDays(history).Index())
            {
                if (index >= DaysBeforeFaults)
                {
                    trials++;
                    TryFaults(feed, day, caught);
                }

                dayCount++;
                if (feed.SendAndTellIfHeld(day))
                {
                    heldCount++;
                    output.WriteLine($"{name}, {day[0].Time.Start}: {feed.Check(day)}");
                }
            }
        }

        var shares = caught.Select(fault => $"{fault.Key} {100.0 * fault.Value / trials:0.0} %");
        output.WriteLine($"{kind}: {heldCount} of {dayCount} days held. Caught: {string.Join(", ", shares)}");
        Assert.InRange(DaysPerHeldDay * heldCount, 0, dayCount - 1);
        Assert.All(plainFaults.Split(','), fault => Assert.InRange(caught[fault], 0.85 * trials, trials));
    }

    [Fact]
    public void Prices_that_come_one_value_at_a_time_pass_too()
    {
        var dayCount = 0;
        var heldCount = 0;
        foreach (var history in ReadColumns("price_*", "price").Values)
        {
            var feed = CreateFeed(SeriesKind.Price);
            foreach (var day in SplitIntoDays(history))
            {
                var heldValues = day.Count(sample => feed.SendAndTellIfHeld([sample]));
                heldCount += Math.Sign(heldValues);
                dayCount++;
            }
        }

        output.WriteLine($"Single prices: a value is held on {heldCount} of {dayCount} days.");
        Assert.InRange(DaysPerHeldDay * heldCount, 0, dayCount - 1);
    }

    [Fact]
    public void Real_forward_curves_pass_and_their_slips_do_not()
    {
        var feed = CreateFeed(SeriesKind.Price);
        feed.Past.SetHistory(ReadColumns("price_de_hourly*", "price").Values.Single());
        var rows = System.IO.File.ReadLines(Project.Shared("data/history/forwards_de_daily.csv")).Skip(1);
        var tradingDays = rows.Select(row => row.Split(',')).GroupBy(cells => At(cells[0])).ToList();
        var heldCount = 0;
        var tenths = 0;
        var tenfolds = 0;
        foreach (var day in tradingDays)
        {
            var quotes = day.Select(ToQuote).ToArray();
            tenths += feed.Check(Scale(quotes, 0.1), day.Key) is null ? 0 : 1;
            tenfolds += feed.Check(Scale(quotes, 10), day.Key) is null ? 0 : 1;
            if (feed.SendAndTellIfHeld(quotes, day.Key))
            {
                heldCount++;
                output.WriteLine($"{day.Key}: {feed.Check(quotes, day.Key)}");
            }
        }

        output.WriteLine(
            $"Curves: {heldCount} of {tradingDays.Count} held. Caught: {tenths} tenths, {tenfolds} tenfold"
        );
        Assert.InRange(DaysPerHeldDay * heldCount, 0, tradingDays.Count - 1);
        Assert.InRange(Math.Min(tenths, tenfolds), 0.85 * tradingDays.Count, tradingDays.Count);
    }

    private static ForwardQuote ToQuote(string[] cells) =>
        new(Between(cells[3], cells[4]), IsPeak: false, double.Parse(cells[5], CultureInfo.InvariantCulture));

    private static ForwardQuote[] Scale(ForwardQuote[] quotes, double factor) =>
        Array.ConvertAll(quotes, quote => quote with { Price = factor * quote.Price });

    private static void TryFaults(CheckedFeed feed, Sample[] day, Dictionary<string, int> caught)
    {
        foreach (var (name, spoil) in Faults)
        {
            caught[name] += feed.Check(spoil(day)) is null ? 0 : 1;
        }
    }

    private static CheckedFeed CreateFeed(SeriesKind kind) =>
        kind switch
        {
            SeriesKind.Price => new CheckedFeed(kind, "EUR/MWh"),
            SeriesKind.ReservePrice => new CheckedFeed(kind, "EUR/MW/h"),
            SeriesKind.Inflow => new CheckedFeed(kind, "m3/s"),
            SeriesKind.Snow => new CheckedFeed(kind, "mm"),
            _ => new CheckedFeed(kind, "MW"),
        };

    private static Dictionary<string, TimeSeries> ReadColumns(string filePattern, string partOfName)
    {
        var columns = new Dictionary<string, TimeSeries>();
        foreach (var path in Directory.GetFiles(Project.Shared("data/history"), filePattern))
        {
            var name = Path.GetFileName(path);
            var file = DataFileReader.Read(DataFileReader.ReadBytes(path), name, new FileHints(), Zurich);
            var headers = System.IO.File.ReadLines(path).First().Split(',');
            foreach (var header in headers.Where(header => header.Contains(partOfName)))
            {
                var hoursPerPrice = header.EndsWith("_week", StringComparison.Ordinal) ? NodaConstants.HoursPerWeek : 1;
                columns[$"{name} {header}"] = file.SelectSeries(header).Values.ScaledBy(1.0 / hoursPerPrice);
            }
        }

        return columns;
    }
}

using HydroDaemon.Contracts;
using HydroDaemon.Demo;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests;
using HydroDaemon.Tests.Rigs;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>
/// Shows whether a daemon slows down or grows with age. It runs through years of daily synthetic messages, plans and
/// retention on a virtual clock.
/// </summary>
internal sealed class TenYearsBenchmark(InProcessDaemon daemon, CaseFile file)
{
    private const int Years = 10;
    private const int HistoryYears = 20;

    private static readonly LocalDate FirstDay = new(2020, 1, 1);
    private static readonly DateTimeZone Zone = Synthetic.Zurich;

    public static async Task RunAsync()
    {
        var histories = SyntheticValley.Generate(
            FirstDay.PlusYears(-HistoryYears),
            FirstDay.PlusYears(Years + 1),
            Zone,
            seed: 7
        );
        var file = Synthetic.File(Synthetic.Plant) with { Histories = histories };
        await using var daemon = await InProcessDaemon.StartAsync(file, Zone.StartOfDay(FirstDay));

        var benchmark = new TenYearsBenchmark(daemon, file);
        for (var year = 0; year < Years; year++)
        {
            await benchmark.RunYearAsync(year);
        }
    }

    private async Task RunYearAsync(int year)
    {
        var secondsPerPlan = new List<double>();
        foreach (var day in new DateInterval(FirstDay.PlusYears(year), FirstDay.PlusYears(year + 1).PlusDays(-1)))
        {
            var noon = Zone.StartOfDay(day) + Duration.FromHours(12);
            await SendDailyMessagesAsync(day, noon);
            secondsPerPlan.Add(await MeasurePlansUntilAsync(noon + Duration.FromHours(11)));
            await daemon.ApplyRetentionAsync();
        }

        var databaseBytes = await daemon.Database.QuerySingleAsync<long>(
            "select page_count * page_size from pragma_page_count, pragma_page_size",
            parameters: null,
            CancellationToken.None
        );
        var heapBytes = GC.GetTotalMemory(forceFullCollection: true);
        Console.WriteLine(
            $"year {year + 1}: re-plan {1000 * secondsPerPlan.Median():0} ms, "
                + $"heap {Measure.ToMegabytes(heapBytes)} MB, database {Measure.ToMegabytes(databaseBytes)} MB"
        );
    }

    private async Task SendDailyMessagesAsync(LocalDate today, Instant now)
    {
        foreach (var series in file.Case.Live.Series)
        {
            await daemon.SendAsync(HistoryMessages.ToRecordedMessage(now, CreateHourlyValues(series, today)));
        }

        var level = new ReservoirLevel
        {
            Id = $"{now}",
            Case = file.Case.Name,
            Reservoir = "lake",
            Time = now.ToDateTimeOffset(),
            Unit = "hm3",
            Value = 50,
        };
        await daemon.SendAsync(HistoryMessages.ToRecordedMessage(now, level));
    }

    // Prices come for tomorrow, and measurements for yesterday.
    private SeriesValues CreateHourlyValues(SeriesDefinition series, LocalDate today)
    {
        var date = today.PlusDays(series.IsPrice ? 1 : -1);
        var start = Zone.StartOfDay(date);
        var end = Zone.StartOfDay(date.PlusDays(1));

        var history = file.Histories[series.Name];
        var values = new List<double?>();
        for (var hour = start.ToUnixTimeSeconds(); hour < end.ToUnixTimeSeconds(); hour += NodaConstants.SecondsPerHour)
        {
            values.Add(history.AverageOver(hour, hour + NodaConstants.SecondsPerHour).Mean);
        }

        return new SeriesValues
        {
            Id = $"{series.Name}-{today:R}",
            Series = series.Name,
            Start = start.ToDateTimeOffset(),
            Resolution = "PT1H",
            Unit = series.Unit,
            Values = values,
        };
    }

    /// <summary>Lets the daemon run, and returns the mean seconds of the plans that it made.</summary>
    private async Task<double> MeasurePlansUntilAsync(Instant time)
    {
        var before = await daemon.Plans.GetStateAsync(file.Case.Name, CancellationToken.None);
        var seconds = await Measure.SecondsAsync(() => daemon.RunUntilAsync(time));
        var after = await daemon.Plans.GetStateAsync(file.Case.Name, CancellationToken.None);
        return seconds / (after.Sequence - before.Sequence);
    }
}

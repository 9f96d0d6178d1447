using Dapper;
using HydroDaemon.Demo;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Ten years of daily synthetic messages, plans and retention on a virtual clock, after twenty years of history.</summary>
internal static class TenYearsBenchmark
{
    public static void Run()
    {
        var (first, zone) = (new LocalDate(2020, 1, 1), Synthetic.Zurich);
        var series = SyntheticValley.Generate(first.PlusYears(-20), first.PlusYears(11), zone, 7);
        var file = Synthetic.File(Synthetic.Plant) with { Histories = series };
        using var database = SqliteDatabase.CreateTemporary();
        using var daemon = new VirtualDaemon(
            database,
            [file],
            zone.StartOfDay(first),
            new SolveOptions(),
            Serilog.Core.Logger.None,
            _ => { }
        );
        for (var year = 0; year < 10; year++)
        {
            var seconds = new List<double>();
            for (var day = first.PlusYears(year); day < first.PlusYears(year + 1); day = day.PlusDays(1))
            {
                var noon = zone.StartOfDay(day) + Duration.FromHours(12);
                foreach (var one in file.Case.Live.Series)
                {
                    var time = CalendarStep.Day.PeriodContaining(
                        zone.StartOfDay(day.PlusDays(one.IsPrice ? 1 : -1)),
                        zone
                    );
                    var values = Enumerable
                        .Range(0, (int)time.Hours())
                        .Select(h => time.Start.ToUnixTimeSeconds() + (3600 * h))
                        .Select(hour => series[one.Name].AverageOver(hour, hour + 3600).Mean);
                    daemon.Send(
                        new(
                            noon,
                            "series-values",
                            WireJson.Write(
                                new
                                {
                                    id = $"{one.Name}-{day:R}",
                                    series = one.Name,
                                    start = time.Start,
                                    resolution = "PT1H",
                                    unit = one.Unit,
                                    values,
                                }
                            )
                        )
                    );
                }

                daemon.Send(
                    new(
                        noon,
                        "reservoir-level",
                        $$"""{"id":"{{noon}}","case":"plant","reservoir":"lake","time":"{{noon}}","unit":"hm3","value":50}"""
                    )
                );
                var plans = daemon.Station.Plans.StateOf("plant").Sequence;
                var taken = Bench.Time(() =>
                {
                    daemon.RunUntil(noon + Duration.FromHours(11));
                    return daemon.Station.Plans.StateOf("plant").Sequence - plans;
                });
                seconds.Add(taken.Seconds / taken.Result);
                daemon.Station.Tidy(RetentionPolicy.Default);
            }

            var bytes = database.Read(connection =>
                connection.ExecuteScalar<long>("select page_count * page_size from pragma_page_count, pragma_page_size")
            );
            var heap = GC.GetTotalMemory(forceFullCollection: true);
            Console.WriteLine(
                $"year {year + 1}: re-plan {1000 * Bench.Median(seconds):0} ms, heap {heap >> 20} MB, database {bytes >> 20} MB"
            );
        }
    }
}

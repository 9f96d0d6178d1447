using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Demo;

/// <summary>
/// Plays the world around the daemon for a synthetic autumn: the feeds, a plant that follows its targets, auctions and an outage.
/// </summary>
internal sealed class DemoSeason(VirtualDaemon daemon, CaseFile file)
{
    public static readonly LocalDate FirstDay = new(2025, 10, 13);

    /// <summary>It ends while the bid for December is open.</summary>
    public const int Days = 41;

    private readonly DateTimeZone zone = file.Case.Live.TimeZone;
    private readonly string name = file.Case.Name;

    /// <summary>The example case, with six years of synthetic history and the season after them.</summary>
    public static CaseFile LoadCase()
    {
        var text = EmbeddedFiles.ReadText(typeof(DemoSeason).Assembly, "demo.yaml");
        var planningCase = Case.Parse(text, "demo.yaml");
        return new CaseFile(
            "demo.yaml",
            text,
            planningCase,
            SyntheticValley.Generate(FirstDay.PlusYears(-6), FirstDay.PlusDays(Days + 2), planningCase.Live.TimeZone, 1)
        );
    }

    public static Instant Start(CaseFile file) =>
        file.Case.Live.TimeZone.AtLeniently(FirstDay.At(new LocalTime(6, 0))).ToInstant();

    /// <summary>Runs a day, and returns the plan that stands at its end.</summary>
    public StoredPlan Run(int dayNumber)
    {
        var day = FirstDay.PlusDays(dayNumber);
        if (day.DayOfWeek == IsoDayOfWeek.Monday)
        {
            var planned =
                dayNumber == 0
                    ? null
                    : Plan().Live.Reservoirs[0].Targets.First(target => target.Time >= zone.StartOfDay(day));
            var level = planned is null
                ? file.Case.Portfolio.Reservoirs[0].InitialLevel
                : Math.Min(100, planned.P50 + (dayNumber % 2) - 0.5);
            Send(
                day,
                6,
                new ReservoirLevel
                {
                    Id = $"level/{day:R}",
                    Case = name,
                    Reservoir = "lake",
                    Time = At(day, 0),
                    Unit = "hm3",
                    Value = level,
                }
            );
        }

        Feed(day, "river");
        Feed(day, "wind");
        if (dayNumber == 23)
        {
            var (start, end) = (At(day, 9), At(day.PlusDays(2), 9));
            Send(
                day,
                9,
                new Contracts.Outage
                {
                    Id = "outage",
                    Case = name,
                    Machine = "plant",
                    Start = start,
                    End = end,
                    AvailableMw = 100,
                }
            );
        }

        daemon.RunUntil(At(day, 11).ToInstant());
        foreach (
            var offer in Plan()
                .Live.Offers.Where(offer =>
                    offer.Status == OfferStatus.Offered && offer.Start > At(day, 11).ToInstant()
                )
        )
        {
            Send(
                day,
                12,
                new ReserveResult
                {
                    Id = $"result/{offer.Start}",
                    Case = name,
                    Product = offer.Product,
                    Start = offer.Start.ToDateTimeOffset(),
                    End = offer.End.ToDateTimeOffset(),
                    Mw = offer.Mw,
                    Price = file.Case.Portfolio.Reserves[0].Price.MaxValue!.Value,
                }
            );
        }

        Feed(day, "spot");
        daemon.RunUntil(At(day, 23).ToInstant());
        return Plan();
    }

    private StoredPlan Plan() => daemon.Station.Plans.LastBy(name, Instant.MaxValue)!;

    private DateTimeOffset At(LocalDate day, int hour) =>
        zone.AtLeniently(day.At(new LocalTime(hour, 0))).ToDateTimeOffset();

    private void Send(LocalDate day, int hour, Message message) =>
        daemon.Send(HistoryMessages.ToRecordedMessage(At(day, hour).ToInstant(), message));

    private void Feed(LocalDate day, string name)
    {
        var series = file.Case.Live.FindSeries(name)!;
        var hour = KnownSeries.PublicationTimeOf(series).Hour;
        foreach (
            var message in HistoryMessages.CreateArrivals(series, file.Histories[name], zone, At(day, hour).ToInstant())
        )
        {
            Send(day, hour, message);
        }
    }
}

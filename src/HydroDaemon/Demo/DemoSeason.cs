using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Demo;

/// <summary>
/// Plays the world around the daemon for a synthetic autumn: the feeds, a plant that follows its targets, the auctions
/// and an outage.
/// </summary>
internal sealed class DemoSeason(VirtualDaemon daemon, PlanStore plans, CaseFile file)
{
    /// <summary>The length of the season. It ends while the bid for December is open.</summary>
    public const int Days = 41;

    private const string CaseFileName = "demo.yaml";
    private const int HistoryYears = 6;
    private const int OutageDay = 23;

    // The hours of the day, in the case's zone.
    private const int LevelHour = 6;
    private const int OutageHour = 9;
    private const int AuctionHour = 11;
    private const int ResultHour = 12;
    private const int LastHour = 23;

    // The plant misses its weekly target by this much, in turn too low and too high.
    private const double TargetMissHm3 = 0.5;

    private static readonly LocalDate FirstDay = new(2025, 10, 13);

    private readonly DateTimeZone zone = file.Case.Live.TimeZone;
    private readonly string caseName = file.Case.Name;

    /// <summary>The example case, with years of synthetic history and the season after them.</summary>
    public static CaseFile LoadCase()
    {
        var text = EmbeddedFiles.ReadText(typeof(DemoSeason).Assembly, CaseFileName);
        var planningCase = Case.Parse(text, CaseFileName);

        // On the last day, the prices of the next are already known.
        var end = FirstDay.PlusDays(Days + 2);
        var histories = SyntheticValley.Generate(FirstDay.PlusYears(-HistoryYears), end, planningCase.Live.TimeZone, 1);
        return new CaseFile(CaseFileName, text, planningCase, histories);
    }

    public static Instant GetStart(CaseFile file) => GetTime(FirstDay, LevelHour, file.Case.Live.TimeZone);

    public Task StartAsync(CancellationToken cancellation) => daemon.InstallAsync([file], cancellation);

    public async Task RunDayAsync(int dayNumber, CancellationToken cancellation)
    {
        var day = FirstDay.PlusDays(dayNumber);
        if (day.DayOfWeek == IsoDayOfWeek.Monday)
        {
            await SendLevelAsync(day, dayNumber, cancellation);
        }

        await SendSeriesAsync(day, "river", cancellation);
        await SendSeriesAsync(day, "wind", cancellation);
        if (dayNumber == OutageDay)
        {
            await SendOutageAsync(day, cancellation);
        }

        await AwardClosedOffersAsync(day, cancellation);
        await SendSeriesAsync(day, "spot", cancellation);
        await daemon.RunUntilAsync(GetTime(day, LastHour, zone), cancellation);
    }

    public async Task<StoredPlan> GetPlanAsync(CancellationToken cancellation) =>
        await plans.FindLatestAsync(caseName, cancellation)
        ?? throw new InvalidOperationException("The demo's case has no plan.");

    private static Instant GetTime(LocalDate day, int hour, DateTimeZone zone) =>
        zone.AtLeniently(day.At(new LocalTime(hour, 0))).ToInstant();

    private async Task SendLevelAsync(LocalDate day, int dayNumber, CancellationToken cancellation)
    {
        var lake = file.Case.Portfolio.Reservoirs[0];
        var midnight = zone.StartOfDay(day);
        var level = lake.InitialLevel;
        if (dayNumber > 0)
        {
            var plan = await GetPlanAsync(cancellation);
            var target = plan.Live.Reservoirs[0].Targets.First(target => target.Time >= midnight);
            var miss = dayNumber % 2 == 0 ? -TargetMissHm3 : TargetMissHm3;
            level = Math.Min(lake.MaxLevel.MaxValue!.Value, target.P50 + miss);
        }

        var message = new ReservoirLevel
        {
            Id = $"level/{day:R}",
            Case = caseName,
            Reservoir = lake.Name,
            Time = midnight.ToDateTimeOffset(),
            Unit = "hm3",
            Value = level,
        };
        await SendAsync(GetTime(day, LevelHour, zone), message, cancellation);
    }

    private async Task SendSeriesAsync(LocalDate day, string name, CancellationToken cancellation)
    {
        var series = file.Case.Live.FindSeries(name)!;
        var time = GetTime(day, KnownSeries.PublicationTimeOf(series).Hour, zone);
        foreach (var message in HistoryMessages.CreateArrivals(series, file.Histories[name], zone, time))
        {
            await SendAsync(time, message, cancellation);
        }
    }

    private async Task SendOutageAsync(LocalDate day, CancellationToken cancellation)
    {
        var start = GetTime(day, OutageHour, zone);
        var outage = new Contracts.Outage
        {
            Id = "outage",
            Case = caseName,
            Machine = "plant",
            Start = start.ToDateTimeOffset(),
            End = GetTime(day.PlusDays(2), OutageHour, zone).ToDateTimeOffset(),
            AvailableMw = 100,
        };
        await SendAsync(start, outage, cancellation);
    }

    // Every offer wins in full, at the price that the case expects.
    private async Task AwardClosedOffersAsync(LocalDate day, CancellationToken cancellation)
    {
        var auctionTime = GetTime(day, AuctionHour, zone);
        await daemon.RunUntilAsync(auctionTime, cancellation);

        var plan = await GetPlanAsync(cancellation);
        var closedOffers = plan.Live.Offers.Where(offer =>
            offer.Status == OfferStatus.Offered && offer.Start > auctionTime
        );
        foreach (var offer in closedOffers)
        {
            var result = new ReserveResult
            {
                Id = $"result/{offer.Start}",
                Case = caseName,
                Product = offer.Product,
                Start = offer.Start.ToDateTimeOffset(),
                End = offer.End.ToDateTimeOffset(),
                Mw = offer.Mw,
                Price = file.Case.Portfolio.Reserves[0].Price.MaxValue!.Value,
            };
            await SendAsync(GetTime(day, ResultHour, zone), result, cancellation);
        }
    }

    private Task<Receipt> SendAsync(Instant time, Message message, CancellationToken cancellation) =>
        daemon.SendAsync(HistoryMessages.ToRecordedMessage(time, message), cancellation);
}

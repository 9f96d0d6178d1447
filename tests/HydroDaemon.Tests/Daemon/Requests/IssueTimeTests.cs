using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.Requests;

/// <summary>An issue time in the future beats no later correction.</summary>
public class IssueTimeTests
{
    private const string Noon = "2025-06-02T12:00";
    private const string Later = "2025-06-02T13:00";

    private static readonly Interval Day = Between("2025-06-03", "2025-06-04");

    [Theory]
    [InlineData("2035-06-02T12:00", false)]
    [InlineData("2025-06-02T14:00", false)]
    [InlineData("2035-06-02T12:00", true)]
    public void Stored_values_from_the_future_beat_earlier_ones_and_yield_to_a_backdated_correction(
        string issuedAt,
        bool isForecast
    )
    {
        var projection = new JournalProjection();
        Add(projection, arrival: "2025-06-02T09:00", issuedAt: "2025-06-02T09:00", value: 50, isForecast);
        Add(projection, Noon, issuedAt, value: 150, isForecast);
        Assert.Equal(150, ReadMean(projection, isForecast));

        Add(projection, Later, issuedAt: "2025-06-02T11:55", value: 60, isForecast);
        Assert.Equal(60, ReadMean(projection, isForecast));
    }

    [Fact]
    public void An_ensemble_from_the_future_stays_one()
    {
        var projection = new JournalProjection();

        Add(projection, Noon, issuedAt: "2025-06-02T14:00", value: 40, isForecast: true, member: "low");
        Add(projection, "2025-06-02T12:03", issuedAt: "2025-06-02T14:00", value: 80, isForecast: true, member: "high");

        Assert.Equal(2, ReadKnown(projection).EnsembleMembers.Count);
        Assert.Equal(60, ReadMean(projection, isForecast: true));
    }

    [Fact]
    public void A_plan_of_the_first_release_is_recalled_with_the_issue_times_that_it_trusted()
    {
        var projection = new JournalProjection { TrustsIssueTimes = true };

        Add(projection, Noon, issuedAt: "2035-06-02T12:00", value: 150, isForecast: false);
        Add(projection, Later, issuedAt: Later, value: 60, isForecast: false);

        Assert.Equal(150, ReadMean(projection, isForecast: false));
    }

    [Fact]
    [Long]
    public async Task Values_issued_years_ahead_are_held_and_beat_no_correction_even_if_released()
    {
        await using var rig = await DaemonRig.StartAsync(ReplanTests.Patient, Noon);
        var day = $"'series':'spot','start':'{Day.Start}','resolution':'P1D','unit':'EUR/MWh'";

        var wrong = await rig.SendAsync(Noon, "market-price", $"{day},'issuedAt':'{At("2035-06-02")}','values':[90]");
        await rig.SendAsync(Later, "market-price", $"{day},'issuedAt':'{At(Noon)}','values':[70]");
        await rig.SendAsync(Later, "release", $"'heldId':'{wrong.Id}'");

        Assert.Equal(Verdict.Held, wrong.Status);
        Assert.Contains("issued in the future", rig.GetAlerts("value-held")[0].Text);
        Assert.Equal(70, (await rig.GetMeasuredAsync("spot", Later)).AverageOver(Day).Mean);
    }

    private static void Add(
        JournalProjection projection,
        string arrival,
        string issuedAt,
        double value,
        bool isForecast,
        string? member = null
    )
    {
        var position = projection.Position + 1;
        var message = new MarketPrice
        {
            Id = $"m{position}",
            Series = "spot",
            IssuedAt = At(issuedAt).ToDateTimeOffset(),
            Start = Day.Start.ToDateTimeOffset(),
            Resolution = "P1D",
            Unit = "EUR/MWh",
            Values = [value],
            Forecast = isForecast,
            Member = member,
        };
        var entry = new JournalEntry(At(arrival), "market-price", message.Id, WireJson.Write(message));
        projection.Apply(
            new DecodedEntry(entry, message, [new Sample(Day.Start, Day.End, value)]).WithPosition(position)
        );
    }

    private static KnownSeries ReadKnown(JournalProjection projection)
    {
        var spot = File(Plant).Case.Live.FindSeries("spot")!;
        return projection.GetSeries(spot).GetKnownAt(spot, Zurich, At(Later));
    }

    private static double ReadMean(JournalProjection projection, bool isForecast)
    {
        var known = ReadKnown(projection);
        return (isForecast ? known.Forecast : known.Measured).AverageOver(Day).Mean;
    }
}

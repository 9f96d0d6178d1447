using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection.Norms;
using static HydroDaemon.Tests.Daemon.SeriesChecks.CheckedFeed;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.SeriesChecks;

/// <summary>Values are judged by their own series and season.</summary>
public class SeriesCheckTests
{
    private const string Today = "2025-12-02";

    [Theory]
    [InlineData("spot", 1, false)]
    [InlineData("spot", 2.5, false)]
    [InlineData("spot", 0.5, false)]
    [InlineData("spot", -0.5, false)]
    [InlineData("spot", 0, true)]
    [InlineData("spot", 0.1, true)]
    [InlineData("spot", 10, true)]
    [InlineData("river", 3, false)]
    [InlineData("river", 0, true)]
    [InlineData("river", 0.001, true)]
    [InlineData("river", 60, true)]
    [InlineData("wind", 0.1, false)]
    [InlineData("wind", 1000, true)]
    public void A_scaled_day_is_judged_alike_as_a_measurement_and_in_a_forecast(string name, double factor, bool isHeld)
    {
        var days = GetComingDays(name);
        var scaled = Change(days[0], value => factor * value);
        var feed = CreateFeed(name);

        Assert.Equal(isHeld, feed.Check(scaled) is not null);
        Assert.Equal(isHeld, feed.Check([.. scaled, .. days[1], .. days[2]], isForecast: true) is not null);
    }

    [Theory]
    [InlineData(-9999, true)]
    [InlineData(999, true)]
    [InlineData(-800, true)]
    [InlineData(0, true)]
    [InlineData(7, true)]
    [InlineData(900, true)]
    [InlineData(-100, false)]
    [InlineData(200, false)]
    public void A_single_price_is_judged_too(double value, bool isHeld)
    {
        var hour = GetComingDays("spot")[0][0] with { Value = value };

        Assert.Equal(isHeld, CreateFeed("spot").Check([hour]) is not null);
    }

    [Fact]
    public void A_value_that_freezes_is_held_after_four_days_however_long_it_lasts()
    {
        var feed = CreateFeed("spot");
        var hours = GetComingDays("spot").SelectMany(day => Change(day, _ => 80)).ToList();

        var held = hours.ConvertAll(hour => feed.SendAndTellIfHeld([hour]));

        Assert.Equal(95, held.IndexOf(true));
        Assert.DoesNotContain(false, held[95..]);
    }

    [Theory]
    [InlineData("spot", 10, 3)]
    [InlineData("spot", 0.1, 3)]
    [InlineData("spot", 0, 20)]
    [InlineData("river", 1000, 20)]
    public void A_lasting_change_passes_after_three_days_unless_it_cannot_be_real(
        string name,
        double factor,
        int heldDays
    )
    {
        var feed = CreateFeed(name);

        var held = GetComingDays(name).ConvertAll(day => feed.SendAndTellIfHeld(Change(day, value => factor * value)));

        Assert.Equal(Enumerable.Range(0, held.Count).Select(day => day < heldDays), held);
    }

    [Fact]
    public void Discarded_days_confirm_nothing()
    {
        var feed = CreateFeed("spot");
        foreach (var day in GetComingDays("spot")[..5].Select(day => Change(day, value => 10 * value)))
        {
            Assert.True(feed.SendAndTellIfHeld(day));
            feed.Past.AddValues(day, isForecast: false, Zurich, ValueStatus.Discarded);
        }
    }

    [Fact]
    public void A_released_value_does_not_widen_the_limit()
    {
        var feed = CreateFeed("river");
        var days = GetComingDays("river");

        feed.Past.AddValues(Change(days[0], _ => 350), isForecast: false, Zurich, ValueStatus.Accepted);

        Assert.NotNull(feed.Check(Change(days[1], _ => 100)));
        Assert.Null(feed.Check(days[1]));
    }

    [Theory]
    [InlineData("spot", 10)]
    [InlineData("river", 1000)]
    public void Two_days_are_enough_to_find_a_slip(string name, double factor)
    {
        var feed = CreateEmptyFeed(name);
        var days = GetComingDays(name);

        Assert.All(days[..2], day => Assert.False(feed.SendAndTellIfHeld(day)));
        Assert.True(feed.SendAndTellIfHeld(Change(days[2], value => factor * value)));
        Assert.All(days[3..], day => Assert.False(feed.SendAndTellIfHeld(day)));
    }

    [Fact]
    public void A_price_that_is_flat_by_habit_passes()
    {
        var feed = CreateEmptyFeed("spot");

        Assert.All(GetComingDays("spot"), day => Assert.False(feed.SendAndTellIfHeld(Change(day, _ => 60))));
    }

    [Fact]
    public void A_daily_mean_that_is_sent_for_each_hour_passes()
    {
        var feed = CreateFeed("spot");

        var flatDays = GetComingDays("spot").Select(day => Change(day, _ => day.Average(hour => hour.Value)));

        Assert.All(flatDays, day => Assert.False(feed.SendAndTellIfHeld(day)));
    }

    [Fact]
    public void A_file_is_judged_by_its_own_days_and_by_those_that_it_replaces()
    {
        var days = GetComingDays("spot");
        var withTenfoldDay = days.SelectMany((day, index) => Change(day, value => index == 10 ? 10 * value : value));
        var lastYear = Synthetic.Series["spot"].EndingBy(At(Today)).EndingAfter(At("2024-12-02"));

        Assert.StartsWith("on 2025-12-12", CreateEmptyFeed("spot").Check([.. withTenfoldDay]));
        Assert.Null(CreateFeed("spot").Check(lastYear.Samples.ToArray()));
        Assert.NotNull(CreateFeed("spot").Check(lastYear.ScaledBy(0.1).Samples.ToArray()));
    }

    [Theory]
    [InlineData(9, 3)]
    [InlineData(900, 3)]
    [InlineData(-9999, 5)]
    [InlineData(200, 0)]
    public void One_odd_quote_holds_its_curve_until_three_days_confirm_it(double price, int heldCurves)
    {
        var feed = CreateFeed("spot");
        ForwardQuote[] quotes =
        [
            new(Between("2026-01-01", "2026-02-01"), IsPeak: false, Price: 90),
            new(Between("2026-02-01", "2026-03-01"), IsPeak: false, price),
        ];

        var held = GetComingDays("spot")[..5].Count(day => feed.SendAndTellIfHeld(quotes, day[0].Time.Start));

        Assert.Equal(heldCurves, held);
    }

    private static List<Sample[]> GetComingDays(string name) =>
        SplitIntoDays(Synthetic.Series[name].EndingAfter(At(Today)))[..20];

    private static CheckedFeed CreateEmptyFeed(string name) =>
        name switch
        {
            "spot" => new CheckedFeed(SeriesKind.Price, "EUR/MWh"),
            "river" => new CheckedFeed(SeriesKind.Inflow, "m3/s"),
            _ => new CheckedFeed(SeriesKind.Wind, "MW"),
        };

    private static CheckedFeed CreateFeed(string name)
    {
        var feed = CreateEmptyFeed(name);
        feed.Past.SetHistory(Synthetic.Series[name].EndingBy(At(Today)));
        return feed;
    }
}

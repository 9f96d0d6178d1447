using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Series;

public class PublicationTimeTests
{
    // Tomorrow's prices are published at 13:00, and yesterday's measurements at 06:00.
    [Theory]
    [InlineData("spot", "2025-06-10T12:59", "2025-06-11")]
    [InlineData("spot", "2025-06-10T13:00", "2025-06-12")]
    [InlineData("river", "2025-06-10T05:59", "2025-06-09")]
    [InlineData("river", "2025-06-10T06:00", "2025-06-10")]
    [InlineData("wind", "2025-06-10T23:00", "2025-06-10")]
    public void A_history_row_is_known_from_its_default_time_of_publication(
        string series,
        string now,
        string knownUntil
    )
    {
        var definition = Case.Parse(Plant, "plant.yaml").Live.FindSeries(series)!;

        var known = KnownSeries.HistoryKnownAt(Synthetic.Series[series], definition, Zurich, At(now));

        Assert.Equal(At(knownUntil), known.End);
    }
}

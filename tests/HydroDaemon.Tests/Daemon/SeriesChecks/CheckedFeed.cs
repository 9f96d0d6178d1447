using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion.SeriesChecks;
using HydroDaemon.Service.Projection.Norms;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.SeriesChecks;

/// <summary>Passes values through the checks of one series, and remembers them as the projection would.</summary>
internal sealed class CheckedFeed(SeriesKind kind, string unit)
{
    private readonly SeriesDefinition series = new("series", kind, unit, File: null, Column: null, Duration.Zero);

    public SeriesPast Past { get; } = new();

    public static List<Sample[]> SplitIntoDays(TimeSeries values) =>
        [.. values.Samples.ToArray().GroupBy(sample => Zurich.DateOf(sample.Time.Start)).Select(day => day.ToArray())];

    public static Sample[] Change(Sample[] samples, Func<double, double> change) =>
        Array.ConvertAll(samples, sample => sample with { Value = change(sample.Value) });

    /// <summary>Returns why the values would be held, without sending them.</summary>
    public string? Check(Sample[] samples, bool isForecast = false) =>
        new SeriesCheck(series, Past, Zurich).GetQuarantineReason(samples, isForecast, now: samples[^1].Time.End);

    public string? Check(ForwardQuote[] quotes, Instant issuedAt) =>
        new ForwardCurveCheck(series, Past, Zurich).GetQuarantineReason(quotes, issuedAt);

    public bool SendAndTellIfHeld(Sample[] samples)
    {
        var isHeld = Check(samples) is not null;
        Past.AddValues(samples, isForecast: false, Zurich, isHeld ? ValueStatus.Held : ValueStatus.Accepted);
        return isHeld;
    }

    public bool SendAndTellIfHeld(ForwardQuote[] quotes, Instant issuedAt)
    {
        var isHeld = Check(quotes, issuedAt) is not null;
        Past.AddCurve(
            SeriesPast.SummarizeCurve(quotes, issuedAt, Zurich),
            isHeld ? ValueStatus.Held : ValueStatus.Accepted
        );
        return isHeld;
    }
}

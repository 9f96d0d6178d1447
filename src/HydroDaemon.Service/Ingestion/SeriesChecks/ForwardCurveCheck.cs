using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection.Norms;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>Judges the quotes of a forward curve by the level of their series, lately and over the last year.</summary>
internal sealed class ForwardCurveCheck(SeriesDefinition series, SeriesPast past, DateTimeZone zone)
{
    // A market may foresee a crisis or its end, so a quote may be this many times above or below both levels.
    private const double MaxRise = 6;
    private const double MaxFall = 4;

    private static readonly Duration MaxIssueLead = Duration.FromDays(1);

    /// <summary>Returns why the curve should wait for an operator, or null.</summary>
    public string? GetQuarantineReason(ForwardCurve curve, Instant now)
    {
        var issuedAt = curve.IssuedAt.ToInstant();
        if (issuedAt > now + MaxIssueLead)
        {
            return "it was issued in the future";
        }

        return GetQuarantineReason(curve.ToForwardQuotes(), issuedAt);
    }

    public string? GetQuarantineReason(ForwardQuote[] quotes, Instant issuedAt)
    {
        // Each quote is the mean of days, so the dearest one must be possible as a day's level.
        var curve = SeriesPast.SummarizeCurve(quotes, issuedAt, zone);
        var asDay = curve with { Seconds = NodaConstants.SecondsPerDay, Level = curve.Peak };

        // A series that has no values yet is judged by its earlier curves.
        var finding = past.ReadDays(isForecast: false, zone, log => log.IsEmpty ? null : Judge(asDay, log))
            ?? past.ReadCurves(log => Judge(asDay, log));
        if (finding.Jump is not { } jump || finding.Impossibility is not null)
        {
            return finding.Impossibility;
        }

        if (!jump.IsBeyondBelief && past.ReadCurves(log => IsConfirmed(curve, log)))
        {
            return null;
        }

        return $"a quote of {jump.Value:G6} {series.Unit} is far from the series' level of {jump.Usual:G4}";
    }

    private static Jump? FindJump(DaySummary curve, SeriesNorm norm)
    {
        var upperLevel = Math.Max(norm.Recent.Level.Median, norm.Year.Level.Median);
        if (upperLevel > 0 && curve.High > MaxRise * upperLevel)
        {
            return Jump.Create(curve.High, upperLevel, norm.Year.Count);
        }

        var lowerLevel = Math.Min(norm.Recent.Level.Median, norm.Year.Level.Median);
        var isTooLow = lowerLevel > 0 && MaxFall * curve.Low < lowerLevel;
        return isTooLow ? Jump.Create(curve.Low, lowerLevel, norm.Year.Count) : null;
    }

    private static bool IsConfirmed(DaySummary curve, DayLog curves) =>
        Confirmation.DoLastDaysAgree(curves, curve.Day, earlier =>
            Confirmation.AreAlike(earlier.Low, curve.Low) && Confirmation.AreAlike(earlier.High, curve.High)
        );

    private Finding Judge(DaySummary curve, DayLog log)
    {
        var norm = log.GetNorm(curve.Day);
        return new Finding(ImpossibleValues.Check(series, curve, norm), FindJump(curve, norm));
    }

    private sealed record Finding(string? Impossibility, Jump? Jump);
}

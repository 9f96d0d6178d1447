using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>How large a series has been.</summary>
internal sealed record Magnitude(double Days, double Mean, double Highest)
{
    public static readonly Magnitude Unknown = new(0, 0, 0);

    public static Magnitude Of(ReadOnlySpan<Sample> samples)
    {
        double days = 0,
            sum = 0,
            highest = 0;
        foreach (var sample in samples)
        {
            var length = (sample.End - sample.Start) / 86400.0;
            (days, sum, highest) = (
                days + length,
                sum + (length * Math.Abs(sample.Value)),
                Math.Max(highest, Math.Abs(sample.Value))
            );
        }

        return days > 0 ? new Magnitude(days, sum / days, highest) : Unknown;
    }

    public Magnitude With(Magnitude other) =>
        other.Days == 0
            ? this
            : new(
                Days + other.Days,
                double.Lerp(Mean, other.Mean, other.Days / (Days + other.Days)),
                Math.Max(Highest, other.Highest)
            );
}

/// <summary>Tells a slip of unit or sign from a real extreme. The limits are wide: a record flood or a price crisis must pass.</summary>
internal static class Plausibility
{
    /// <summary>Why the values should wait for an operator, or null.</summary>
    public static string? Doubt(SeriesDefinition series, Sample[] samples, bool forecast, Magnitude seen, Instant now)
    {
        var told = Magnitude.Of(samples);
        var aheadDays = series.Kind switch
        {
            SeriesKind.Price => 35,
            SeriesKind.ReservePrice => 400,
            _ => 2,
        };
        if (!forecast && samples is [.., var last] && last.Time.Start > now + Duration.FromDays(aheadDays))
        {
            return $"it has a value for {WireJson.FormatTime(last.Time.Start)}, which cannot be known yet, and is not marked as a forecast";
        }

        if (series.IsPrice)
        {
            // Exchanges cap prices at a few thousand euros, and the dearest days of 2022 averaged under 1,000.
            var (leeway, likeEuro) = (
                series.Kind == SeriesKind.ReservePrice ? 10 : 1,
                Units.CurrencyOf(series.Unit) is "EUR" or "CHF" or "GBP" or "USD"
            );
            var (peak, mean) =
                likeEuro ? (10_000, 2_000)
                : seen is { Days: >= 1, Mean: > 0 } ? (250 * seen.Mean, 50 * seen.Mean)
                : (1e9, 1e9);
            return told.Highest > leeway * peak || (told.Days >= 0.5 && told.Mean > leeway * mean)
                ? $"prices of {told.Highest:G6} {series.Unit} are beyond any market's"
                : null;
        }

        // Plants at rest draw a little, and a pump's meter may count down.
        var least = series.Kind switch
        {
            SeriesKind.Inflow or SeriesKind.Snow => 0,
            SeriesKind.Output => double.MinValue,
            _ => -0.05 * told.With(seen).Highest,
        };
        return samples.Length > 0 && samples.Min(sample => sample.Value) is var lowest && lowest < least
                ? $"{lowest:G6} {series.Unit} is negative"
            : seen is { Days: >= 1, Highest: > 0 } && told.Highest > seen.Highest * (seen.Days >= 300 ? 10 : 300)
                ? $"{told.Highest:G6} {series.Unit} is {told.Highest / seen.Highest:0} times the highest value so far"
            : null;
    }

    public static string? Doubt(CaseMessage message, Portfolio portfolio, Instant now) =>
        message switch
        {
            ReservoirLevel level
                when Doubt(level, portfolio.Reservoirs.First(one => one.Name == level.Reservoir)) is { } doubt => doubt,
            ReservoirLevel level when level.Time.ToInstant() > now + CaseProjection.ClockSkew =>
                "it was measured in the future",
            ReserveResult result
                when Capacity(portfolio, portfolio.Reserves.First(one => one.Name == result.Product)) is { } mw
                    && result.Mw > mw => $"{result.Mw:G6} MW is more than its machines' {mw:G6}",
            _ => null,
        };

    private static string? Doubt(ReservoirLevel level, Reservoir lake) =>
        lake.ConvertToContent(level.Value, level.Unit) switch
        {
            < 0 => $"{level.Value:G6} {level.Unit} is {(level.Value < 0 ? "negative" : "below the empty reservoir")}",
            { } content when content > 1.005 * lake.MaxLevel.MaxValue =>
                $"{level.Value:G6} {level.Unit} is above the reservoir's max of {lake.MaxLevel.MaxValue:G6} {lake.Unit.Name}",
            _ => null,
        };

    private static double? Capacity(Portfolio portfolio, ReserveProduct product) =>
        product
            .Turbines.Select(turbine => portfolio.Turbines[turbine].MaxMw.MaxValue)
            .Concat(product.Pumps.Select(pump => portfolio.Pumps[pump].MaxMw.MaxValue))
            .Aggregate((a, b) => a + b);
}

using HydroDaemon.Contracts;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using NodaTime;
using NodaTime.Text;

namespace HydroDaemon.Service.Messaging;

/// <summary>From the times of messages to those of the planner.</summary>
internal static class MessageTimes
{
    public const int MaxValues = 200_000;
    public const int MaxYears = 100;

    public static Instant ToInstant(this DateTimeOffset time) => Instant.FromDateTimeOffset(time);

    public static ForwardQuote[] ToForwardQuotes(this ForwardCurve curve) =>
        [
            .. curve.Products.Select(product => new ForwardQuote(
                new Interval(product.Start.ToInstant(), product.End.ToInstant()),
                product.Profile.Equals("peak", StringComparison.OrdinalIgnoreCase),
                product.Price
            )),
        ];

    /// <summary>The values with their intervals. Days, weeks and months are those of the zone.</summary>
    public static Sample[] ToSamples(this SeriesMessage message, DateTimeZone zone)
    {
        var parsed = PeriodPattern.Roundtrip.Parse(message.Resolution.Trim().ToUpperInvariant());
        var step =
            parsed.Success && !message.Resolution.Contains('-') && message.Resolution.Length < 12
                ? parsed.Value
                : Period.Zero;
        var (months, days) = ((12.0 * step.Years) + step.Months, (7.0 * step.Weeks) + step.Days);
        var seconds = (3600 * step.Hours) + (60 * step.Minutes) + step.Seconds;
        if (months + days > 0 ? step.HasTimeComponent : seconds < 60)
        {
            throw new InputException(
                $"the resolution '{message.Resolution}' is not an ISO 8601 period of a minute or more, such as PT15M, PT1H or P1D."
            );
        }

        if (
            message.Values.Count is 0 or > MaxValues
            || message.Values.Count * ((months / 12) + ((days + (seconds / 86400.0)) / 365)) > MaxYears
        )
        {
            throw new InputException(
                $"a message holds from 1 to {MaxValues:N0} values, over at most {MaxYears} years."
            );
        }

        var start = message.Start.ToInstant();
        var local = start.InZone(zone).LocalDateTime;
        var samples = new List<Sample>(message.Values.Count);
        for (var (i, from) = (1, start); i <= message.Values.Count; i++)
        {
            var to =
                seconds > 0
                    ? start + Duration.FromSeconds(i * seconds)
                    : zone.AtLeniently(local.PlusMonths(i * (int)months).PlusDays(i * (int)days)).ToInstant();
            if (message.Values[i - 1] is { } value && to > from)
            {
                samples.Add(new Sample(from, to, value));
            }

            from = to;
        }

        return [.. samples];
    }
}

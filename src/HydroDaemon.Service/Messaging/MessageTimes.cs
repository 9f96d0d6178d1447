using HydroDaemon.Contracts;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Messaging;

/// <summary>Converts the times in messages to the planner's instants and intervals.</summary>
internal static class MessageTimes
{
    /// <summary>The longest span that one message may cover.</summary>
    public const int MaxYears = 100;

    private const int MaxValues = 200_000;

    public static Instant ToInstant(this DateTimeOffset time) => Instant.FromDateTimeOffset(time);

    public static ForwardQuote[] ToForwardQuotes(this ForwardCurve curve) => [.. curve.Products.Select(ToForwardQuote)];

    /// <summary>Gives each value its interval, and drops the gaps. Days, weeks and months are those of the zone.</summary>
    public static Sample[] ToSamples(this SeriesMessage message, DateTimeZone zone)
    {
        var resolution = SeriesResolution.Parse(message.Resolution);
        CheckSize(message.Values.Count, resolution);

        var values = message.ListValuesToStore();
        var samples = new List<Sample>(values.Count);
        var start = message.Start.ToInstant();
        var firstStart = start.InZone(zone);
        for (var i = 0; i < values.Count; i++)
        {
            var end = resolution.AddSteps(firstStart, i + 1);

            // A step is empty where a zone has skipped a whole day.
            if (values[i] is double value && end > start)
            {
                samples.Add(new Sample(start, end, value));
            }

            start = end;
        }

        return [.. samples];
    }

    private static ForwardQuote ToForwardQuote(ForwardProduct product)
    {
        var delivery = new Interval(product.Start.ToInstant(), product.End.ToInstant());
        var isPeak = product.Profile.Equals("peak", StringComparison.OrdinalIgnoreCase);
        return new ForwardQuote(delivery, isPeak, product.Price);
    }

    private static void CheckSize(int valueCount, SeriesResolution resolution)
    {
        var years = valueCount * resolution.ApproximateYears;
        if (valueCount is 0 or > MaxValues || years > MaxYears)
        {
            throw new InputException(
                $"a message holds from 1 to {MaxValues:N0} values, over at most {MaxYears} years."
            );
        }
    }
}

using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>How fresh a series was when the plan was made.</summary>
/// <param name="Until">The end of the last measured value.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record InputAgeJson(string Series, Instant? Until, bool Stale)
{
    public static InputAgeJson Of(InputAge input) => new(input.Series, input.MeasuredUntil, input.IsStale);

    public InputAge ToPlanning() => new(Series: Series, MeasuredUntil: Until, IsStale: Stale);
}

/// <summary>The daily means of a series that a plan counted on.</summary>
/// <param name="Floor">Added to an expected value before a move is taken relative to it.</param>
internal sealed record ExpectationJson(string Series, double Floor, SampleJson[] Days)
{
    public static ExpectationJson Of(SeriesExpectation expectation) =>
        new(expectation.Series, expectation.Floor, [.. expectation.Days.Select(SampleJson.Of)]);

    public SeriesExpectation ToPlanning() =>
        new(Series: Series, Floor: Floor, Days: [.. Days.Select(sample => sample.ToPlanning())]);
}

/// <summary>A value that holds from one Unix second up to another.</summary>
internal readonly record struct SampleJson(long Start, long End, double Value)
{
    public static SampleJson Of(Sample sample) => new(sample.Start, sample.End, sample.Value);

    public Sample ToPlanning() => new(Start: Start, End: End, Value: Value);
}

/// <summary>By stage, the mean of a series over its hours, in the series' own unit.</summary>
internal sealed record SeriesFanJson(string Series, double[] P10, double[] Mean, double[] P90)
{
    public static SeriesFanJson Of(SeriesFan fan) => new(fan.Series, fan.P10, fan.Mean, fan.P90);

    public SeriesFan ToPlanning() => new(Series: Series, P10: P10, Mean: Mean, P90: P90);
}

/// <summary>A planner's override that is in force.</summary>
/// <param name="Time">For a pin, when the reservoir is to be at <paramref name="Value"/>.</param>
internal sealed record OverrideJson(
    string Id,
    OverrideKindJson Kind,
    string Reason,
    string? By,
    Instant Until,
    string? Reservoir,
    Instant? Time,
    double? Value
)
{
    public static OverrideJson Of(Override order) =>
        new(
            order.Id,
            order.Kind.ToJson(),
            order.Reason,
            order.By,
            order.Until,
            order.Reservoir,
            order.Time,
            order.Value
        );

    public Override ToPlanning() =>
        new(
            Id: Id,
            Kind: Kind.ToPlanning(),
            Reason: Reason,
            By: By,
            Until: Until,
            Reservoir: Reservoir,
            Time: Time,
            Value: Value
        );
}

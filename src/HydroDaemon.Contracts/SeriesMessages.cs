namespace HydroDaemon.Contracts;

/// <summary>Consecutive values of a series. A measurement beats a forecast, and then the later issue wins.</summary>
public abstract record SeriesMessage : Message
{
    private protected SeriesMessage() { }

    public required string Series { get; init; }

    /// <summary>Without it, the time of arrival counts.</summary>
    public DateTimeOffset? IssuedAt { get; init; }

    public required DateTimeOffset Start { get; init; }

    /// <summary>An ISO 8601 period, such as <c>PT1H</c>. <c>P1D</c> is a local day.</summary>
    public required string Resolution { get; init; }

    public required string Unit { get; init; }

    /// <summary>Null is a gap.</summary>
    public required IReadOnlyList<double?> Values { get; init; }

    public bool Forecast { get; init; }

    /// <summary>The member of an ensemble forecast. A number is read as its digits.</summary>
    public string? Member { get; init; }

    /// <summary>Good, uncertain or bad: for all values, or for each with commas. A bad value does not count.</summary>
    public string? Quality { get; init; }
}

[MessageType("market-price")]
public sealed record MarketPrice : SeriesMessage;

[MessageType("inflow")]
public sealed record Inflow : SeriesMessage;

[MessageType("wind-feed-in")]
public sealed record WindFeedIn : SeriesMessage;

/// <summary>Any other series: reserve prices, solar, demand, snow, metered output.</summary>
[MessageType("series-values")]
public sealed record SeriesValues : SeriesMessage;

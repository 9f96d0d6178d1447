namespace HydroDaemon.Service.Questions;

/// <summary>The changes to a plan's inputs that a what-if question asks about. What is left out stays as it was.</summary>
internal sealed record WhatIfRequest
{
    /// <summary>The largest fall of prices or inflow. The models take logarithms, so a series must not vanish.</summary>
    public const double MinChangePercent = -95;

    /// <summary>The largest rise of prices or inflow. Anything above is taken for a typing error.</summary>
    public const double MaxChangePercent = 1000;

    /// <summary>Other starting levels, by the name of the lake and in its unit.</summary>
    public IReadOnlyDictionary<string, double>? Levels { get; init; }

    public double? PriceChangePercent { get; init; }

    public double? InflowChangePercent { get; init; }

    public WhatIfOutage? Outage { get; init; }
}

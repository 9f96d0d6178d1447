namespace HydroDaemon.Web.Components.Charts;

/// <summary>The values that an axis spans, with its ticks and its caption.</summary>
internal sealed record AxisRange(double Min, double Max, string Caption, IReadOnlyList<Tick> Ticks);

internal sealed record Tick(double Value, string Label);

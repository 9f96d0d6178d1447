namespace HydroDaemon.Web.Components.Charts;

/// <summary>Series over a shared pair of axes. <see cref="ChartFigure"/> draws them.</summary>
public sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<ChartSeries> Series);

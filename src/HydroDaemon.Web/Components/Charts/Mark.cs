namespace HydroDaemon.Web.Components.Charts;

/// <summary>How the points of a series are drawn.</summary>
public enum Mark
{
    Line,

    /// <summary>A line on which each value holds until the next x.</summary>
    Steps,

    Dots,

    /// <summary>A bar from each x to the next.</summary>
    Bars,

    /// <summary>The area between a lower and an upper edge.</summary>
    Band,
}

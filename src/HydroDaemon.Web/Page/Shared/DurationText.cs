using NodaTime;

namespace HydroDaemon.Web.Page.Shared;

internal static class DurationText
{
    // Below these limits the next larger unit would be too coarse: it would round to 1 or 2.
    private static readonly Duration MaxInMinutes = Duration.FromMinutes(90);
    private static readonly Duration MaxInHours = Duration.FromHours(48);

    /// <summary>Gives the length of a duration in whole minutes, hours or days, without its sign.</summary>
    public static string Format(Duration duration)
    {
        var length = Duration.Max(duration, -duration);
        if (length < MaxInMinutes)
        {
            return $"{Math.Floor(length.TotalMinutes):0} min";
        }

        return length < MaxInHours ? $"{length.TotalHours:0} h" : $"{length.TotalDays:0} days";
    }
}

using HydroDaemon.Contracts;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>Something that an operator should know. Its alert is open for as long as the condition is listed.</summary>
/// <param name="Subject">What it is about. With the code, it tells one alert from another.</param>
/// <param name="Action">What the operator should do.</param>
/// <param name="From">When it begins, if nothing happens until then. Null means that it holds now.</param>
internal sealed record AlertCondition(
    string Code,
    string Severity,
    string Subject,
    string Text,
    string Action,
    Instant? From = null
)
{
    /// <summary>When it ends by itself, if it does.</summary>
    public Instant? Until { get; init; }

    public bool HoldsAt(Instant time) => (From is null || From <= time) && (Until is null || time < Until);

    /// <summary>When it will next begin or end, or null if the clock alone changes nothing.</summary>
    public Instant? FindNextChange(Instant now) => new[] { From, Until }.Where(time => time > now).Min();

    public bool Matches(Alert alert) => alert.Code == Code && alert.Subject == Subject;
}

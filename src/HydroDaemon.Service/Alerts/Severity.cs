namespace HydroDaemon.Service.Alerts;

/// <summary>The severities of alerts, as they are published.</summary>
internal static class Severity
{
    public const string Info = "info";
    public const string Warning = "warning";
    public const string Critical = "critical";
}

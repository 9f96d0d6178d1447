using HydroDaemon.Contracts;

namespace HydroDaemon.Web.Page.Shared;

internal static class SeverityExtensions
{
    public static Severity GetSeverity(this Alert alert) => Enum.Parse<Severity>(alert.Severity, ignoreCase: true);

    public static string ToCssClass(this Severity severity) => severity.ToString().ToLowerInvariant();
}

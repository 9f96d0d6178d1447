using HydroDaemon.Files.Formats;

namespace HydroDaemon.Web.Components;

/// <summary>The styles of the shared components. A report embeds them, and the control-room page adds its own.</summary>
internal static class ReportStylesheet
{
    public static string Text { get; } = EmbeddedFiles.ReadText(typeof(ReportStylesheet).Assembly, "report.css");
}

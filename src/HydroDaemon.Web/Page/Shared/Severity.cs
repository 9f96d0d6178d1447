namespace HydroDaemon.Web.Page.Shared;

/// <summary>
/// How much attention something needs, the most urgent first. The names are also classes in page.css.
/// </summary>
public enum Severity
{
    Critical,
    Warning,
    Info,
    Good,
}

namespace HydroDaemon.Web.Page;

/// <summary>The addresses that the page links to.</summary>
internal static class PagePaths
{
    /// <summary>Where a form is posted to become a message. The type of the message follows.</summary>
    public const string Send = "/page/send";

    public static string GetCaseApi(string caseName) => $"/api/cases/{Uri.EscapeDataString(caseName)}";
}

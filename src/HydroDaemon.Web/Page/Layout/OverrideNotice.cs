namespace HydroDaemon.Web.Page.Layout;

/// <summary>An override in force, as the banner tells of it.</summary>
public sealed record OverrideNotice(string CaseName, string Description);

namespace HydroDaemon.Web.Page.Layout;

public sealed record NavigationLink(string Title, string Path, bool IsCurrent);

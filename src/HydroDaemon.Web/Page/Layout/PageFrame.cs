namespace HydroDaemon.Web.Page.Layout;

/// <summary>What the layout shows around a view.</summary>
/// <param name="Version">That of the daemon's state. It is empty for a view that must not update itself.</param>
public sealed record PageFrame(
    string Title,
    IReadOnlyList<NavigationLink> Links,
    string Notice,
    IReadOnlyList<OverrideNotice> Overrides,
    string Version
);

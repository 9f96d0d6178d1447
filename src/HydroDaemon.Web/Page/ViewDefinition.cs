using HydroDaemon.Web.Page.Bids;
using HydroDaemon.Web.Page.Data;
using HydroDaemon.Web.Page.History;
using HydroDaemon.Web.Page.Overrides;
using HydroDaemon.Web.Page.Overview;
using HydroDaemon.Web.Page.Plans;
using HydroDaemon.Web.Page.Questions;

namespace HydroDaemon.Web.Page;

/// <summary>One view of the page: its title, its address and the component that renders it.</summary>
/// <param name="UpdatesItself">Whether the browser fetches it after each change. One that solves must not.</param>
internal sealed record ViewDefinition(string Title, string RoutePattern, Type Component, bool UpdatesItself = true)
{
    /// <summary>The route value that holds the name of the case.</summary>
    public const string CaseRouteValue = "name";

    private const string CaseRoute = $"/cases/{{{CaseRouteValue}}}";

    public static readonly ViewDefinition Plan = new("Plan", CaseRoute, typeof(PlanView));

    public static readonly ViewDefinition Why = new(
        "Why it changed",
        $"{CaseRoute}/why",
        typeof(WhyView),
        UpdatesItself: false
    );

    public static readonly ViewDefinition Overrides = new("Overrides", $"{CaseRoute}/overrides", typeof(OverridesView));

    /// <summary>All views, in the order of the navigation.</summary>
    public static readonly IReadOnlyList<ViewDefinition> All =
    [
        new("Overview", "/", typeof(OverviewView)),
        Plan,
        Why,
        new("What if", $"{CaseRoute}/what-if", typeof(WhatIfView), UpdatesItself: false),
        Overrides,
        new("Bids", $"{CaseRoute}/bids", typeof(BidsView)),
        new("History", $"{CaseRoute}/history", typeof(HistoryView)),
        new("Data", "/data", typeof(DataView)),
    ];

    public bool BelongsToCase => RoutePattern.StartsWith(CaseRoute, StringComparison.Ordinal);

    public string GetPath(string caseName) =>
        RoutePattern.Replace(CaseRoute, $"/cases/{Uri.EscapeDataString(caseName)}");
}

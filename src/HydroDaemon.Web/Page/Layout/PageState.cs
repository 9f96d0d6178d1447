using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Web.Page.Layout;

/// <summary>What every view needs to know of the daemon.</summary>
/// <param name="Version">A text that changes whenever a view might.</param>
internal sealed record PageState(
    Instant Now,
    string Version,
    CaseCatalogue Catalogue,
    IReadOnlyList<OverrideNotice> Overrides
);

using HydroDaemon.Planning.Cases;
using HydroDaemon.Web.Api;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Rendering;

/// <summary>A view of the case that the address names.</summary>
public abstract class CaseViewBase : LoadingComponent
{
    /// <summary>The case. If there is none of that name, this throws a <see cref="NotFoundException"/>.</summary>
    private protected Case Case => field ??= Cases.GetCase(Request.CaseName!);

    private protected DateTimeZone Zone => Case.Live.TimeZone;

    [Inject]
    private CaseLookup Cases { get; set; } = null!;
}

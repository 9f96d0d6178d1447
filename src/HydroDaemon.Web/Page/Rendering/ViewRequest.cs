using Microsoft.AspNetCore.Http;
using NodaTime;

namespace HydroDaemon.Web.Page.Rendering;

/// <summary>One request for a view. It cascades to all components of that view.</summary>
/// <param name="CaseName">The case that the address names, if the view belongs to one.</param>
/// <param name="Now">The one instant from which all parts of the view reckon ages and deadlines.</param>
public sealed record ViewRequest(string? CaseName, IQueryCollection Query, Instant Now, CancellationToken Cancellation);

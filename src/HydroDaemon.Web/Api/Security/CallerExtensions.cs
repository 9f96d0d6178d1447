using HydroDaemon.Service.Ingestion.Senders;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api.Security;

/// <summary>Tells a route that writes who calls it, and whether the caller has the particular right.</summary>
internal static class CallerExtensions
{
    /// <summary>The name of the caller's token, or null if it has none.</summary>
    public static string? GetTokenName(this HttpRequest request) => request.HttpContext.User.Identity?.Name;

    /// <summary>The answer for a caller who may not send a type of message, or null for one who may.</summary>
    public static IResult? RefuseUnlessMaySend(this HttpRequest request, string messageType) =>
        request.RefuseUnlessHas(Rights.GetNeededFor(messageType));

    /// <summary>The answer for a caller who lacks a right, or null for one who has it.</summary>
    public static IResult? RefuseUnlessHas(this HttpRequest request, string right) =>
        request.HttpContext.User.IsInRole(right)
            ? null
            : JsonResults.Error(StatusCodes.Status403Forbidden, $"this needs a token with the right '{right}'.");
}

using System.Net.Mime;
using HydroDaemon.Web.Api.Security;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroDaemon.Web.Api;

/// <summary>Declares what a route needs, takes and answers. The OpenAPI document is made from these declarations.</summary>
internal static class EndpointConventions
{
    public const string AnyMediaType = "*/*";

    private static readonly string[] FileMediaTypes =
    [
        MediaTypeNames.Text.Csv,
        MediaTypeNames.Text.Html,
        MediaTypeNames.Application.Json,
        MediaTypeNames.Application.Xml,
        "application/yaml",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ];

    public static RouteHandlerBuilder RequireReadToken(this RouteHandlerBuilder route) =>
        route.RequireAuthorization(AccessPolicies.Read);

    public static RouteHandlerBuilder RequireWriteToken(this RouteHandlerBuilder route) =>
        route.RequireAuthorization(AccessPolicies.Write);

    /// <summary>Declares a body that the handler reads itself, whatever content type the caller names.</summary>
    /// <remarks>Routing would otherwise answer 415 to curl, which calls every body a form.</remarks>
    public static RouteHandlerBuilder AcceptsRawBody(this RouteHandlerBuilder route, Type type, string mediaType) =>
        route.Accepts(type, mediaType, AnyMediaType);

    /// <summary>Maps a route that only the OpenAPI document sees, because another route serves its requests.</summary>
    public static RouteHandlerBuilder MapDescriptionOnly(
        this IEndpointRouteBuilder routes,
        string method,
        string path
    ) => routes.MapMethods(path, [method], () => Results.Empty).WithMetadata(new SuppressMatchingMetadata());

    public static RouteHandlerBuilder ProducesJson<TBody>(this RouteHandlerBuilder route, string description) =>
        route.ProducesJson<TBody>(StatusCodes.Status200OK, description);

    public static RouteHandlerBuilder ProducesJson<TBody>(
        this RouteHandlerBuilder route,
        int status,
        string description
    ) => route.DeclareResponse(status, typeof(TBody), [MediaTypeNames.Application.Json], description);

    public static RouteHandlerBuilder ProducesText(this RouteHandlerBuilder route, string description) =>
        route.DeclareResponse(StatusCodes.Status200OK, typeof(string), [MediaTypeNames.Text.Plain], description);

    public static RouteHandlerBuilder ProducesFile(this RouteHandlerBuilder route) =>
        route.DeclareResponse(
            StatusCodes.Status200OK,
            typeof(Stream),
            FileMediaTypes,
            "The file, in the media type of its extension."
        );

    public static RouteHandlerBuilder ProducesError(this RouteHandlerBuilder route, int status, string description) =>
        route.ProducesJson<Explanation>(status, description);

    public static RouteHandlerBuilder ProducesBadRequest(this RouteHandlerBuilder route, string description) =>
        route.ProducesError(StatusCodes.Status400BadRequest, description);

    public static RouteHandlerBuilder ProducesNotFound(this RouteHandlerBuilder route, string description) =>
        route.ProducesError(StatusCodes.Status404NotFound, description);

    public static RouteHandlerBuilder ProducesDatabaseError(this RouteHandlerBuilder route) =>
        route.ProducesError(StatusCodes.Status503ServiceUnavailable, "The database is out of reach. Try again.");

    private static RouteHandlerBuilder DeclareResponse(
        this RouteHandlerBuilder route,
        int status,
        Type body,
        string[] mediaTypes,
        string description
    ) => route.WithMetadata(new ProducesResponseTypeMetadata(status, body, mediaTypes) { Description = description });
}

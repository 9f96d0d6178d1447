using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroDaemon.Web.Api.Descriptions;

/// <summary>The routes of the OpenAPI and AsyncAPI documents.</summary>
internal static class DescriptionEndpoints
{
    private const string Tag = "Descriptions";

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes
            .MapGet("/api/openapi.json", GetOpenApiAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getOpenApi")
            .WithSummary("Describes these routes.")
            .ProducesJson<object>("The OpenAPI document.");
        routes
            .MapGet("/api/asyncapi.json", () => JsonResults.FromText(AsyncApiDescription.Write()))
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("getAsyncApi")
            .WithSummary("Describes the exchanges on the bus.")
            .ProducesJson<object>("The AsyncAPI document.");
    }

    private static async Task<IResult> GetOpenApiAsync(HttpContext context, CancellationToken cancellation) =>
        JsonResults.FromText(await OpenApiDescription.WriteAsync(context.RequestServices, cancellation));
}

using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace HydroDaemon.Web.Api.Descriptions;

/// <summary>Gives each response the description that its route declares. ASP.NET Core writes only the status's name.</summary>
internal sealed class ResponseTransformer : IOpenApiOperationTransformer
{
    public Task TransformAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var responses = context.Description.ActionDescriptor.EndpointMetadata.OfType<IProducesResponseTypeMetadata>();
        foreach (var response in responses.Where(response => response.Description is not null))
        {
            operation.Responses![$"{response.StatusCode}"].Description = response.Description;
        }

        return Task.CompletedTask;
    }
}

using HydroDaemon.Planning.Cases;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace HydroDaemon.Web.Api.Descriptions;

/// <summary>Describes the parts of a request that a handler reads itself, and that its signature does not show.</summary>
internal sealed class RawRequestTransformer : IOpenApiOperationTransformer
{
    public Task TransformAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        // Any content type is tolerated, but a client should send the proper one.
        operation.RequestBody?.Content?.Remove(EndpointConventions.AnyMediaType);

        if (operation.OperationId == ImportEndpoints.OperationId)
        {
            foreach (var hint in FileHints.Names)
            {
                operation.Parameters!.Add(DescribeFileHint(hint));
            }
        }

        return Task.CompletedTask;
    }

    private static OpenApiParameter DescribeFileHint(string name) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Query,
            Description = $"The same as {FileHints.OptionNameOf(name)} of the import command.",
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };
}

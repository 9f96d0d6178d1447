using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using NodaTime;

namespace HydroDaemon.Web.Api.Descriptions;

/// <summary>Corrects the generated schemas where the wire differs from what the types suggest.</summary>
internal sealed class WireSchemaTransformer : IOpenApiSchemaTransformer
{
    // This ending only tells a released record from its counterpart in the planning library.
    private const string ReleasedRecordSuffix = "Json";

    /// <summary>Gives the name of a type's schema, or null if the schema is written where it is used.</summary>
    public static string? GetSchemaName(JsonTypeInfo contract)
    {
        if (IsInstant(contract.Type) || contract.Type == typeof(Stream))
        {
            return null;
        }

        var name = OpenApiOptions.CreateDefaultSchemaReferenceId(contract);
        var hasSuffix = name is not null && name.EndsWith(ReleasedRecordSuffix, StringComparison.Ordinal);
        return hasSuffix ? name![..^ReleasedRecordSuffix.Length] : name;
    }

    public Task TransformAsync(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var contract = context.JsonTypeInfo;
        if (IsInstant(contract.Type))
        {
            var isNullable = contract.Type != typeof(Instant);
            schema.Type = isNullable ? JsonSchemaType.String | JsonSchemaType.Null : JsonSchemaType.String;
            schema.Format = "date-time";
        }

        // The framework marks raw bytes as a schema named IFormFile, although no form is involved.
        if (contract.Type == typeof(Stream))
        {
            schema.Metadata?.Clear();
        }

        // Without a type, generators of clients take the words of an enumeration for arbitrary objects.
        if (contract.Type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
        }

        // A constructor's parameter counts as required, but the wire leaves out whatever is null.
        foreach (var property in contract.Properties.Where(property => property.IsGetNullable))
        {
            schema.Required?.Remove(property.Name);
        }

        return Task.CompletedTask;
    }

    private static bool IsInstant(Type type) => type == typeof(Instant) || type == typeof(Instant?);
}

using System.Text.Json;
using System.Text.Json.Serialization;
using HydroDaemon.Files.Formats;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace HydroDaemon.Web.Api.Descriptions;

/// <summary>Sets up the OpenAPI document, which ASP.NET Core makes from the routes when it is asked for.</summary>
internal static class OpenApiDescription
{
    /// <summary>The name of the document, and of the group of routes that it describes. The page is not in it.</summary>
    public const string DocumentName = "v1";

    public static void AddOpenApiDescription(this IServiceCollection services)
    {
        services.Configure<JsonOptions>(options => FollowWireJson(options.SerializerOptions));
        services.AddOpenApi(DocumentName, options => Configure(options));
    }

    public static async Task<string> WriteAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var provider = services.GetRequiredKeyedService<IOpenApiDocumentProvider>(DocumentName);
        var document = await provider.GetOpenApiDocumentAsync(cancellation);
        document.Info = new OpenApiInfo { Title = "HydroDaemon", Version = "1" };
        return await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, cancellation) + "\n";
    }

    private static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = route => route.GroupName == DocumentName;
        options.CreateSchemaReferenceId = WireSchemaTransformer.GetSchemaName;
        options.AddSchemaTransformer(new WireSchemaTransformer());
        options.AddOperationTransformer(new RawRequestTransformer());
        options.AddOperationTransformer(new ResponseTransformer());
        options.AddOperationTransformer(new SecurityTransformer());
    }

    /// <summary>The schemas are derived from ASP.NET Core's JSON options, so those must have the rules of the wire.</summary>
    private static void FollowWireJson(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = WireJson.Options.PropertyNamingPolicy;
        options.NumberHandling = WireJson.Options.NumberHandling;
        options.DefaultIgnoreCondition = WireJson.Options.DefaultIgnoreCondition;
        options.IgnoreReadOnlyProperties = WireJson.Options.IgnoreReadOnlyProperties;

        // The built-in converters of these two types write the same, and only they can tell their schema.
        var converters = WireJson.Options.Converters.Where(converter =>
            converter is not (JsonConverter<string> or JsonConverter<DateTimeOffset>)
        );
        foreach (var converter in converters)
        {
            options.Converters.Add(converter);
        }
    }
}

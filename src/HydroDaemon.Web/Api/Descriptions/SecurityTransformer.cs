using System.Net.Mime;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace HydroDaemon.Web.Api.Descriptions;

/// <summary>Says for each operation which token it needs, and what it answers without that token.</summary>
internal sealed class SecurityTransformer : IOpenApiOperationTransformer
{
    private const string BearerScheme = "token";
    private const string LoginScheme = "login";

    public Task TransformAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var right = metadata.OfType<IAuthorizeData>().SingleOrDefault()?.Policy;
        if (right is null)
        {
            operation.Security = [];
            return Task.CompletedTask;
        }

        var document = context.Document!;
        AddSchemes(document);

        // The empty requirement stands for a daemon without tokens.
        operation.Security =
        [
            CreateRequirement(document, BearerScheme, right),
            CreateRequirement(document, LoginScheme, right),
            [],
        ];
        operation.Responses!.Add("401", DescribeError(document, $"The {right} token is missing or unknown."));
        operation.Responses.Add(
            "403",
            DescribeError(document, $"The token is not a {right} token, or the request comes from another site.")
        );
        return Task.CompletedTask;
    }

    private static void AddSchemes(OpenApiDocument document)
    {
        document.AddComponent(
            BearerScheme,
            CreateScheme(
                "bearer",
                "A read token, a write token, or a named token. To write, a named token needs the right feed, plan or approve, as the operation demands."
            )
        );
        document.AddComponent(LoginScheme, CreateScheme("basic", "Any user name, with the token as the password."));
    }

    private static OpenApiSecurityScheme CreateScheme(string httpScheme, string description) =>
        new()
        {
            Type = SecuritySchemeType.Http,
            Scheme = httpScheme,
            Description = description,
        };

    private static OpenApiSecurityRequirement CreateRequirement(
        OpenApiDocument document,
        string scheme,
        string right
    ) => new() { [new OpenApiSecuritySchemeReference(scheme, document)] = [right] };

    private static OpenApiResponse DescribeError(OpenApiDocument document, string description)
    {
        var body = new OpenApiMediaType { Schema = new OpenApiSchemaReference(nameof(Explanation), document) };
        return new OpenApiResponse
        {
            Description = description,
            Content = new Dictionary<string, OpenApiMediaType> { [MediaTypeNames.Application.Json] = body },
        };
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using NodaTime;

namespace HydroDaemon.Web.Api;

/// <summary>The OpenAPI and AsyncAPI documents, made from the routes and the contracts themselves.</summary>
internal static class Descriptions
{
    private static readonly JsonSerializerOptions Layout = new(WireJson.ReadableOptions)
    {
        IgnoreReadOnlyProperties = false,
        NewLine = "\n",
    };

    public static string OpenApi(IEnumerable<Route> routes)
    {
        var (paths, schemas) = (
            new Dictionary<string, object>(),
            new SortedDictionary<string, JsonNode>(StringComparer.Ordinal)
        );
        foreach (var (type, contract) in MessageTypes.Inbound)
        {
            var responses = new Dictionary<string, object>
            {
                ["202"] = new
                {
                    description = "Stored, repeated, or held back as implausible.",
                    content = Content(typeof(Receipt)),
                },
                ["4XX"] = new
                {
                    description = "Refused: 400 faulty, 409 id in use, 413 too large; 401 or 403 without a write token.",
                },
                ["503"] = new { description = "Not stored. Send it again." },
            };
            paths[$"{ApiRoutes.MessagesPath}/{type}"] = new
            {
                post = new { requestBody = new { required = true, content = Content(contract) }, responses },
            };
        }

        foreach (var route in routes.Append(new Route(Metrics.Path, "Metrics for Prometheus.", null, () => { })))
        {
            var parameters =
                from name in route
                    .Handler.Method.GetParameters()
                    .Where(one => one.ParameterType == typeof(string) || one.ParameterType == typeof(long?))
                    .Select(one => (one.Name, IsText: one.ParameterType == typeof(string)))
                    .Concat(route.MoreParameters.Select(name => (Name: (string?)name, IsText: true)))
                let inPath = route.Path.Contains($"{{{name.Name}}}")
                select new
                {
                    name = name.Name,
                    @in = inPath ? "path" : "query",
                    required = inPath,
                    schema = new { type = name.IsText ? "string" : "integer" },
                };
            var ok = new { description = route.Summary, content = route.Answer is null ? null : Content(route.Answer) };
            paths[route.Path] = new Dictionary<string, object>
            {
                [route.Writes ? "post" : "get"] = new
                {
                    parameters,
                    responses = new Dictionary<string, object> { ["200"] = ok },
                },
            };
        }

        return Text(
            new
            {
                openapi = "3.1.0",
                info = new { title = "HydroDaemon", version = "1" },
                security = new object[] { new { }, new { token = Array.Empty<string>() } },
                paths,
                components = new
                {
                    securitySchemes = new { token = new { type = "http", scheme = "bearer" } },
                    schemas,
                },
            }
        );

        object Content(Type type)
        {
            var item = type.IsGenericType ? type.GenericTypeArguments[0] : type;
            schemas[item.Name] = Schema(item);
            var named = Reference($"#/components/schemas/{item.Name}");
            var schema = item == type ? (object)named : new { type = "array", items = named };
            return new Dictionary<string, object> { ["application/json"] = new { schema } };
        }
    }

    public static string AsyncApi()
    {
        var types = MessageTypes.Inbound.Concat(MessageTypes.Outbound).ToList();
        return Text(
            new
            {
                asyncapi = "3.0.0",
                info = new
                {
                    title = "HydroDaemon",
                    version = "1",
                    description = "What the daemon sends has the case's name as its routing key.",
                },
                defaultContentType = "application/json",
                channels = types.ToDictionary(
                    type => type.Key,
                    type => new
                    {
                        address = MessageTypes.GetExchangeName(type.Key),
                        messages = new Dictionary<string, object> { [type.Key] = new { payload = Schema(type.Value) } },
                        bindings = new
                        {
                            amqp = new
                            {
                                @is = "routingKey",
                                exchange = new
                                {
                                    name = MessageTypes.GetExchangeName(type.Key),
                                    type = IsInbound(type.Key) ? "fanout" : "topic",
                                    durable = true,
                                },
                            },
                        },
                    }
                ),
                operations = types.ToDictionary(
                    type => type.Key,
                    type => new
                    {
                        action = IsInbound(type.Key) ? "receive" : "send",
                        channel = Reference($"#/channels/{type.Key}"),
                    }
                ),
            }
        );

        static bool IsInbound(string type) => MessageTypes.Inbound.ContainsKey(type);
    }

    private static Dictionary<string, string> Reference(string path) => new() { ["$ref"] = path };

    private static string Text(object document) => JsonSerializer.Serialize(document, Layout) + "\n";

    // The exporter cannot see through our converters, and calls a constructor's parameter required even where null leaves it out.
    private static JsonNode Schema(Type type) =>
        WireJson.Options.GetJsonSchemaAsNode(
            type,
            new JsonSchemaExporterOptions
            {
                TreatNullObliviousAsNonNullable = true,
                TransformSchemaNode = (context, schema) =>
                {
                    var plain = Nullable.GetUnderlyingType(context.TypeInfo.Type) ?? context.TypeInfo.Type;
                    foreach (var optional in context.TypeInfo.Properties.Where(property => property.IsGetNullable))
                    {
                        (schema["required"] as JsonArray)?.RemoveAll(name => (string?)name == optional.Name);
                    }

                    return plain == typeof(string) ? new JsonObject { ["type"] = "string" }
                        : plain == typeof(DateTimeOffset) || plain == typeof(Instant)
                            ? new JsonObject { ["type"] = "string", ["format"] = "date-time" }
                        : schema;
                },
            }
        );
}

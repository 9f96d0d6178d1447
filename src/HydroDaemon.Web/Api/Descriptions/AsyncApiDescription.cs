using System.Net.Mime;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;

namespace HydroDaemon.Web.Api.Descriptions;

/// <summary>Writes the AsyncAPI document of the bus, from the message contracts themselves.</summary>
internal static class AsyncApiDescription
{
    private static readonly JsonSerializerOptions Layout = new(WireJson.ReadableOptions) { NewLine = "\n" };

    private static readonly JsonSchemaExporterOptions SchemaOptions = new()
    {
        TreatNullObliviousAsNonNullable = true,
        TransformSchemaNode = DescribeConvertedType,
    };

    public static string Write()
    {
        var channels = new JsonObject();
        var operations = new JsonObject();
        foreach (var (type, contract) in MessageTypes.Inbound)
        {
            channels[type] = DescribeChannel(type, contract, exchangeType: "fanout");
            operations[type] = DescribeOperation(type, action: "receive");
        }

        foreach (var (type, contract) in MessageTypes.Outbound)
        {
            channels[type] = DescribeChannel(type, contract, exchangeType: "topic");
            operations[type] = DescribeOperation(type, action: "send");
        }

        var document = new JsonObject
        {
            ["asyncapi"] = "3.0.0",
            ["info"] = DescribeDaemon(),
            ["defaultContentType"] = MediaTypeNames.Application.Json,
            ["channels"] = channels,
            ["operations"] = operations,
        };
        return document.ToJsonString(Layout) + "\n";
    }

    private static JsonObject DescribeDaemon() =>
        new()
        {
            ["title"] = "HydroDaemon",
            ["version"] = "1",
            ["description"] = "What the daemon sends has the case's name as its routing key.",
        };

    private static JsonObject DescribeChannel(string type, Type contract, string exchangeType)
    {
        var exchangeName = MessageTypes.GetExchangeName(type);
        var payload = WireJson.Options.GetJsonSchemaAsNode(contract, SchemaOptions);
        var message = new JsonObject { ["payload"] = InlineReferences(payload, payload) };
        return new JsonObject
        {
            ["address"] = exchangeName,
            ["messages"] = new JsonObject { [type] = message },
            ["bindings"] = new JsonObject { ["amqp"] = DescribeBinding(exchangeName, exchangeType) },
        };
    }

    /// <summary>
    /// Copies a part of a payload's schema with its references written out. The exporter refers to a type that it meets
    /// again by its path within the payload, which would lead nowhere in the whole document.
    /// </summary>
    private static JsonNode? InlineReferences(JsonNode? node, JsonNode payload)
    {
        if (node is not JsonObject schema)
        {
            return node?.DeepClone();
        }

        if (schema["$ref"] is { } reference)
        {
            var steps = reference.GetValue<string>().Split('/').Skip(1);
            return InlineReferences(steps.Aggregate(payload, (parent, step) => parent[step]!), payload);
        }

        var copy = new JsonObject();
        foreach (var (name, value) in schema)
        {
            copy[name] = InlineReferences(value, payload);
        }

        return copy;
    }

    private static JsonObject DescribeBinding(string exchangeName, string exchangeType) =>
        new()
        {
            ["is"] = "routingKey",
            ["exchange"] = new JsonObject
            {
                ["name"] = exchangeName,
                ["type"] = exchangeType,
                ["durable"] = true,
            },
        };

    private static JsonObject DescribeOperation(string type, string action) =>
        new()
        {
            ["action"] = action,
            ["channel"] = new JsonObject { ["$ref"] = $"#/channels/{type}" },
        };

    /// <summary>Supplies the schemas of texts and times, because the exporter cannot see through their converters.</summary>
    private static JsonNode DescribeConvertedType(JsonSchemaExporterContext context, JsonNode schema)
    {
        var type = Nullable.GetUnderlyingType(context.TypeInfo.Type) ?? context.TypeInfo.Type;
        if (type == typeof(string))
        {
            return new JsonObject { ["type"] = "string" };
        }

        if (type == typeof(DateTimeOffset))
        {
            return new JsonObject { ["type"] = "string", ["format"] = "date-time" };
        }

        return schema;
    }
}

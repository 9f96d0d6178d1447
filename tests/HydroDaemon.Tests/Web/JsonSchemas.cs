using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace HydroDaemon.Tests.Web;

/// <summary>Checks JSON against the schemas of the OpenAPI and AsyncAPI documents.</summary>
internal static class JsonSchemas
{
    public static bool Fits(JsonNode schema, JsonNode value) => Fits(schema.ToJsonString(), value);

    /// <summary>Checks against a schema that refers to the components of an OpenAPI document.</summary>
    /// <remarks>A field that a component does not list fails the check, so the daemon can write nothing undescribed.</remarks>
    public static bool FitsOpenApi(JsonNode openApi, JsonNode schema, JsonNode value)
    {
        var components = openApi["components"]!["schemas"]!.DeepClone().AsObject();
        foreach (var (_, component) in components)
        {
            component!["additionalProperties"] = false;
        }

        var standalone = schema.DeepClone();
        standalone["$defs"] = components;
        return Fits(standalone.ToJsonString().Replace("#/components/schemas/", "#/$defs/"), value);
    }

    private static bool Fits(string schema, JsonNode value) =>
        JsonSchema.FromText(schema).Evaluate(JsonSerializer.SerializeToElement(value)).IsValid;
}

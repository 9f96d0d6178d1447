using System.Text;
using System.Text.Json.Nodes;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Api.Security;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Page.Forms;

/// <summary>Turns a posted <see cref="MessageForm"/> into a message, which is then checked like any other.</summary>
internal static class FormMessage
{
    /// <summary>
    /// Gives the JSON of a message that has a new id, and a property for each field that is filled in.
    /// </summary>
    public static async Task<byte[]> ReadAsync(HttpRequest request, CaseLookup cases, CancellationToken cancellation)
    {
        if (!request.HasFormContentType)
        {
            throw new InputException("this takes a form.");
        }

        var form = await request.ReadFormAsync(cancellation);
        var values = new FormValues(name => form[name]);
        var message = new JsonObject { ["id"] = $"page-{Guid.NewGuid():N}" };
        foreach (var name in form.Keys)
        {
            if (name != TokenField.Name && values.GetText(name) is not null)
            {
                message[name] = ConvertField(name, values, cases);
            }
        }

        // Somebody whose token has a name need not type one.
        if (request.GetTokenName() is { } tokenName)
        {
            message["by"] = tokenName;
        }

        return Encoding.UTF8.GetBytes(message.ToJsonString());
    }

    private static JsonNode? ConvertField(string name, FormValues values, CaseLookup cases) =>
        name switch
        {
            "value" or "revision" => values.GetNumber(name),
            "discard" or "withdraw" or "forecast" => true,
            "until" or "time" or "start" or "end" => ConvertLocalTime(name, values, cases),
            _ => (JsonNode?)values.GetText(name),
        };

    /// <summary>Reads a time in the zone of the case that the form names.</summary>
    private static string ConvertLocalTime(string name, FormValues values, CaseLookup cases)
    {
        var planningCase = cases.GetCase(values.GetText("case") ?? "");
        var time = values.GetTime(name, planningCase.Live.TimeZone);
        return WireJson.FormatTime(time!.Value);
    }
}

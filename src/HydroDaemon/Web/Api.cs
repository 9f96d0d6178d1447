using HydroDaemon.Contracts;
using HydroDaemon.Daemon;
using HydroDaemon.Formats;
using HydroDaemon.Messaging;
using HydroDaemon.Planning.Cases;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroDaemon.Web;

/// <summary>The HTTP routes.</summary>
internal sealed class Api(Station station)
{
    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/health/ready", () => Results.Text("ready"));
        routes.MapPost("/api/messages/{type}", (Func<string, HttpRequest, Task<IResult>>)Take);
        routes.MapGet("/api/refused", (long? after) => Answer(200, station.Refused.After(after ?? 0, 100).Select(RefusedView.Of).ToList()));
        routes.MapGet("/api/cases", () => Answer(200, station.Follower.Catalogue.Cases.Select(planned => new Named(planned.Name)).ToList()));
        routes.MapGet("/api/cases/{name}/targets", (string name) => Latest(name, typeof(ReservoirTargets)));
        routes.MapGet("/api/cases/{name}/offers", (string name) => Latest(name, typeof(ReserveOffers)));
        routes.MapGet("/api/cases/{name}/alerts", (string name) => Unknown(name) ?? Answer(200, station.Plans.StateOf(name).Alerts));
    }

    public static IResult Problem(int status, string reason) => Answer(status, new Explanation(reason));

    private static IResult Answer(int status, object body) => Results.Text(Wire.Write(body), "application/json", statusCode: status);

    private async Task<IResult> Take(string type, HttpRequest request)
    {
        using var body = new MemoryStream();
        var buffer = new byte[16384];
        while (body.Length <= MessageReader.MostBytes && await request.Body.ReadAsync(buffer) is var count and > 0)
        {
            body.Write(buffer, 0, count);
        }

        var receipt = await station.Intake.Take(type, body.ToArray());
        var status = receipt.Status switch
        {
            Verdict.Refused when body.Length > MessageReader.MostBytes => 413,
            Verdict.Refused => MessageTypes.Inbound.ContainsKey(type) ? 400 : 404,
            Verdict.Conflict => 409,
            _ => 202,
        };
        return Answer(status, receipt);
    }

    private IResult Latest(string name, Type type) => Unknown(name) ?? (station.Outbox.Latest(name, MessageTypes.NameOf(type)) is { } body
        ? Results.Text(body, "application/json")
        : Problem(404, $"'{name}' has no plan yet. Its alerts say why, if one is overdue."));

    private IResult? Unknown(string name) => station.Follower.Catalogue is var catalogue && catalogue.Find(name) is null
        ? Problem(404, $"there is no case '{MessageReader.Short(name)}'. {Spelling.Suggest(name, catalogue.Cases.Select(planned => planned.Name))}")
        : null;

    private sealed record Explanation(string Reason);

    private sealed record Named(string Name);
}

/// <param name="Body">The start of the message, as text.</param>
internal sealed record RefusedView(long Number, NodaTime.Instant Time, string Type, string Reason, string Body)
{
    public static RefusedView Of(Storage.RefusedMessage message) =>
        new(message.Number, message.Time, message.Type, message.Reason, System.Text.Encoding.UTF8.GetString(
            message.Body.AsSpan(0, Math.Min(4096, message.Body.Length))));
}

using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Questions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api;

/// <summary>A route, as it is both served and described.</summary>
/// <param name="Answer">The type of its JSON, if it has one.</param>
internal sealed record Route(string Path, string Summary, Type? Answer, Delegate Handler)
{
    /// <summary>Whether it is a POST, which needs the right to write.</summary>
    public bool Writes { get; init; }

    /// <summary>Those of the query that the handler looks up itself.</summary>
    public string[] MoreParameters { get; init; } = [];
}

/// <summary>The HTTP routes.</summary>
internal sealed class ApiRoutes(Station station, Func<bool> isConnected)
{
    public const string MessagesPath = "/api/messages";

    private Route[] Routes =>
        [
            new("/health/live", "200 while the process answers.", null, () => Results.Text("live")),
            new(
                "/health/ready",
                "200 while the daemon takes messages: the database and the broker are there. Else 503.",
                null,
                Ready
            ),
            new("/api/cases", "The cases that are served.", typeof(List<CaseView>), () =>
                Answer(
                    200,
                    station.Follower.CatchUp().Cases.Select(planningCase => new CaseView(planningCase.Name)).ToList()
                )
            ),
            new("/api/cases/{name}/targets", "The latest targets.", typeof(ReservoirTargets), (string name) =>
                Latest(name, typeof(ReservoirTargets))
            ),
            new("/api/cases/{name}/offers", "The latest offers.", typeof(ReserveOffers), (string name) =>
                Latest(name, typeof(ReserveOffers))
            ),
            new("/api/cases/{name}/alerts", "The alerts that are not cleared.", typeof(List<Alert>), (string name) =>
                Answer(200, station.Plans.StateOf(station.Case(name).Name).Alerts)
            ),
            .. new DocumentRoutes(station).All,
            new(
                "/api/cases/{name}/why",
                "Why the plan 'to' differs from the plan 'from': by default the latest, and the one before.",
                typeof(ChangeDocument),
                async (string name, string? from, string? to, CancellationToken cancellation) =>
                {
                    var (later, earlier) = (
                        to is null ? station.LastPlan(name) : PastPlans.Find(station.Plans, to),
                        from is null ? null : PastPlans.Find(station.Plans, from)
                    );
                    return Answer(
                        200,
                        await station.SideWork.Run(
                            options => ChangeDocument.Of(station.Database, later, earlier, options),
                            cancellation
                        )
                    );
                }
            ),
            ImportRoute.Of(station),
            new(
                "/api/refused",
                "Refused messages, 100 at a time, from the number after 'after'.",
                typeof(List<RefusedView>),
                (long? after) => Answer(200, station.Refused.After(after ?? 0, 100).ConvertAll(RefusedView.Of))
            ),
            new(
                "/api/refused/{number}/retry",
                "Offers a refused message to the daemon again.",
                typeof(Receipt),
                async (long? number) =>
                    Answer(
                        200,
                        await station.Intake.Retry(
                            station.Refused.After(number!.Value - 1, 1).Find(one => one.Number == number)
                                ?? throw NotFoundException.Of("refused message", $"{number}", [])
                        )
                    )
            )
            {
                Writes = true,
            },
            new("/api/held", "Messages that wait for a release.", typeof(List<HeldView>), () =>
                Answer(200, station.Follower.Read(HeldView.All))
            ),
            new("/api/openapi.json", "These routes as OpenAPI.", null, () =>
                Results.Text(Descriptions.OpenApi(Routes), "application/json")
            ),
            new("/api/asyncapi.json", "The exchanges as AsyncAPI.", null, () =>
                Results.Text(Descriptions.AsyncApi(), "application/json")
            ),
        ];

    public static IResult Problem(int status, string reason) => Answer(status, new Explanation(reason));

    public void Map(WebApplication app, Access access)
    {
        app.Use(
            async (context, next) =>
            {
                context.Response.Headers.XContentTypeOptions = "nosniff";
                try
                {
                    await (access.Refusal(context.Request)?.ExecuteAsync(context) ?? next(context));
                }
                catch (Exception error) when (error is NotFoundException or InputException)
                {
                    await Problem(error is InputException ? 400 : 404, error.Message).ExecuteAsync(context);
                }
                catch (System.Data.Common.DbException)
                {
                    await Problem(503, "the database is out of reach. Try again, with the same id.")
                        .ExecuteAsync(context);
                }
            }
        );
        app.MapPost($"{MessagesPath}/{{type}}", (Func<string, HttpRequest, Task<IResult>>)Take);
        app.MapPrometheusScrapingEndpoint(Metrics.Path);
        Array.ForEach(Routes, route => app.MapMethods(route.Path, [route.Writes ? "POST" : "GET"], route.Handler));
    }

    public static IResult Answer(int status, object body) =>
        Results.Text(WireJson.WriteReadableLine(body), "application/json", statusCode: status);

    /// <summary>It stops soon after the limit.</summary>
    public static async Task<byte[]> Body(HttpRequest request, int limit)
    {
        using var body = new MemoryStream();
        var buffer = new byte[16384];
        while (body.Length <= limit && await request.Body.ReadAsync(buffer) is var count and > 0)
        {
            body.Write(buffer, 0, count);
        }

        return body.ToArray();
    }

    private IResult Ready() =>
        station.Follower.Read(_ => isConnected()) ? Results.Text("ready") : Problem(503, "the broker is out of reach.");

    private async Task<IResult> Take(string type, HttpRequest request)
    {
        var body = await Body(request, MessageReader.MaxBytes);
        var receipt = await station.Intake.Take(type, body);
        var status = receipt.Status switch
        {
            Verdict.Refused when body.Length > MessageReader.MaxBytes => 413,
            Verdict.Refused => MessageTypes.Inbound.ContainsKey(type) ? 400 : 404,
            Verdict.Conflict => 409,
            _ => 202,
        };
        return Answer(status, receipt);
    }

    private IResult Latest(string name, Type type) =>
        Results.Text(
            station.Outbox.Latest(station.Case(name).Name, MessageTypes.GetName(type)) ?? throw Lookups.NoPlan(name),
            "application/json"
        );
}

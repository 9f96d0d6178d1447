using System.ComponentModel;
using System.Net.Mime;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Ingestion.Senders;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api.Security;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HydroDaemon.Web.Api;

/// <summary>The routes that take messages, and those for messages that were refused or held back.</summary>
internal static class MessageEndpoints
{
    private const string Tag = "Messages";
    private const int RefusedPageSize = 100;

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        // One route takes the raw bytes of every type, so that HTTP reads them as strictly as the bus does.
        routes.MapPost("/api/messages/{type}", IngestAsync).RequireWriteToken().ExcludeFromDescription();
        foreach (var (type, contract) in MessageTypes.Inbound)
        {
            DescribeMessageRoute(routes, type, contract);
        }

        routes
            .MapGet("/api/refused", ListRefusedAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("listRefusedMessages")
            .WithSummary($"Lists refused messages with their reasons, {RefusedPageSize} at a time.")
            .ProducesJson<List<RefusedView>>("The messages, the oldest first.")
            .Produces(StatusCodes.Status400BadRequest)
            .ProducesDatabaseError();
        routes
            .MapPost("/api/refused/{number}/retry", RetryRefusedAsync)
            .RequireWriteToken()
            .WithTags(Tag)
            .WithName("retryRefusedMessage")
            .WithSummary("Offers a refused message to the daemon again.")
            .ProducesJson<Receipt>("The new verdict, which may be another refusal.")
            .Produces(StatusCodes.Status400BadRequest)
            .ProducesNotFound("No refused message has this number.")
            .ProducesDatabaseError();
        routes
            .MapGet("/api/held", ListHeldAsync)
            .RequireReadToken()
            .WithTags(Tag)
            .WithName("listHeldMessages")
            .WithSummary("Lists the messages that wait for a release.")
            .ProducesJson<List<HeldView>>("The messages.")
            .ProducesDatabaseError();
    }

    private static void DescribeMessageRoute(IEndpointRouteBuilder routes, string type, Type contract) =>
        routes
            .MapDescriptionOnly(HttpMethods.Post, $"/api/messages/{type}")
            .RequireWriteToken()
            .WithTags(Tag)
            .WithName($"send{contract.Name}")
            .WithSummary($"Takes a message of the type {type}. It needs the right {Rights.GetNeededFor(type)}.")
            .Accepts(contract, MediaTypeNames.Application.Json)
            .ProducesJson<Receipt>(StatusCodes.Status202Accepted, "Stored, repeated, or held back as implausible.")
            .ProducesJson<Receipt>(StatusCodes.Status400BadRequest, "Refused as faulty.")
            .ProducesJson<Receipt>(StatusCodes.Status409Conflict, "The id is in use for other content.")
            .ProducesJson<Receipt>(StatusCodes.Status413PayloadTooLarge, "Refused as too large.")
            .ProducesError(StatusCodes.Status503ServiceUnavailable, "Not stored. Send it again, with the same id.");

    private static async Task<IResult> IngestAsync(
        string type,
        HttpRequest request,
        MessageIngestor ingestor,
        CancellationToken cancellation
    )
    {
        if (request.RefuseUnlessMaySend(type) is { } refusal)
        {
            return refusal;
        }

        var body = await request.ReadBodyAsync(MessageReader.MaxBytes, cancellation);
        var receipt = await ingestor.IngestAsync(type, body, request.GetTokenName(), cancellation);
        var status = receipt.Status switch
        {
            Verdict.Refused when body.Length > MessageReader.MaxBytes => StatusCodes.Status413PayloadTooLarge,
            Verdict.Refused when !MessageTypes.Inbound.ContainsKey(type) => StatusCodes.Status404NotFound,
            Verdict.Refused => StatusCodes.Status400BadRequest,
            Verdict.Conflict => StatusCodes.Status409Conflict,
            _ => StatusCodes.Status202Accepted,
        };
        return JsonResults.Create(status, receipt);
    }

    private static async Task<IResult> ListRefusedAsync(
        [Description("The number of the last message that has been read.")] long? after,
        HttpRequest request,
        RefusedMessageStore refused,
        CancellationToken cancellation
    )
    {
        // Binding refuses every value that is no number, except an empty one.
        if (after is null && request.Query.ContainsKey(nameof(after)))
        {
            return Results.BadRequest();
        }

        var messages = await refused.ListAfterAsync(after ?? 0, RefusedPageSize, cancellation);
        return JsonResults.Ok(messages.ConvertAll(RefusedView.Create));
    }

    private static async Task<IResult> RetryRefusedAsync(
        long number,
        HttpRequest request,
        RefusedMessageStore refused,
        MessageIngestor ingestor,
        CancellationToken cancellation
    )
    {
        var candidates = await refused.ListAfterAsync(number - 1, count: 1, cancellation);
        var message = candidates.Find(candidate => candidate.Number == number)
            ?? throw NotFoundException.ForName("refused message", $"{number}", []);
        if (request.RefuseUnlessMaySend(message.Type) is { } refusal)
        {
            return refusal;
        }

        return JsonResults.Ok(await ingestor.RetryAsync(message, request.GetTokenName(), cancellation));
    }

    private static async Task<IResult> ListHeldAsync(JournalProjector projector, CancellationToken cancellation) =>
        JsonResults.Ok(await projector.ReadAsync(HeldView.ListAll, cancellation));
}

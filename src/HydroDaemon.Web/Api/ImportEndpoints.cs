using System.Net.Mime;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Ingestion.Senders;
using HydroDaemon.Web.Api.Security;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace HydroDaemon.Web.Api;

/// <summary>The upload of a data file. Its bytes are the body, so that nothing has to be unwrapped.</summary>
internal static class ImportEndpoints
{
    public const string Path = "/api/imports";
    public const string OperationId = "importFile";

    public static void MapRoutes(IEndpointRouteBuilder routes) =>
        routes
            .MapPost(Path, ImportAsync)
            .RequireWriteToken()
            .WithTags("Imports")
            .WithName(OperationId)
            .WithSummary("Reads the body as a data file, and stores its values in a series.")
            .AcceptsRawBody(typeof(Stream), MediaTypeNames.Application.Octet)
            .ProducesJson<ImportReport>("What was understood of the file.")
            .ProducesBadRequest("The file or a parameter is faulty.")
            .ProducesError(StatusCodes.Status413PayloadTooLarge, "The file is too large.")
            .ProducesDatabaseError();

    private static async Task<IResult> ImportAsync(
        [AsParameters] ImportQuery query,
        HttpRequest request,
        FileImporter importer,
        CancellationToken cancellation
    )
    {
        var fileName = Excerpt.Shorten(query.FileName ?? "upload");
        var importRequest = CreateImportRequest(query, request.Query);

        // Storing doubtful values by force is the same decision as releasing a held message.
        if (request.RefuseUnlessHas(importRequest.Force ? Rights.Plan : Rights.Feed) is { } refusal)
        {
            return refusal;
        }

        var bytes = await ReadFileAsync(request, cancellation);
        if (bytes is null)
        {
            var reason = DataFileReader.CreateTooLargeError(fileName).Message;
            return JsonResults.Error(StatusCodes.Status413PayloadTooLarge, reason);
        }

        return JsonResults.Ok(await importer.ImportAsync(bytes, fileName, importRequest, cancellation));
    }

    private static ImportRequest CreateImportRequest(ImportQuery query, IQueryCollection allValues)
    {
        var hints = FileHints.Read(hint => allValues[hint], (hint, cause) => new InputException($"{hint}: {cause}"));
        var series = query.Series ?? throw new InputException("name the series: ?series=NAME.");

        // The page's form sends an empty column when none is chosen.
        var column = query.Column is "" ? null : query.Column;
        return new ImportRequest(
            series,
            column,
            hints,
            QueryValues.ParseFlag(query.Preview),
            QueryValues.ParseFlag(query.Force)
        );
    }

    /// <summary>Gives the file's bytes, or null if they are too many.</summary>
    private static async Task<byte[]?> ReadFileAsync(HttpRequest request, CancellationToken cancellation)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new InputException(
                "send the file itself as the body, as curl does with --data-binary, and not a form."
            );
        }

        // Kestrel's own limit is lower than that of a data file, and its refusal gives no reason.
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        if (request.ContentLength > DataFileReader.MaxBytes)
        {
            return null;
        }

        var bytes = await request.ReadBodyAsync(DataFileReader.MaxBytes, cancellation);
        return bytes.Length > DataFileReader.MaxBytes ? null : bytes;
    }
}

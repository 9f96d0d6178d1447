using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Ingestion;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace HydroDaemon.Web.Api;

/// <summary>The upload of a file. Its bytes are the body, so that nothing has to be unwrapped.</summary>
internal static class ImportRoute
{
    public const string Path = "/api/imports";

    public static Route Of(Station station) =>
        new(
            Path,
            "Reads the body as a data file and stores it in 'series', unless 'preview' is true. The other parameters are those of the import command.",
            typeof(ImportReport),
            async (HttpRequest request, string? series, string? name, string? column, string? preview, string? force) =>
            {
                name = Excerpt.Of(name ?? "upload");
                var hints = FileHints.Read(
                    key => request.Query[key],
                    (key, cause) => new InputException($"{key}: {cause}")
                );
                var wanted = new ImportRequest(
                    series ?? throw new InputException("name the series: ?series=NAME."),
                    column is "" ? null : column,
                    hints,
                    Flag(preview),
                    Flag(force)
                );
                if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
                {
                    throw new InputException(
                        "send the file itself as the body, as curl does with --data-binary, and not a form."
                    );
                }

                request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                    null;
                var bytes =
                    request.ContentLength > DataFileReader.MostBytes
                        ? null
                        : await ApiRoutes.Body(request, DataFileReader.MostBytes);
                return bytes?.Length <= DataFileReader.MostBytes
                    ? ApiRoutes.Answer(200, await Task.Run(() => station.Importer.Import(bytes, name, wanted)))
                    : ApiRoutes.Problem(413, DataFileReader.CreateTooLargeError(name).Message);
            }
        )
        {
            Writes = true,
            MoreParameters = FileHints.Names,
        };

    private static bool Flag(string? text) =>
        text?.ToUpperInvariant() switch
        {
            null or "FALSE" or "0" => false,
            "" or "TRUE" or "1" => true,
            _ => throw new InputException($"'{Excerpt.Of(text)}' is neither true nor false."),
        };
}

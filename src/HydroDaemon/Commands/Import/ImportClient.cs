using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Commands.Import;

/// <summary>Uploads a data file to a running daemon.</summary>
/// <param name="token">The write token, if the daemon needs one.</param>
internal sealed class ImportClient(Uri daemon, string? token)
{
    // The daemon answers only when it has read and stored the whole file.
    private static readonly TimeSpan UploadTimeout = TimeSpan.FromMinutes(10);

    /// <param name="parameters">The parameters of the route. Those that are null are left out.</param>
    /// <exception cref="InputException">The daemon refused the file or the request.</exception>
    /// <exception cref="IOException">The daemon failed, or none answered.</exception>
    public async Task<ImportReport> UploadAsync(
        byte[] content,
        IEnumerable<KeyValuePair<string, string?>> parameters,
        CancellationToken cancellation
    )
    {
        using var http = new HttpClient { Timeout = UploadTimeout };
        using var request = CreateRequest(content, parameters);
        try
        {
            using var response = await http.SendAsync(request, cancellation);
            return await ReadReportAsync(response, cancellation);
        }
        catch (Exception error) when (error is HttpRequestException or JsonException)
        {
            throw new IOException($"no daemon answers at {daemon.Authority}: {error.Message}", error);
        }
    }

    private static async Task<ImportReport> ReadReportAsync(
        HttpResponseMessage response,
        CancellationToken cancellation
    )
    {
        var body = await response.Content.ReadAsStringAsync(cancellation);
        if (response.IsSuccessStatusCode)
        {
            return WireJson.Read<ImportReport>(body);
        }

        var reason = WireJson.Read<Explanation>(body).Reason;
        if (response.StatusCode < HttpStatusCode.InternalServerError)
        {
            throw new InputException(reason);
        }

        throw new IOException(reason);
    }

    private HttpRequestMessage CreateRequest(byte[] content, IEnumerable<KeyValuePair<string, string?>> parameters)
    {
        var query = QueryString.Create(parameters.Where(parameter => parameter.Value is not null));
        var url = daemon.AbsoluteUri.TrimEnd('/') + ImportEndpoints.Path + query;
        var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = new ByteArrayContent(content) };

        // This lets the daemon refuse the request before a large file is sent.
        request.Headers.ExpectContinue = true;
        if (token is not null)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token);
        }

        return request;
    }
}

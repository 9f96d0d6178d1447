using System.Net.Mime;
using HydroDaemon.Files.Formats;
using HydroDaemon.Web.Api.Views;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api;

/// <summary>Creates answers in the same JSON as the messages.</summary>
internal static class JsonResults
{
    public static IResult Ok(object body) => Create(StatusCodes.Status200OK, body);

    public static IResult Error(int status, string reason) => Create(status, new Explanation(reason));

    public static IResult Create(int status, object body) =>
        Results.Text(WireJson.WriteReadableLine(body), MediaTypeNames.Application.Json, statusCode: status);

    /// <summary>Answers with JSON that has been written already.</summary>
    public static IResult FromText(string json) => Results.Text(json, MediaTypeNames.Application.Json);
}

using HydroDaemon.Files.Formats;
using Microsoft.AspNetCore.Http;

namespace HydroDaemon.Web.Api;

internal static class JsonResults
{
    public static IResult Create(int status, object body) =>
        Results.Text(WireJson.WriteReadableLine(body), "application/json", statusCode: status);
}

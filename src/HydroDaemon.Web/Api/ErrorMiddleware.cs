using System.Data.Common;
using HydroDaemon.Planning;
using HydroDaemon.Service.Hosting;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Web.Api;

/// <summary>Turns an exception into a status and a reason, and logs those that nobody expects.</summary>
internal sealed partial class ErrorMiddleware(RequestDelegate next, ILogger<ErrorMiddleware> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            await next(context);
        }
        catch (Exception exception) when (!IsLeftToServer(exception, context))
        {
            await CreateAnswer(exception, context.Request).ExecuteAsync(context);
        }
    }

    // Kestrel itself answers a malformed request, drops one whose caller has gone, and logs a failure in mid-answer.
    private static bool IsLeftToServer(Exception exception, HttpContext context)
    {
        var isAbandoned = exception is OperationCanceledException && context.RequestAborted.IsCancellationRequested;
        return isAbandoned
            || exception is BadHttpRequestException or ConnectionResetException or ConnectionAbortedException
            || context.Response.HasStarted;
    }

    private IResult CreateAnswer(Exception exception, HttpRequest request)
    {
        switch (exception)
        {
            case InputException:
                return JsonResults.Error(StatusCodes.Status400BadRequest, exception.Message);
            case NotFoundException:
                return JsonResults.Error(StatusCodes.Status404NotFound, exception.Message);
            case DbException:
                return JsonResults.Error(StatusCodes.Status503ServiceUnavailable, DatabaseHealthCheck.OutOfReach);
            default:
                LogFailure(exception, request.Method, request.Path);
                return JsonResults.Error(
                    StatusCodes.Status500InternalServerError,
                    "the daemon failed. Its log says why."
                );
        }
    }

    [LoggerMessage(LogLevel.Error, "{Method} {Path} failed")]
    private partial void LogFailure(Exception exception, string method, PathString path);
}

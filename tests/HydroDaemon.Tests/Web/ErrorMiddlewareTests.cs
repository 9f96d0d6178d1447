using System.Text;
using HydroDaemon.Planning;
using HydroDaemon.Web.Api;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Tests.Web;

public class ErrorMiddlewareTests
{
    private readonly RecordingLogger<ErrorMiddleware> log = new();

    [Fact]
    public async Task Faulty_input_is_explained_and_not_logged()
    {
        var answer = await FailWithAsync(new InputException("it is wrong."));

        Assert.Equal(new Answer(400, """{"reason":"it is wrong."}"""), answer);
        Assert.Empty(log.Entries);
    }

    [Fact]
    public async Task A_failure_of_the_database_asks_for_another_try()
    {
        var answer = await FailWithAsync(new SqliteException("database is locked", errorCode: 5));

        Assert.Equal(
            new Answer(503, """{"reason":"the database is out of reach. Try again, with the same id."}"""),
            answer
        );
    }

    [Fact]
    public async Task An_unexpected_exception_goes_to_the_log_and_not_to_the_caller()
    {
        var exception = new InvalidOperationException("an inner detail");

        var answer = await FailWithAsync(exception);

        Assert.Equal(500, answer.Status);
        Assert.DoesNotContain("detail", answer.Body);
        Assert.Same(exception, Assert.Single(log.Entries).Exception);
    }

    private async Task<Answer> FailWithAsync(Exception exception)
    {
        await using var services = new ServiceCollection().AddLogging().BuildServiceProvider();
        using var body = new MemoryStream();
        var context = new DefaultHttpContext { RequestServices = services };
        context.Response.Body = body;

        await new ErrorMiddleware(_ => throw exception, log).InvokeAsync(context);

        return new Answer(context.Response.StatusCode, Encoding.UTF8.GetString(body.ToArray()));
    }

    private sealed record Answer(int Status, string Body);
}

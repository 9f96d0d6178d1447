using HydroDaemon.Service.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace HydroDaemon.Web.Api.Monitoring;

/// <summary>The probes for a supervisor or a load balancer.</summary>
internal static class HealthEndpoints
{
    private const string Tag = "Monitoring";

    // MassTransit has taken the usual tag "ready" for a check of its own, whose reason is not meant for operators.
    private const string ReadinessTag = "readiness";

    public static void AddReadinessChecks(this IServiceCollection services) =>
        services
            .AddHealthChecks()
            .AddCheck<DatabaseHealthCheck>("database", tags: [ReadinessTag])
            .AddCheck<BrokerHealthCheck>("broker", tags: [ReadinessTag]);

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes
            .MapGet("/health/live", () => Results.Text("live"))
            .AllowAnonymous()
            .WithTags(Tag)
            .WithName("checkLiveness")
            .WithSummary("Tells whether the process answers.")
            .ProducesText("It does.");
        routes
            .MapGet("/health/ready", CheckReadinessAsync)
            .AllowAnonymous()
            .WithTags(Tag)
            .WithName("checkReadiness")
            .WithSummary("Tells whether the daemon takes messages.")
            .ProducesText("The database and the broker are there.")
            .ProducesError(StatusCodes.Status503ServiceUnavailable, "The database or the broker is out of reach.");
    }

    private static async Task<IResult> CheckReadinessAsync(HealthCheckService health, CancellationToken cancellation)
    {
        var report = await health.CheckHealthAsync(check => check.Tags.Contains(ReadinessTag), cancellation);
        if (report.Status == HealthStatus.Healthy)
        {
            return Results.Text("ready");
        }

        var firstFailure = report.Entries.Values.First(entry => entry.Status != HealthStatus.Healthy);
        return JsonResults.Error(StatusCodes.Status503ServiceUnavailable, firstFailure.Description!);
    }
}

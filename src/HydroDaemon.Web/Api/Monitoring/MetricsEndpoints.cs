using HydroDaemon.Service.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace HydroDaemon.Web.Api.Monitoring;

/// <summary>The route that Prometheus scrapes.</summary>
internal static class MetricsEndpoints
{
    private const string Path = "/metrics";

    public static void AddPrometheusMetrics(this IServiceCollection services)
    {
        services.AddSingleton<DatabaseGauges>();
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(DaemonMetrics.MeterName).AddPrometheusExporter());
    }

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        routes.MapPrometheusScrapingEndpoint(
            Path,
            meterProvider: null,
            configureBranchedPipeline: pipeline => pipeline.Use(RefreshGaugesAsync),
            optionsName: null
        );
        routes
            .MapDescriptionOnly(HttpMethods.Get, Path)
            .RequireReadToken()
            .WithTags("Monitoring")
            .WithName("getMetrics")
            .WithSummary("Gives the metrics for Prometheus.")
            .ProducesText("The metrics in Prometheus's text format.");
    }

    private static async Task RefreshGaugesAsync(HttpContext context, RequestDelegate scrape)
    {
        await context.RequestServices.GetRequiredService<DatabaseGauges>().RefreshAsync(context.RequestAborted);
        await scrape(context);
    }
}

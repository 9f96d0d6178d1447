using System.Collections;
using HydroDaemon.Service.Telemetry;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace HydroDaemon.Commands.Composition;

/// <summary>Exports traces over OTLP if one of OpenTelemetry's standard variables names a collector.</summary>
internal static class TracingExporter
{
    private static readonly string[] EndpointVariables =
    [
        "OTEL_EXPORTER_OTLP_ENDPOINT",
        "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT",
    ];

    public static void AddTracingExporter(this IHostApplicationBuilder builder)
    {
        if (EndpointVariables.All(name => string.IsNullOrWhiteSpace(Environment.GetEnvironmentVariable(name))))
        {
            return;
        }

        // The SDK looks for its variables in the host's configuration, which does not read the environment by itself.
        builder.Configuration.AddInMemoryCollection(ReadOpenTelemetryVariables());
        var serviceName = builder.Configuration["OTEL_SERVICE_NAME"] ?? "hydrodaemon";
        builder
            .Services.AddOpenTelemetry()
            .WithTracing(tracing =>
            {
                tracing.ConfigureResource(resource => resource.AddService(serviceName));
                tracing.AddSource(DaemonTracing.SourceName, "MassTransit");

                // The page and the monitoring read every few seconds, which would drown the traces of messages.
                tracing.AddAspNetCoreInstrumentation(http =>
                    http.Filter = call => HttpMethods.IsPost(call.Request.Method)
                );
                tracing.AddOtlpExporter();
            });
    }

    private static IEnumerable<KeyValuePair<string, string?>> ReadOpenTelemetryVariables()
    {
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            if (variable.Key is string name && name.StartsWith("OTEL_", StringComparison.Ordinal))
            {
                yield return new(name, variable.Value as string);
            }
        }
    }
}

using HydroDaemon.Service.Messaging;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace HydroDaemon.Service.Hosting;

/// <summary>Is healthy while the bus is connected.</summary>
/// <param name="bus">The demo has none, and is healthy without it.</param>
internal sealed class BrokerHealthCheck(MessageBus? bus = null) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        var isHealthy = bus is null || bus.IsConnected;
        var result = isHealthy
            ? HealthCheckResult.Healthy()
            : HealthCheckResult.Unhealthy("the broker is out of reach.");
        return Task.FromResult(result);
    }
}

using System.Data.Common;
using HydroDaemon.Service.Projection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace HydroDaemon.Service.Hosting;

/// <summary>Is healthy while the journal can be read to its end.</summary>
internal sealed class DatabaseHealthCheck(JournalProjector projector) : IHealthCheck
{
    public const string OutOfReach = "the database is out of reach. Try again, with the same id.";

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken
    )
    {
        try
        {
            await projector.CatchUpAsync(cancellationToken);
            return HealthCheckResult.Healthy();
        }
        catch (DbException)
        {
            return HealthCheckResult.Unhealthy(OutOfReach);
        }
    }
}

using System.Data.Common;
using HydroDaemon.Service.Hosting.Outages;
using HydroDaemon.Service.Projection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace HydroDaemon.Service.Hosting;

/// <summary>Is healthy while the journal can be read to its end, and the database takes writes.</summary>
internal sealed class DatabaseHealthCheck(JournalProjector projector, WriteHealth writes) : IHealthCheck
{
    public const string OutOfReach = "the database is out of reach. Try again, with the same id.";

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken
    )
    {
        if (writes.Cause is not null)
        {
            // Anyone may ask for readiness, so the cause, which may name a path, is left to the log.
            return HealthCheckResult.Unhealthy("the database cannot be written: it is full, read-only or locked.");
        }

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

using Microsoft.Extensions.Diagnostics.HealthChecks;
using SpdBench.Service;
using SpdBench.Storage;

namespace SpdBench.Dashboard.Hosting;

/// <summary>A server is ready when its database and the cluster's scheduler both answer.</summary>
internal sealed class Readiness(Database database, ClusterView cluster) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        await using var db = database.Open();
        return !await db.Database.CanConnectAsync(cancellationToken)
            ? HealthCheckResult.Unhealthy("The database does not answer.")
            : await cluster.WorkersAsync() is null ? HealthCheckResult.Unhealthy("The scheduler does not answer.")
            : HealthCheckResult.Healthy();
    }
}

using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Service;

/// <summary>What can be deleted. Each is named as its routes are.</summary>
public enum Deletable
{
    Sweeps,
    Datasets,
    Papers,
}

/// <summary>Deletes sweeps, data sets and users' tables.</summary>
public sealed class HousekeepingService(Deletions deletions, ClusterView cluster)
{
    /// <param name="dryRun">Only check it, and say what would go.</param>
    /// <exception cref="NotFoundException">There is no such thing.</exception>
    /// <exception cref="ConflictException">Something still needs it, or it is built in.</exception>
    public async Task<Deletion> DeleteAsync(
        Deletable kind, string id, bool dryRun, CancellationToken cancellation = default)
    {
        var deletion = kind switch
        {
            Deletable.Sweeps => await deletions.DeleteSweepAsync(id, dryRun, cancellation)
                ?? throw NotFoundException.Of("sweep", id),
            Deletable.Datasets => await deletions.DeleteDatasetAsync(id, dryRun, cancellation)
                ?? throw NotFoundException.Of("data set", id),
            _ => await deletions.DeletePaperAsync(id, dryRun, cancellation) ?? throw (BuiltInPapers.Ids.Contains(id)
                ? new ConflictException($"'{id}' is a built-in table, and cannot be deleted.")
                : NotFoundException.Of("paper", id)),
        };
        cluster.Wake();
        return deletion;
    }
}

using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Planning;
using SpdBench.Service;
using SpdBench.Storage;

namespace SpdBench.Cli.Commands;

internal static class Submissions
{
    public static DatasetPackager PackagerFor(Home home) => new(home.Data, Path.Combine(home.Cache, "read"), home.Downloads, Output.Note);

    /// <summary>Reads the data that a sweep names and hands them over, which leaves a request that names no path.</summary>
    /// <param name="ready">Completes when the backend can be used.</param>
    public static async Task<SweepRequest> PrepareAsync(SweepPackage package, Home home, IBackend backend, Task ready, CancellationToken cancellation)
    {
        var datasets = await package.PrepareDatasetsAsync(PackagerFor(home), cancellation);
        await ready;
        foreach (var (name, dataset) in datasets)
        {
            await backend.AddDatasetAsync(dataset.Hash, new DatasetNaming(name, dataset.Warnings, IfFree: true));
        }

        return new SweepRequest(package.Text) { FileName = package.Path, Datasets = datasets, Replacements = package.Replacements };
    }
}

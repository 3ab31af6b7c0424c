using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Planning;
using SpdBench.Service;

namespace SpdBench.Cli.Commands;

internal static class Submissions
{
    public static DatasetPackager PackagerFor(ParseResult args)
    {
        var home = args.HomeOf();
        return new(
            home.Data, Path.Combine(home.Cache, "read"), home.Downloads, Output.Note)
        { Reread = args.GetValue(Options.Reread) };
    }

    /// <summary>
    /// Reads the data that a sweep names, says what they are, and hands them over, which leaves a request that names no path.
    /// </summary>
    /// <param name="ready">Completes when the backend can be used.</param>
    /// <param name="print">Takes the lines that describe the data.</param>
    public static async Task<SweepRequest> PrepareAsync(
        SweepPackage package,
        ParseResult args,
        IBackend backend,
        Task ready,
        Action<string> print,
        CancellationToken cancellation)
    {
        var datasets = await package.PrepareDatasetsAsync(PackagerFor(args), cancellation);
        await ready;
        foreach (var (name, dataset) in datasets)
        {
            DescriptionPrinter.Print(name, dataset.Description, print);
            await backend.AddDatasetAsync(dataset.Hash, new DatasetNaming(name, dataset.Warnings, IfFree: true));
        }

        foreach (var (name, leadField) in package.PrepareLeadFields(PackagerFor(args)))
        {
            if (leadField.Description.Count > 0)
            {
                DescriptionPrinter.Print($"The {name}", leadField.Description, print);
            }

            await backend.AddDatasetAsync(leadField.Hash, new DatasetNaming(name, leadField.Warnings, IfFree: true));
        }

        var stored = package.Uploads.Any() ? await backend.DatasetsAsync() : [];
        foreach (var (name, source) in package.Uploads)
        {
            var named = stored.Where(record => record.Name == source || record.Hash == source);
            if (named.DistinctBy(record => record.Hash).ToArray() is [var only])
            {
                DescriptionPrinter.Print(name, DescriptionPrinter.Of(only.Summary), print);
            }
        }

        return new SweepRequest(package.Text)
        {
            FileName = package.Path,
            Datasets = datasets,
            Replacements = package.Replacements,
        };
    }
}

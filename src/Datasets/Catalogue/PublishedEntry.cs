using SpdBench.Datasets.Downloads;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Catalogue;

/// <summary>Public files, which are kept under the download folder in a folder of the entry's name.</summary>
/// <param name="Complete">
/// Fills in the keys that read the files as their paper did, where the sweep has not set them. Its files are the
/// layouts that a copy may have.
/// </param>
/// <param name="Fetch">Brings what is missing for those keys.</param>
internal sealed record PublishedEntry(
    string Name,
    string Summary,
    Func<DatasetSpec, DatasetSpec> Complete,
    Func<DownloadFolder, DatasetSpec, Task> Fetch) : CatalogueEntry(Name, Summary)
{
    /// <summary>For data that have no known address: which files users must get.</summary>
    public string? ByHand { get; init; }

    /// <summary>The same data set, as files on this computer.</summary>
    public async Task<DatasetSpec> FetchAsync(DatasetSpec spec, LoadContext context, CancellationToken cancellation)
    {
        var folder = FolderIn(context) ?? throw new InputException(
            $"'{Name}' has to be downloaded, which a server does not do. Submit the sweep with the spdbench command.");
        var downloads = new DownloadFolder(folder, context, cancellation);
        await Fetch(downloads, spec = Complete(spec));
        return spec with
        {
            Source = null,
            Files = [.. spec.Files!.Where(downloads.Holds)
                .DefaultIfEmpty(spec.Files![0])
                .Select(pattern => Path.Join(folder, pattern))],
        };
    }

    public IEnumerable<string> KeptFiles(LoadContext context) =>
        FolderIn(context) is { } folder && Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            : [];

    private string? FolderIn(LoadContext context) =>
        context.DownloadFolder is null ? null : Path.GetFullPath(Path.Join(context.DownloadFolder, Name));
}

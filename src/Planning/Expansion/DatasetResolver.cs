using SpdBench.Datasets;
using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <summary>Finds a sweep's data among what is stored, or generates them. It opens no path or URL that the sweep names.</summary>
internal static class DatasetResolver
{
    public static async Task<StoredDataset> ResolveAsync(
        DatasetEntry entry, PreparedDataset? prepared, IPlanSources sources, CancellationToken cancellation)
    {
        if (prepared is not null)
        {
            return await sources.FindDatasetAsync(prepared.Hash, cancellation) is { } uploaded
                ? uploaded with { Warnings = prepared.Warnings }
                : throw entry.Node.Error($"the data of '{entry.Name}' have not been uploaded.");
        }

        if (entry.Spec.IsGenerated)
        {
            var generated = await InputException.AtAsync(
                entry.Node.Place, () => DatasetLoader.LoadAsync(entry.Spec, new LoadContext(), cancellation));
            return await sources.AddDatasetAsync(entry.Name, file => DatasetFile.Write(file, generated), cancellation);
        }

        // An upload may have the name of a catalogue entry, but takes none of its keys.
        var bare = entry.Node.Without(["name", "source", .. DatasetEntry.SharedKeys]).Entries.Count == 0;
        return (bare ? await sources.FindDatasetAsync(entry.Spec.Source!, cancellation) : null)
            ?? throw entry.Node.Error(entry.Spec.IsUploaded
            ? DatasetCatalogue.Unknown(entry.Spec.Source!, await sources.DatasetNamesAsync(cancellation))
            : $"'{entry.Name}' needs files or a download, which a server never opens. Submit the sweep with the spdbench command, or upload the data and name them under 'source'.");
    }
}

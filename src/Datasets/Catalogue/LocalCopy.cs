using SpdBench.Datasets.Files;

namespace SpdBench.Datasets.Catalogue;

/// <summary>A catalogue entry as keys that read a user's own copy of its files.</summary>
internal static class LocalCopy
{
    /// <summary>
    /// The keys with the entry's own filled in; its <c>files</c> are then the layouts that a copy may have. Other keys
    /// come back as they are.
    /// </summary>
    public static DatasetSpec Completed(DatasetSpec spec) =>
        spec.Source is not null && DatasetCatalogue.Find(spec.Source) is PublishedEntry entry
            ? entry.Complete(spec) with { Source = null }
            : spec;

    public static bool Holds(string folder, string pattern) => FilePattern.Matches(pattern, folder, FileKinds.IsData);
}

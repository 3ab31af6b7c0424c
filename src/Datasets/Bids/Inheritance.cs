using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Files;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Bids;

/// <summary>
/// BIDS's inheritance principle: a sidecar applies to the recordings at or below its level that have all its entities.
/// </summary>
internal sealed class Inheritance(LoadContext context)
{
    private readonly Dictionary<string, ILookup<string, (string Path, BidsName Name)>> _folders = [];

    /// <summary>The sidecars of a recording that end so, as in <c>events.tsv</c>, the lowest first.</summary>
    public IEnumerable<string> Of(string recording, BidsName name, string ending)
    {
        foreach (var folder in BidsName.Levels(recording, context))
        {
            var found = Listing(folder)[ending].Where(file => file.Name.IsWithin(name))
                .OrderByDescending(file => file.Name.Entities.Count).ToArray();
            if (found is not [var fullest, .. var others])
            {
                continue;
            }

            // The specification allows one at a level. Where one of several has all the others' entities, it is the one
            // that is meant.
            if (others.FirstOrDefault(
                other => !other.Name.IsWithin(fullest.Name) || fullest.Name.IsWithin(other.Name)).Path is { } rival)
            {
                throw new InputException(
                    $"both {Path.GetFileName(fullest.Path)} and {Path.GetFileName(rival)} apply to it, "
                    + "and BIDS allows one in a folder. Remove one.",
                    new Place(recording));
            }

            yield return fullest.Path;
        }
    }

    /// <summary>The sidecars beside a recording that apply to no recording there, if none there applies to this one.</summary>
    public IEnumerable<string> Strays(string recording, BidsName name, string ending)
    {
        var folder = Path.GetDirectoryName(recording)!;
        var sidecars = Listing(folder)[ending].ToArray();
        if (sidecars.Length == 0 || sidecars.Any(file => file.Name.IsWithin(name)))
        {
            return [];
        }

        var entries = FileErrors.Reading(folder, () => Directory.GetFileSystemEntries(folder));
        BidsName[] recordings =
        [
            .. entries.Where(path => !FileKinds.Has(path, ".json")).Select(BidsName.Of).OfType<BidsName>()
                .Where(other => BidsName.Datatypes.Contains(other.Suffix)),
        ];
        return sidecars.Where(file => !recordings.Any(file.Name.IsWithin)).Select(file => file.Path);
    }

    private ILookup<string, (string Path, BidsName Name)> Listing(string folder)
    {
        if (!_folders.TryGetValue(folder, out var listing))
        {
            var sidecars =
                from path in FileErrors.Reading(folder, () => Directory.GetFiles(folder)).Order(StringComparer.Ordinal)
                where FileKinds.Has(path, ".tsv", ".json") && !Path.GetFileName(path).StartsWith('.')
                let name = BidsName.Of(path)
                where name is not null
                select (Path: path, Name: name);
            listing = _folders[folder] = sidecars.ToLookup(
                file => file.Name.Suffix + Path.GetExtension(file.Path).ToLowerInvariant());
        }

        return listing;
    }
}

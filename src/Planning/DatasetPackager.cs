using SpdBench.Datasets;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Sources;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning;

/// <summary>Reads a user's files into the stored form, and remembers having done so for as long as they do not change.</summary>
/// <param name="memoFolder">Holds, under each fingerprint, what it was read as.</param>
public sealed class DatasetPackager(ContentFolder data, string memoFolder, string downloadFolder, Action<string> progress)
{
    /// <summary>Whether to read the files even if they seem unchanged.</summary>
    public bool Reread { get; init; }

    /// <param name="keys">As under <c>datasets[]</c>.</param>
    public Task<PreparedDataset> PrepareAsync(
        MapNode keys,
        string baseFolder,
        CancellationToken cancellation) => PrepareAsync(DatasetEntry.Bind(keys), baseFolder, cancellation);

    internal async Task<PreparedDataset> PrepareAsync(DatasetSpec spec, string baseFolder, CancellationToken cancellation)
    {
        var context = new LoadContext { BaseFolder = baseFolder, DownloadFolder = downloadFolder, Progress = progress };

        // Taken before reading: a file that changes meanwhile then no longer matches, and is read again next time.
        var memo = Path.Combine(memoFolder, DatasetLoader.Fingerprint(spec, context));
        var known = Reread ? null : Memo.Recall<Reading>(memo);
        if (known is null || !data.Contains(known.Hash))
        {
            var dataset = await DatasetLoader.LoadAsync(spec, context, cancellation);
            var hash = data.Add(file => DatasetFile.Write(file, dataset));
            known = Memo.Keep(memo, new Reading(hash, dataset.Warnings, dataset.Description));
        }

        return new PreparedDataset(known.Hash, known.Warnings) { Description = known.Description };
    }

    internal PreparedDataset Store(OutgoingLeadField leadField) =>
        new(data.Contains(leadField.Hash) ? leadField.Hash : data.Add(leadField.Write), leadField.Warnings)
        {
            Description = leadField.Description,
        };

    private sealed record Reading(
        string Hash, IReadOnlyList<string> Warnings, IReadOnlyList<KeyValuePair<string, string>> Description);
}

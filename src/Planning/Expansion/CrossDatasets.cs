using SpdBench.Datasets;
using SpdBench.Datasets.Joining;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <summary>A data set as its runs read it.</summary>
/// <param name="Doubts">What was left out or assumed when it was joined to those that it is trained on.</param>
internal sealed record PlannedData(StoredDataset Stored, IReadOnlyList<string> Doubts);

/// <summary>Stores a data set of the protocol <c>cross_dataset</c> as one with those that it is trained on.</summary>
internal static class CrossDatasets
{
    /// <param name="stored">Every data set of the sweep.</param>
    public static async Task<PlannedData> JoinAsync(
        DatasetEntry target,
        IReadOnlyDictionary<DatasetEntry, StoredDataset> stored,
        IPlanSources sources,
        CancellationToken cancellation)
    {
        if (target.TrainedOn.Count == 0)
        {
            return new(stored[target], []);
        }

        List<DatasetEntry> entries = [target, .. target.TrainedOn];
        if (entries.GroupBy(entry => stored[entry].Hash).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw target.ProtocolNode!.Error($"{twice.First().Name} and {twice.Last().Name} have the very same data.");
        }

        var files = new List<MappedDataset>();
        try
        {
            entries.ForEach(entry => files.Add(DatasetFile.Open(stored[entry].Path)));
            var join = Join(target, [.. entries.Zip(files, (entry, file) => Part(entry, file, entries))]);
            var joined = new Dataset(join.Samples) { Generated = files.Exists(file => file.Info.Generated) };
            var added = await sources.AddDatasetAsync(
                target.Title, file => DatasetFile.Write(file, joined), cancellation);
            var warnings = target.TrainedOn.SelectMany(
                entry => stored[entry].Warnings.Select(text => $"{entry.Name}: {text}"));
            return new(added with { Warnings = [.. stored[target].Warnings, .. warnings] }, join.Doubts);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>
    /// Data sets that are read from the same files have the same people. The prefix holds no name, since it is in the
    /// data's hash.
    /// </summary>
    private static JoinedPart Part(DatasetEntry entry, MappedDataset file, List<DatasetEntry> all)
    {
        var first = all.FindIndex(other => DataKeys.Origin(other.Spec) == DataKeys.Origin(entry.Spec));
        return new(entry.Name, file.Samples, first == 0 ? "" : $"source {first}: ");
    }

    private static DatasetJoin Join(DatasetEntry target, List<JoinedPart> parts)
    {
        try
        {
            return new(parts);
        }
        catch (InputException error)
        {
            throw new InputException($"{target.Title}: {error.Problem}", target.ProtocolNode!.Place, error);
        }
    }
}

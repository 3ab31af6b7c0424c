using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;

namespace SpdBench.Models.Tuning;

/// <summary>Splits a training set without shuffling: by groups where it has them, else stratified.</summary>
internal static class InnerFolds
{
    public static IReadOnlyList<Fold> Of(SampleLabels labels, int count, TuneGroups by)
    {
        var groups = GroupsOf(labels, by);
        var names = groups?.Distinct().ToList();
        count = Math.Min(count, names?.Count ?? labels.Count);
        var rows = Enumerable.Range(0, labels.Count).OrderBy(row => labels.Labels?[row]).ToArray();
        return [.. Enumerable.Range(0, count)
            .Select(fold => rows.Where((row, rank) => (names?.IndexOf(groups![row]) ?? rank) % count == fold).Order().ToArray())
            .Select(test => new Fold([.. rows.Except(test).Order()], [], test))];
    }

    /// <summary>Each sample's group, or null if samples are split one by one.</summary>
    public static string[]? GroupsOf(SampleLabels labels, TuneGroups by)
    {
        var groups = by switch
        {
            TuneGroups.Auto or TuneGroups.Subject => labels.Subjects,
            TuneGroups.Session => labels.Sessions,
            TuneGroups.Recording => labels.Recordings,
            _ => null,
        };
        var name = by.ToString().ToLowerInvariant();
        return groups?.Distinct().Skip(1).Any() == true ? groups
            : by is TuneGroups.Auto or TuneGroups.None ? null
            : throw new InputException($"tune has groups: {name}, but the training samples come from fewer than two {name}s. Name them in the data set, or use groups: none.");
    }
}

using SpdBench.Datasets.Samples;
using SpdBench.Sweeps;

namespace SpdBench.Planning.Profiles;

/// <summary>Every sample's group and subject, and the rows that a profile reads.</summary>
internal sealed class SampleChoice
{
    public SampleChoice(SampleLabels labels, int most)
    {
        Groups = labels.Targets is null ? labels.Classes : ["lowest third", "middle third", "highest third"];
        GroupOf = labels.Labels ?? Thirds(labels.Targets!);
        Subjects = [.. (labels.Subjects ?? []).Distinct().InNaturalOrder(name => name)];
        var places = Subjects.Index().ToDictionary(subject => subject.Item, subject => subject.Index);
        SubjectOf = labels.Subjects is { } names ? [.. names.Select(name => places[name])] : new int[labels.Count];

        // One sample of each subject and group in turn, so that a small one is not missed.
        var shuffled = Enumerable.Range(0, labels.Count).ToArray();
        new Random(0).Shuffle(shuffled);
        var turns = shuffled.GroupBy(row => (SubjectOf[row], GroupOf[row])).SelectMany(rows => rows.Index());
        Rows = [.. turns.OrderBy(turn => turn.Index).Take(most).Select(turn => turn.Item).Order()];
    }

    /// <inheritdoc cref="Sweeps.Profiles.DatasetProfile.Groups"/>
    public IReadOnlyList<string> Groups { get; }

    public IReadOnlyList<string> Subjects { get; }

    /// <summary>By row of the data set; so is <see cref="SubjectOf"/>.</summary>
    public int[] GroupOf { get; }

    public int[] SubjectOf { get; }

    public int[] Rows { get; }

    /// <summary>Places in <see cref="Rows"/>, for each group that has any.</summary>
    public IEnumerable<(string Name, int[] Places)> ByGroup() => Enumerable.Range(0, Rows.Length)
        .GroupBy(place => GroupOf[Rows[place]])
        .InNaturalOrder(places => Groups[places.Key])
        .Select(places => (Groups[places.Key], places.ToArray()));

    private static int[] Thirds(double[] targets)
    {
        double[] sorted = [.. targets.Order()];
        var low = sorted[(sorted.Length - 1) / 3];
        var high = sorted[2 * (sorted.Length - 1) / 3];
        return [.. targets.Select(target => target <= low ? 0 : target <= high ? 1 : 2)];
    }
}

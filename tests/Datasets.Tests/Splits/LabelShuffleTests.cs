using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;

namespace SpdBench.Datasets.Tests.Splits;

/// <summary>Six subjects of eight samples.</summary>
public sealed class LabelShuffleTests
{
    private static readonly Protocol Folds = new();

    [Fact]
    public void Within_subjects_each_keeps_its_count_of_each_class()
    {
        var labels = Labelled(row => row % 8 <= row / 8 ? 1 : 0);

        foreach (var shuffled in Shuffles(new() { Within = Grouping.Subject }, labels, Folds))
        {
            Assert.Equal([1, 2, 3, 4, 5, 6], shuffled.Chunk(8).Select(subject => subject.Sum()));
            Assert.NotEqual(labels.Labels, shuffled);
        }
    }

    [Fact]
    public void Whole_subjects_exchange_their_labels_but_not_with_those_held_out()
    {
        var shuffles = Shuffles(
            new() { Whole = Grouping.Subject }, Labelled(row => row / 8 % 2), new() { HeldOut = ["5"] });

        Assert.All(shuffles, shuffled =>
            Assert.Equal([0, 0, 0, 8, 8], shuffled[..40].Chunk(8).Select(subject => subject.Sum()).Order()));
        Assert.InRange(shuffles.DistinctBy(shuffled => string.Concat(shuffled)).Count(), 5, 10);
    }

    [Fact]
    public void Stretches_and_copies_keep_one_label()
    {
        var shuffles = Shuffles(new() { Stretches = true, Copies = [[0, 8]] }, Labelled(row => row / 4 % 2), Folds);

        Assert.All(shuffles, shuffled => Assert.All(shuffled.Chunk(4), stretch => Assert.Single(stretch.Distinct())));
        Assert.All(shuffles, shuffled => Assert.Equal(shuffled[0], shuffled[8]));
        Assert.Contains(shuffles, shuffled => shuffled[0] == 1);
    }

    private static SampleLabels Labelled(Func<int, int> label) => new(48)
    {
        Classes = ["a", "b"],
        Labels = [.. Enumerable.Range(0, 48).Select(label)],
        Subjects = [.. Enumerable.Range(0, 48).Select(row => $"{row / 8}")],
    };

    private static List<int[]> Shuffles(LabelShuffle rule, SampleLabels labels, Protocol protocol) =>
        [.. Enumerable.Range(1, 20).Select(number => (rule with { Number = number }).Apply(labels, protocol).Labels)];
}

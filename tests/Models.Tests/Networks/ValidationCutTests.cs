using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Tests.Networks;

[Collection(UsesLibtorch.Name)]
public class ValidationCutTests
{
    [Theory]
    [InlineData("0011222", false)]
    [InlineData("00112", false)]
    [InlineData("012", true)]
    public void Where_each_subject_has_one_class_training_keeps_them_all_and_validation_has_several(string subjects, bool splitsSubjects)
    {
        int[] rows = [.. Enumerable.Range(0, 10 * subjects.Length)];
        var labels = new SampleLabels(rows.Length)
        {
            Classes = ["a", "b", "c"],
            Labels = [.. rows.Select(row => subjects[row / 10] - '0')],
            Subjects = [.. rows.Select(row => $"{row / 10}")],
        };
        var warnings = new List<string>();

        var cut = ValidationCut.Of(labels, TuneGroups.Auto, warnings.Add);

        Assert.Equal(3, cut.Train.DistinctBy(row => labels.Labels[row]).Count());
        Assert.InRange(cut.Test.DistinctBy(row => labels.Labels[row]).Count(), 2, 3);
        Assert.Equal(splitsSubjects, cut.Train.Select(row => row / 10).Intersect(cut.Test.Select(row => row / 10)).Any());
        Assert.Equal(splitsSubjects, warnings.Exists(warning => warning.Contains("samples of its training subjects")));
    }

    [Fact]
    public void Sorted_targets_are_cut_all_along_their_range()
    {
        var labels = new SampleLabels(20) { Targets = [.. Enumerable.Range(0, 20).Select(row => (double)row)] };

        Assert.Equal([2, 7, 12, 17], ValidationCut.Of(labels, TuneGroups.Auto, _ => { }).Test);
    }

    [Fact]
    public void A_step_before_the_network_does_not_learn_from_its_validation_samples()
    {
        var counter = new Counter();

        new Pipeline(counter, NetworkSamples.Step("layers: [linear], best_by: loss, epochs: 1")).Fit(NetworkSamples.Trials(30));

        Assert.Equal(20, counter.Learned);
    }

    [Step("counter", "Counts the samples that it learns from.", DataKind.Signals)]
    private sealed class Counter : Transformer
    {
        public int Learned { get; private set; }

        public override void Fit(SampleSet train, FitContext context) => Learned = train.Count;

        public override DataShape OutputShape(DataShape input, SampleLabels labels) => input;

        public override SampleSet Transform(SampleSet samples) => samples;
    }
}

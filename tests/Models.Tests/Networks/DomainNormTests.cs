using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Networks.NetworkSamples;
using static SpdBench.Models.Tests.Networks.SpdNetVectors;

namespace SpdBench.Models.Tests.Networks;

[Collection(UsesLibtorch.Name)]
public sealed class DomainNormTests
{
    private const int Each = 24;
    private const string Training = "epochs: 8, lr: 0.05, batch_size: 16, domains_per_batch: 2";
    private const string Normalised = $"layers: [covariance, domain_norm: {{settle_epochs: 4}}, logeig, linear], {Training}";

    /// <summary>Five subjects, whose first channel has a gain of its own. In the second class, that channel is twice as loud.</summary>
    private static readonly SampleSet Study = Draw();

    private static readonly SampleSet Known = Subjects(0, 4);
    private static readonly SampleSet New = Subjects(4, 1);

    [Fact]
    public void It_carries_a_classifier_to_a_subject_that_training_has_not_seen()
    {
        Assert.InRange(Fit(Normalised).Score(New), 0.95, 1);
        Assert.InRange(Fit($"layers: [covariance, logeig, linear], {Training}").Score(New), 0, 0.6);
    }

    [Fact]
    public void Only_an_unseen_subjects_own_samples_affect_each_other()
    {
        var pipeline = Fit(Normalised + ", best_by: loss");
        double[] Of(SampleSet samples, Range rows) => pipeline.Predict(samples).Probabilities[(2 * rows.Start.Value)..(2 * rows.End.Value)];

        Close(Of(Study, 0..2), Of(Study.Select([0, 1]), 0..2), 1e-12);
        Close(Of(Study, (4 * Each)..(5 * Each)), Of(New, 0..Each), 1e-12);
        Assert.NotEqual(Of(New, 0..2)[0], Of(New.Select([.. Enumerable.Range(0, 10)]), 0..2)[0], 1e-6);

        var twoNew = Subjects(3, 2);
        twoNew = twoNew.WithLabels(twoNew.Labels with { Subjects = [.. twoNew.Labels.Subjects.Select(name => $"new {name}")] });
        Close(Of(twoNew, Each..(2 * Each)), Of(New, 0..Each), 1e-12);
    }

    [Fact]
    public void With_a_sampler_it_resumes_with_the_same_bits() =>
        Interruptions.AssertResumes(() => Step(Normalised + ", best_by: loss"), Known, New, new() { Seed = 1 }, batches: 7);

    [Fact]
    public void A_fifth_of_each_class_of_each_subject_validates()
    {
        var (_, context) = Step(Normalised + ", best_by: loss").SetAside(Known, new());

        var labels = context.Validation.Labels;
        Assert.Equal(Enumerable.Repeat(2, 8), labels.Subjects.Zip(labels.Labels).CountBy(pair => pair).Select(count => count.Value));
    }

    [Theory]
    [InlineData("unnamed", "takes all samples for one domain")]
    [InlineData("patients", "most subjects have one label throughout")]
    [InlineData("small batches", "a batch holds too few samples of each subject")]
    [InlineData("few tested", "normalised by fewer than 8 of its own samples")]
    [InlineData("no refit", "training has not seen, and are not normalised")]
    [InlineData("small subject", "never trains on 1 of its 4 subjects")]
    public void What_would_mislead_gets_a_warning(string trap, string expected)
    {
        var train = trap switch
        {
            "unnamed" => Known.WithLabels(Known.Labels with { Subjects = null }),
            "patients" => Known.WithLabels(Known.Labels with { Labels = [.. Enumerable.Range(0, 4 * Each).Select(row => row / Each % 2)] }),
            "small subject" => Known.Select([.. Enumerable.Range(0, (3 * Each) + 7)]),
            _ => Known,
        };
        var parameters = trap switch
        {
            "small batches" => "layers: [covariance, domain_norm, logeig, linear], epochs: 1, batch_size: 8",
            "no refit" => Normalised.Replace("settle_epochs: 4", "refit: false"),
            _ => Normalised,
        };
        var warnings = new List<string>();

        Spec(parameters).Build().Fit(train, new() { Warn = warnings.Add }).Predict(trap == "few tested" ? New.Select([0, 1]) : New);

        Assert.Contains(warnings, warning => warning.Contains(expected));
    }

    [Fact]
    public void Each_batch_has_equal_shares_of_different_domains_and_no_sample_comes_twice()
    {
        var random = new RandomState(3);
        for (var draw = 0; draw < 200; draw++)
        {
            var sizes = Enumerable.Range(0, 1 + (draw % 7)).Select(_ => (int)random.Uniform(2, 60)).ToList();
            var labels = new SampleLabels(sizes.Sum()) { Subjects = [.. sizes.SelectMany((size, subject) => Enumerable.Repeat($"{subject}", size))] };
            var domains = Math.Min(1 + (draw % 5), sizes.Count);
            var batches = new DomainBatches(labels, 1 + (draw % 5), batchSize: 20, _ => { });

            var order = batches.Orders(random).First();

            Assert.InRange(batches.Examples, batches.BatchSize, labels.Count);
            Assert.Equal((batches.Examples, batches.Examples), (order.Length, order.Distinct().Count()));
            Assert.All(order.Chunk(batches.BatchSize), batch => Assert.Equal(
                Enumerable.Repeat(batches.BatchSize / domains, domains),
                batch.CountBy(row => labels.Subjects[row]).Select(share => share.Value)));
        }
    }

    [Fact]
    public void Shares_of_one_sample_are_refused() => Assert.Contains(
        "fewer than two samples of each subject",
        Assert.Throws<InputException>(() => new DomainBatches(Known.Labels, 4, batchSize: 4, _ => { })).Message);

    private static Pipeline Fit(string parameters) =>
        Spec(parameters).Build().Fit(Known, new() { Warn = warning => Assert.Fail(warning) });

    private static SampleSet Subjects(int first, int count) => Study.Select([.. Enumerable.Range(first * Each, count * Each)]);

    private static SampleSet Draw()
    {
        const int Times = 128;
        double[] gains = [1, 2, 0.5, 1.5, 30];
        var rows = Enumerable.Range(0, gains.Length * Each).ToList();
        var values = new RandomState(0).Normal(rows.Count * 3 * Times);
        foreach (var row in rows)
        {
            var first = values.AsSpan(row * 3 * Times, Times);
            System.Numerics.Tensors.TensorPrimitives.Multiply(first, gains[row / Each] * (1 + (row % 2)), first);
        }

        var labels = new SampleLabels(rows.Count)
        {
            Classes = ["quiet", "loud"],
            Labels = [.. rows.Select(row => row % 2)],
            Subjects = [.. rows.Select(row => $"s{row / Each}")],
        };
        return new(DataShape.Signals(3, Times), values, labels);
    }
}

using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Signals;
using SpdBench.Models.Transfer;
using SpdBench.Models.Tuning;
using static SpdBench.Models.Tests.Pipelines.Fixtures;
using static SpdBench.Models.Tests.Transfer.TransferVectors;

namespace SpdBench.Models.Tests.Transfer;

public sealed class TransferTests
{
    [Theory]
    [InlineData("recenter")]
    [InlineData("rescale")]
    public void A_new_subject_is_treated_as_if_it_had_been_trained_on_whoever_is_tested_with_it(string step)
    {
        var together = Make<Transformer>(step).FitTransform(Matrices, new());

        var tested = Make<Transformer>(step).Trained(Matrices.Rows(..12)).Transform(Matrices.Rows(12..));

        Close(together.Rows(12..).ToArray(), tested.ToArray(), 1e-9);
    }

    [Fact]
    public void A_subject_who_only_validates_is_not_centred_on_test_samples()
    {
        var step = new Recenter();
        step.Fit(Matrices.Rows(..24), new() { Validation = Matrices.Rows(24..30) });

        Assert.Equal(
            step.Transform(Matrices.Rows(30..)).Rows(..1).ToArray(), step.Transform(Matrices.Rows(30..31)).ToArray());
    }

    [Fact]
    public void Sessions_of_one_name_are_apart_for_each_subject()
    {
        var samples = Matrices.WithLabels(
            Matrices.Labels with { Sessions = [.. Enumerable.Range(0, 36).Select(row => $"{row / 6 % 2}")] });

        var centred = new Recenter { By = TransferDomain.Session }.FitTransform(samples, new());

        Assert.All(
            Enumerable.Range(0, 36).Chunk(6),
            rows => Close(
                DenseMatrix.Identity(4).Values, Metric.Riemann.Mean(centred.Select(rows).AsBatch()).Values, 1e-7));
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-15)]
    public void Aligned_signals_have_the_recentred_covariances_in_any_unit(double unit)
    {
        var aligned = new Recenter().FitTransform(Recorded.Each(epoch => epoch * unit), new());

        var centred = new Recenter { Metric = Metric.Euclid }.FitTransform(Matrices, new());
        Close(centred.ToArray(), new Covariances().Transform(aligned).ToArray(), 1e-8);
    }

    [Fact]
    public void Lagged_coherence_does_not_depend_on_the_unit()
    {
        var step = new Coherences { Window = 8, Coh = CoherenceKind.Lagged };

        Close(step.Transform(Recorded).ToArray(), step.Transform(Recorded.Each(epoch => epoch * 1e-6)).ToArray(), 1e-8);
    }

    [Theory]
    [InlineData(RotationMetric.Euclid, 3)]
    [InlineData(RotationMetric.Euclid, 12)]
    [InlineData(RotationMetric.Riemann, 8)]
    public void Any_turn_or_reflection_is_found(RotationMetric metric, int n)
    {
        for (var seed = 0u; seed < 50; seed += 5)
        {
            DenseMatrix Draw(uint offset)
            {
                var noise = Normal(seed + offset, n, 3 * n);
                return noise.TimesTransposed(noise);
            }

            DenseMatrix[] sources = [Draw(0), Draw(1), Draw(2)];
            var turn = Draw(3).Eigen().Vectors;
            var targets = Array.ConvertAll(sources, source => source.Congruence(turn));

            var (rotation, converged) = new Procrustes(sources, targets, metric).Solve(default);

            Assert.True(converged);
            Close(targets[0].Values, sources[0].Congruence(rotation.Transposed()).Values, 1e-8);
        }
    }

    [Fact]
    public void The_potato_drops_no_test_sample_and_nothing_of_samples_that_are_all_the_same()
    {
        var same = Matrices.Select([0, 0, 0, 0]);

        Assert.Equal(36, new Potato().Trained(Matrices).Transform(Matrices).Count);
        Assert.Equal(4, new Potato().FitTransform(same, new()).Count);
    }

    [Fact]
    public void Whitening_with_fewer_components_mends_singular_matrices()
    {
        var averageReference = DenseMatrix.Create(4, 4, (i, j) => (i == j ? 1 : 0) - 0.25);
        var singular = Matrices.Each(matrix => matrix.Congruence(averageReference));

        var whitened = Make<Whitening>("whitening", "{dim_red: {max_cond: 1e9}}").FitTransform(singular, new());

        Close(DenseMatrix.Identity(3).Values, Metric.Euclid.Mean(whitened.AsBatch()).Values, 1e-10);
        Assert.Contains("only the rank 3", Refusal(
            () => Make<Whitening>("whitening", "{dim_red: {n_components: 4}}").Trained(singular)));
    }

    [Fact]
    public void A_search_scores_on_the_calibration_trials()
    {
        // The others have every label wrong, so that only the target's own means can find the target's classes.
        var epochs = Epochs(count: 60, channels: 3);
        var train = new Covariances().Transform(epochs.WithLabels(epochs.Labels with
        {
            Subjects = [.. Enumerable.Range(0, 60).Select(row => $"{row / 20}")],
            Labels = [.. epochs.Labels.Labels.Select((label, row) => row < 40 ? 1 - label : label)],
        }));
        var tune = TuneSpec.Parse(Yaml.Parse("{grid: {mdwm.domain_tradeoff: [0, 1]}}"));

        var pipeline = Tuner.Fit(PipelineSpec.Parse("[mdwm]"), tune, train, new() { Tested = train.Rows(59..).Labels });

        Assert.Equal(1, ((Mdwm)pipeline.Steps[0]).DomainTradeoff);
    }

    [Fact]
    public void What_cannot_be_adapted_is_refused()
    {
        var noSubjects = Matrices.WithLabels(Matrices.Labels with { Subjects = null });
        var tested = new FitContext { Tested = Matrices.Rows(30..).Labels };

        Assert.Contains("names no subjects", Refusal(() => new Recenter().Trained(noSubjects)));
        Assert.Contains("only one sample of subject '1'", Refusal(() => new Recenter().Trained(Matrices.Rows(..13))));
        Assert.Contains("all the same", Refusal(() => new Rescale().Trained(Matrices.Select([0, 0, 0]))));
        Assert.Contains("none is named", Refusal(() => new Mdwm().Trained(Matrices)));
        Assert.Contains(
            "labelled samples of subject '2'", Refusal(() => Build("mdwm").Fit(Matrices.Rows(..24), tested)));
        Assert.Contains(
            "class '2' from subject '2'", Refusal(() => Build("rotate, mdm").Fit(Matrices.Rows(..26), tested)));
    }
}

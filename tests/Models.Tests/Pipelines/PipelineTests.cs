using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Linear;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Signals;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Pipelines;

public sealed class PipelineTests
{
    [Fact]
    public void A_pipeline_written_in_CSharp_learns_and_shows_what_it_fitted()
    {
        var mdm = new Mdm { Metric = Metric.LogEuclid };
        var pipeline = new Pipeline(new Covariances { Estimator = CovarianceEstimator.Oas }, mdm).Fit(Epochs());

        Assert.Equal(1, pipeline.Score(Epochs(seed: 2)));
        Assert.Equal(["0", "1"], mdm.Classes);
        Assert.Equal([0, 1], mdm.Centroids.Select(centroid => centroid.Diagonal().Index().MaxBy(entry => entry.Item).Index));
    }

    [Theory]
    [InlineData("mdm", "mdm takes matrices, but the data are signals. Put one of these before it: covariances,")]
    [InlineData("covariances, lda", "lda takes vectors, but covariances gives matrices. Put one of these before it: csp, tangent_space")]
    [InlineData("covariances, tangent_space", "ends with tangent_space, which predicts nothing")]
    [InlineData("covariances, mdm, lda", "mdm predicts, so it must be the last step")]
    [InlineData("covariances, svr", "svr does not do classification")]
    [InlineData("covariances, mdn", "did you mean 'mdm'")]
    [InlineData("covariances: {estimater: oas}, mdm", "did you mean 'estimator'")]
    [InlineData("covariances, mdm: {metric: rieman}", "did you mean 'riemann'")]
    [InlineData("covariances, mdm: {metric: {mean: euclid}}", "metric needs 'distance'")]
    [InlineData("covariances, tangent_space: {metric: logdet}, lda", "metric with a tangent map")]
    [InlineData("covariances, svc: {cref: [[1, 0], [0, 1]]}", "matrix of 6 × 6")]
    [InlineData("xdawn: {classes: [target]}, vectorize, lda", "unknown class in xdawn 'target'")]
    [InlineData("log_variance, qda: {priors: [1, 1, 1]}", "3 priors for 2 classes")]
    [InlineData("log_variance, svc: {class_weight: {left: 2}}", "unknown class in class_weight 'left'")]
    [InlineData("log_variance, logistic_regression: {penalty: elasticnet}", "needs l1_ratio")]
    [InlineData("band_power: {bands: [[70, 80]]}, lda", "no frequency in 70–80 Hz")]
    [InlineData("band_power: {bands: [8, 15]}, lda", "list of [low, high] pairs")]
    [InlineData("cospectra: {window: 256}, per_frequency", "window of 256 time samples, and the epochs have 128")]
    [InlineData("cospectra, per_frequency: {pipeline: [svc]}", "svc gives none")]
    [InlineData("cospectra, per_frequency: {pipeline: [lda]}", "lda takes vectors")]
    [InlineData("delay_embedding: {order: 16, lag: 8}, log_variance, lda", "leaves nothing of 128")]
    [InlineData("time_delay_covariances: {delays: 1000}, mdm", "the limit is 16,777,216")]
    [InlineData("delay_embedding: {order: 100}, time_delay_covariances: {delays: 1000}, mdm", "the limit is 16,777,216")]
    public void Steps_that_do_not_fit_are_refused_before_any_work_with_the_line_and_the_cure(string steps, string expected)
    {
        var message = Refusal(() =>
        {
            PipelineSpec.Parse($"\n[{steps}]").Check(Epochs().Shape, Epochs().Labels);
            return steps;
        });
        Assert.Contains(expected, message);
        Assert.Contains("line 2", message);
    }

    [Theory]
    [InlineData("erp_covariances: {svd: 2, classes: [1]}")]
    [InlineData("xdawn: {nfilter: 50}")]
    [InlineData("xdawn_covariances: {nfilter: 2, applyfilters: false}")]
    [InlineData("select_electrodes: {nelec: 3}")]
    [InlineData("covariances, select_electrodes: {nelec: 50}")]
    [InlineData("covariances, csp: {nfilter: 3, log: false}")]
    [InlineData("covariances, fgda, tangent_space")]
    public void The_shape_promised_before_fitting_is_the_shape_given(string steps)
    {
        var samples = Epochs(classes: 3);
        foreach (var step in Build(steps).Steps.Cast<Transformer>())
        {
            (var promised, samples) = (step.OutputShape(samples.Shape, samples.Labels), step.FitTransform(samples, new()));
            Assert.Equal(promised.Kind, samples.Shape.Kind);
            Assert.Equal(promised.Dims, samples.Shape.Dims);
        }
    }

    [Theory]
    [InlineData("time_delay_covariances: {delays: 3}, MDM", "time_delay_covariances: {estimator: SCM, delays: [1, 2.0]}, mdm: {metric: {distance: riemann, mean: Riemann}}")]
    [InlineData("svc: {class_weight: {a: 1, b: 2}, c: 1e1}", "svc: {C: 10, gamma: Scale, class_weight: {b: 2.0, a: 1}}")]
    [InlineData("select_electrodes: {nelec: AUTO}, per_frequency", "select_electrodes: {nelec: auto}, per_frequency: {pipeline: [mdm: {metric: riemann}]}")]
    public void Two_spellings_of_a_pipeline_have_one_canonical_form_which_reads_back(string first, string second)
    {
        var canonical = PipelineSpec.Parse($"[{first}]").ToJson().ToJsonString();
        Assert.Equal(canonical, PipelineSpec.Parse($"[{second}]").ToJson().ToJsonString());
        Assert.Equal(canonical, PipelineSpec.Parse(canonical).ToJson().ToJsonString());
    }

    [Theory]
    [InlineData("covariances, mdm")]
    [InlineData("covariances, svc: {probability: true}")]
    [InlineData("cospectra: {window: 8}, per_frequency: {pipeline: [tangent_space, lda: {shrinkage: auto, priors: [0.2, 0.5, 0.3]}]}")]
    [InlineData("log_variance, qda: {priors: [0.2, 0.5, 0.3]}")]
    [InlineData("xdawn_covariances: {nfilter: 1}, tangent_space, logistic_regression")]
    public void A_class_missing_from_the_training_set_keeps_its_column_with_probability_zero(string steps)
    {
        var (samples, test) = (Epochs(count: 60, classes: 3), Epochs(count: 3, classes: 3, seed: 3));

        var predictions = Build(steps).Fit(samples.Select([.. Enumerable.Range(0, 60).Where(row => row % 3 != 1)])).Predict(test);

        Assert.Equal((0, 2), (predictions.Labels[0], predictions.Labels[2]));
        Assert.All(predictions.Probabilities.Chunk(3), row => Close([0, 1], [row[1], row[0] + row[2]], 1e-12));
    }

    [Fact]
    public void Misuse_from_code_says_what_went_wrong()
    {
        Assert.Equal("Fit lda before using it.", Assert.Throws<InvalidOperationException>(() => new Lda().Predict(Blobs(9, 3))).Message);
        Assert.Contains("fitted on samples of 3 values, and these have 4", Refusal(() => new Lda().Trained(Blobs(9, 3)).Predict(Blobs(9, 4))));
        Assert.Contains("every training sample is '0'", Refusal(() => new Lda().Trained(Blobs(9, 3).Select([0, 3, 6]))));
        Assert.Contains("Knn.Neighbors is 0, and its range is from 1 up", Refusal(() => new Knn { Neighbors = 0 }.Trained(VectorMatrices)));
        Assert.Contains("Downsample.Factor is 0", Refusal(() => new Pipeline(new Downsample { Factor = 0 }, new Covariances(), new Mdm()).Fit(Epochs())));
        Assert.Contains("task is regression", Refusal(() => new Csp().Trained(VectorMatrices.WithTargets(new double[36]))));
    }

    [Fact]
    public void A_step_of_another_assembly_joins_the_catalogue()
    {
        StepCatalogue.Register(typeof(UnitTrace).Assembly);
        var pipeline = Build("covariances, unit_trace: {trace: 2}, mdm").Fit(Epochs());
        Assert.Equal(2, pipeline.Transform(Epochs()).MatrixAt(3).Trace(), 1e-12);
    }

    [Step("unit_trace", "Scales each matrix to a given trace.", DataKind.Matrices)]
    private sealed class UnitTrace : StatelessTransformer
    {
        [Inputs.Parameters.Parameter("The trace of every result.", Positive = true)]
        public double Trace { get; init; } = 1;

        public override DataShape OutputShape(DataShape input, SampleLabels labels) => input;

        protected override SampleMap Prepare(DataShape input) => (sample, output) =>
            System.Numerics.Tensors.TensorPrimitives.Multiply(sample, Trace / Geometry.Matrix.Trace(sample, input.Dims[0]), output);
    }
}

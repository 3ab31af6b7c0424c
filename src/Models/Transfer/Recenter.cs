using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Saving;
using SpdBench.Models.Signals;
using Metrics = SpdBench.Geometry.Riemannian.Metric;

namespace SpdBench.Models.Transfer;

/// <summary>
/// With M the mean of a domain: M^-½ X M^-½ for matrices, and x − M for vectors, as pyRiemann's TLCenter. Signals
/// become M^-½ X, for M the mean of their covariances, which is Euclidean alignment.
/// </summary>
[Step(
    "recenter",
    "Moves the mean of each subject or session to the identity; of signals, that of their covariances "
    + "(Euclidean alignment). "
    + "One that training has not seen is centred on its own test samples, without their labels.",
    DataKind.Matrices,
    DataKind.Signals,
    DataKind.Vectors)]
public sealed class Recenter : Transformer, IMeasuresDomains
{
    private DomainMaps? _maps;

    [Parameter(TransferDomains.Summary)]
    public TransferDomain By { get; init; }

    [Parameter(
        "The metric of the mean. Unless given, riemann for matrices and euclid for signals. Vectors are moved to 0.")]
    public MeanMetric? Metric { get; init; }

    [Parameter("For signals, how their covariances are estimated; oas where they would be singular.")]
    public CovarianceEstimator Estimator { get; init; }

    internal override TestSampleUse UsesTestSamples => By.OfNewDomains();

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.RequireDomains(By, labels);
        return input;
    }

    public override void Fit(SampleSet train, FitContext context) => _maps = new(this, train, context);

    public override SampleSet Transform(SampleSet samples) => this.Fitted(_maps).Apply(samples);

    /// <summary>The mean of vectors, or else the whitener.</summary>
    DenseMatrix[] IMeasuresDomains.Measure(DomainName name, SampleSet samples, Action<string> warn) => samples.Shape.Kind switch
    {
        DataKind.Vectors => [DenseMatrix.FromRows(samples.ToRows().ColumnMeans(samples.Labels.Weights))],
        DataKind.Matrices => [Whitener(samples, Metric?.Mean ?? Metrics.Riemann, warn)],
        _ => [Whitener(new Covariances { Estimator = Estimator }.Transform(samples), Metric?.Mean ?? Metrics.Euclid, warn)],
    };

    SampleMap IMeasuresDomains.MapOf(DenseMatrix[] measures, DataShape shape)
    {
        var measure = measures[0].Values;
        var n = shape.Dims[0];
        return shape.Kind switch
        {
            DataKind.Vectors => (sample, output) => TensorPrimitives.Subtract(sample, measure, output),
            DataKind.Matrices => (sample, output) => Matrix.Congruence(measure, sample, output, n, n),
            _ => (sample, output) => Matrix.Multiply(measure, sample, output, n, n, shape.Dims[1]),
        };
    }

    internal override void Keep(StepState state) => _maps = DomainMaps.Keep(state, _maps, this);

    private DenseMatrix Whitener(SampleSet matrices, Metrics metric, Action<string> warn) =>
        this.OnMatrices(matrices, batch =>
        {
            var mean = this.RequireDefinite(metric.Mean(batch, matrices.Labels.Weights, warn), matrices.Shape);
            return mean.PositiveEigen().Compose(value => 1 / Math.Sqrt(value));
        });
}

using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Saving;
using Metrics = SpdBench.Geometry.Riemannian.Metric;

namespace SpdBench.Models.Transfer;

/// <summary>
/// pyRiemann's TLScale: M^½ (M^-½ X M^-½)^s M^½, for M a domain's Riemannian mean, d its mean squared distance to M,
/// and s = √(final dispersion / d). Vectors are divided by their mean norm.
/// </summary>
[Step(
    "rescale",
    "Gives each subject or session the same spread round its mean. "
    + "One that training has not seen is measured on its own test samples, without their labels.",
    DataKind.Matrices,
    DataKind.Vectors)]
public sealed class Rescale : Transformer, IMeasuresDomains
{
    /// <summary>A smaller mean squared Riemannian distance is only rounding, which stretching would blow up.</summary>
    private const double LeastSpread = 1e-16;

    private DomainMaps? _maps;

    [Parameter(TransferDomains.Summary)]
    public TransferDomain By { get; init; }

    [Parameter(
        "The mean squared distance of matrices to their mean, afterwards. Vectors get the mean norm 1.",
        Positive = true)]
    public double FinalDispersion { get; init; } = 1;

    [Parameter("Whether to take the mean as the identity, as it is after recenter.")]
    public bool CenteredData { get; init; }

    [Parameter("The metric of the distances to the mean.")]
    public MeanMetric Metric { get; init; } = Metrics.Riemann;

    internal override TestSampleUse UsesTestSamples => By.OfNewDomains();

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.RequireDomains(By, labels);
        return input;
    }

    public override void Fit(SampleSet train, FitContext context) => _maps = new(this, train, context);

    public override SampleSet Transform(SampleSet samples) =>
        samples.Shape.Kind == DataKind.Vectors
            ? this.Fitted(_maps).Apply(samples)
            : this.OnMatrices(this.Accept(samples), _ => this.Fitted(_maps).Apply(samples));

    DenseMatrix[] IMeasuresDomains.Measure(DomainName name, SampleSet samples, Action<string> warn) =>
        samples.Shape.Kind == DataKind.Vectors
            ? [MeanNorm(name, samples)]
            : this.OnMatrices(samples, matrices => Stretching(name, matrices, samples, warn));

    SampleMap IMeasuresDomains.MapOf(DenseMatrix[] measures, DataShape shape)
    {
        if (measures is not [var power, var whitener, var root])
        {
            return (sample, output) => TensorPrimitives.Divide(sample, measures[0][0, 0], output);
        }

        return (sample, output) =>
        {
            var centred = new DenseMatrix(root.Rows, root.Rows, sample.ToArray()).Congruence(whitener);
            centred.PositiveEigen().Compose(value => Math.Pow(value, power[0, 0])).Congruence(root).Values.CopyTo(output);
        };
    }

    internal override void Keep(StepState state) => _maps = DomainMaps.Keep(state, _maps, this);

    private static InputException NoSpread(DomainName name) =>
        new($"rescale finds no spread to scale in {name}, whose samples are all the same.");

    private static DenseMatrix MeanNorm(DomainName name, SampleSet samples)
    {
        var norms = DenseMatrix.Create(samples.Count, 1, (row, _) => TensorPrimitives.Norm(samples[row]));
        var scale = norms.ColumnMeans(samples.Labels.Weights)[0];
        return scale > 0 ? new(1, 1, [scale]) : throw NoSpread(name);
    }

    /// <summary>s, M^-½ and M^½.</summary>
    private DenseMatrix[] Stretching(DomainName name, MatrixBatch matrices, SampleSet samples, Action<string> warn)
    {
        var n = matrices.Size;
        var weights = samples.Labels.Weights;
        var mean = CenteredData ? DenseMatrix.Identity(n) : Metrics.Riemann.Mean(matrices, weights, warn);
        double Spread(Metrics metric) =>
            metric.Distances(matrices, new(mean)).Map(distance => distance * distance).ColumnMeans(weights)[0];
        var riemannian = Spread(Metrics.Riemann);
        if (!(riemannian > LeastSpread))
        {
            throw NoSpread(name);
        }

        var power = Math.Sqrt(FinalDispersion / (Metric.Mean == Metrics.Riemann ? riemannian : Spread(Metric.Mean)));
        var system = mean.PositiveEigen();
        return [new(1, 1, [power]), system.Compose(value => 1 / Math.Sqrt(value)), system.Compose(Math.Sqrt)];
    }
}

using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

[Step(
    "tangent_space",
    "Maps each matrix to a vector of n(n + 1)/2 values, in the tangent space at the training mean.",
    DataKind.Matrices)]
public sealed class TangentSpace : Transformer
{
    internal const string TsupdateSummary = "Whether to take the reference from the set being transformed, without its labels. A sample's result then depends on the others tested with it.";

    private DenseMatrix? _reference;
    private Action<string>? _warn;

    [Parameter(TangentMetric.Summary)]
    public TangentMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    [Parameter(TsupdateSummary)]
    public bool Tsupdate { get; init; }

    /// <summary>The training mean.</summary>
    public DenseMatrix Reference => this.Fitted(_reference);

    internal override TestSampleUse UsesTestSamples => Tsupdate ? TestSampleUse.Always : TestSampleUse.Never;

    public override DataShape OutputShape(DataShape input, SampleLabels labels) =>
        DataShape.Vectors(input.Dims[0] * (input.Dims[0] + 1) / 2);

    public override void Fit(SampleSet train, FitContext context)
    {
        _reference = this.OnMatrices(
            this.Accept(train), matrices => Metric.Mean.Mean(matrices, train.Labels.Weights, context.Warn));
        _warn = context.Warn;
    }

    public override SampleSet FitTransform(SampleSet train, FitContext context)
    {
        (_reference, var vectors) = this.OnMatrices(
            this.Accept(train), matrices => AtMean(matrices, train.Labels.Weights, context.Warn));
        _warn = context.Warn;
        return AsSamples(vectors, train);
    }

    public override SampleSet Transform(SampleSet samples) => AsSamples(
        this.OnMatrices(
            this.Accept(samples, DataShape.Matrices(Reference.Rows)),
            matrices => Tsupdate ? AtMean(matrices, null, _warn).Vectors : Metric.Map.ToTangent(matrices, Reference)),
        samples);

    /// <summary>The matrices that tangent vectors at <see cref="Reference"/> stand for.</summary>
    public SampleSet InverseTransform(SampleSet vectors) =>
        vectors.WithValues(
            DataShape.Matrices(Reference.Rows), Metric.Map.FromTangent(vectors.ToRows(), Reference).ToRows().Values);

    internal override void Keep(StepState state)
    {
        _reference = state.Keep("reference", _reference);
        _warn ??= state.Context.Warn;
    }

    private static SampleSet AsSamples(DenseMatrix vectors, SampleSet samples) =>
        samples.WithValues(DataShape.Vectors(vectors.Columns), vectors.Values);

    private (DenseMatrix Mean, DenseMatrix Vectors) AtMean(MatrixBatch matrices, double[]? weights, Action<string>? warn)
    {
        if (Metric.Mean == Metric.Map)
        {
            return Metric.Map.ToTangentAtMean(matrices, weights, warn);
        }

        var mean = Metric.Mean.Mean(matrices, weights, warn);
        return (mean, Metric.Map.ToTangent(matrices, mean));
    }
}

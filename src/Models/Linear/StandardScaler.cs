using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Linear;

[Step(
    "standard_scaler",
    "Gives each feature mean 0 and variance 1 over the training set. Put it before a penalised model whose features are in physical units.",
    DataKind.Vectors)]
public sealed class StandardScaler : Transformer
{
    private double[]? _means;
    private double[]? _scales;

    [Parameter("Whether to subtract each feature's mean.")]
    public bool WithMean { get; init; } = true;

    [Parameter("Whether to divide by each feature's standard deviation. A constant feature is not divided.")]
    public bool WithStd { get; init; } = true;

    public IReadOnlyList<double> Means => this.Fitted(_means);

    public IReadOnlyList<double> Scales => this.Fitted(_scales);

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => input;

    public override void Fit(SampleSet train, FitContext context)
    {
        var rows = this.Accept(train).ToRows();
        _means = rows.ColumnMeans(train.Labels.Weights);
        _scales = Deviations(rows, train.Labels.Weights);
    }

    public override SampleSet Transform(SampleSet samples)
    {
        var rows = this.Accept(samples, DataShape.Vectors(Means.Count)).ToRows();
        rows = WithMean ? rows.MinusRow(_means) : rows;
        return samples.WithValues(samples.Shape, (WithStd ? rows.ScaleColumns(Reciprocals(_scales)) : rows).Values);
    }

    internal override void Keep(StepState state)
    {
        _means = state.Keep("means", _means);
        _scales = state.Keep("scales", _scales);
    }

    /// <summary>Each column's standard deviation (divisor n), or 1 where it is constant up to rounding.</summary>
    internal static double[] Deviations(DenseMatrix rows, double[]? weights = null)
    {
        const double Epsilon = 2.220446049250313e-16;
        var means = rows.ColumnMeans(weights);
        var squares = rows.MinusRow(means);
        TensorPrimitives.Multiply(squares.Values, squares.Values, squares.Values);
        return [.. squares.ColumnMeans(weights)
            .Select(Math.Sqrt)
            .Zip(means, (deviation, mean) => deviation > rows.Rows * Epsilon * Math.Abs(mean) ? deviation : 1)];
    }

    internal static double[] Reciprocals(ReadOnlySpan<double> values)
    {
        var reciprocals = new double[values.Length];
        TensorPrimitives.Divide(1, values, reciprocals);
        return reciprocals;
    }
}

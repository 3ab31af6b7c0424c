using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

/// <summary>
/// WᵀXW, with W = M^-½ for the training mean M; or its leading eigenvectors, each over the root of its eigenvalue.
/// </summary>
[Step(
    "whitening",
    "Moves the mean of the training matrices to the identity, and can keep only its largest principal components.",
    DataKind.Matrices)]
public sealed class Whitening : Transformer
{
    /// <summary>An eigenvalue under this share of the largest is only rounding.</summary>
    private const double Rounding = 1e-14;

    private DenseMatrix? _columns;

    [Parameter("The metric of the mean.")]
    public MeanMetric Metric { get; init; } = Geometry.Riemannian.Metric.Euclid;

    [Parameter("How many components to keep, by one of n_components, expl_var and max_cond; all unless given.")]
    public DimensionReduction? DimRed { get; init; }

    /// <summary>[components, channels].</summary>
    public DenseMatrix Filters => this.Fitted(_columns).Transposed();

    /// <summary>With <c>expl_var</c> or <c>max_cond</c>, the largest that it can be.</summary>
    public override DataShape OutputShape(DataShape input, SampleLabels labels) =>
        DimRed is null ? input : DataShape.Matrices(Math.Min(input.Dims[0], DimRed.Components ?? int.MaxValue));

    public override void Fit(SampleSet train, FitContext context)
    {
        DimRed?.Validate();
        var mean = this.OnMatrices(
            this.Accept(train), matrices => Metric.Mean.Mean(matrices, train.Labels.Weights, context.Warn));
        if (DimRed is null)
        {
            var definite = this.RequireDefinite(mean, train.Shape);
            _columns = this.OnMatrices(train, _ => definite.PositiveEigen().Compose(value => 1 / Math.Sqrt(value)));
            return;
        }

        var (ascending, vectors) = mean.Eigen();
        double[] values = [.. ascending.Reverse()];
        var count = DimRed.CountOf(values);
        var rank = values.Count(value => value > Rounding * values[0]);
        if (count > rank)
        {
            throw new InputException(
                $"whitening would keep {count} components, and the training mean has only the rank "
                + $"{rank}. Keep fewer.");
        }

        var leading = vectors.SelectRows([.. Enumerable.Range(0, count).Select(index => values.Length - 1 - index)]);
        _columns = leading.ScaleRows([.. values.Take(count).Select(value => 1 / Math.Sqrt(value))]).Transposed();
        context.Record("components_kept", count);
    }

    public override SampleSet Transform(SampleSet samples)
    {
        var columns = this.Fitted(_columns);
        return this.Map(
            this.Accept(samples, DataShape.Matrices(columns.Rows)),
            DimRed is null ? samples.Shape : DataShape.Matrices(columns.Columns),
            (sample, output) =>
                Geometry.Matrix.Congruence(columns.Values, sample, output, columns.Rows, columns.Columns));
    }

    internal override void Keep(StepState state) => _columns = state.Keep("columns", _columns);
}

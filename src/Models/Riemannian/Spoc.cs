using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Signals;

namespace SpdBench.Models.Riemannian;

/// <summary>
/// The eigenvectors of (mean of zᵢXᵢ, mean of Xᵢ) for the standardised targets z, ranked by |λ|. As in pyRiemann, it
/// uses no sample weights.
/// </summary>
[Step(
    "spoc",
    "Source power comodulation: the log-variances of the spatial filters whose power varies most with the target.",
    DataKind.Matrices)]
public sealed class Spoc : Transformer
{
    private DenseMatrix? _filters;
    private DenseMatrix? _patterns;

    [Parameter("How many filters to keep; at most as many as there are channels are used.", Min = 1)]
    public int Nfilter { get; init; } = 4;

    [Parameter("Whether to give the log-variances, or the filtered matrices.")]
    public bool Log { get; init; } = true;

    /// <summary>[filters, channels], the one that follows the target best first.</summary>
    public DenseMatrix Filters => this.Fitted(_filters);

    /// <summary>How each filter's source shows on the channels: [filters, channels].</summary>
    public DenseMatrix Patterns => this.Fitted(_patterns);

    public override DataShape OutputShape(DataShape input, SampleLabels labels) => labels.Task == TaskKind.Regression
        ? SpatialFiltering.ShapeOf(Math.Min(Nfilter, input.Dims[0]), Log)
        : throw new InputException(
            "spoc learns from a numeric target, and this data set has classes. Use csp, or change the 'task'.");

    public override void Fit(SampleSet train, FitContext context)
    {
        var matrices = this.Accept(train).AsBatch();
        var targets = this.Targets(train);
        if (!targets.AsSpan().ContainsAnyExcept(targets[0]))
        {
            throw new InputException("spoc needs targets that differ, and every training sample has the same.");
        }

        var centre = TensorPrimitives.Average<double>(targets);
        var scale = TensorPrimitives.StdDev<double>(targets) * targets.Length;
        var mean = this.RequireDefinite(Metric.Euclid.Mean(matrices), train.Shape);
        var comodulation = matrices.Average(Array.ConvertAll(targets, target => (target - centre) / scale));
        var (values, filters) = comodulation.Eigen(mean);
        var ranked = Enumerable.Range(0, filters.Rows).OrderByDescending(row => Math.Abs(values[row]));
        _filters = filters.SelectRows([.. ranked.Take(Nfilter)]);
        _patterns = SpatialPatterns.Of(_filters, mean);
    }

    public override SampleSet Transform(SampleSet samples) => this.Filter(samples, Filters, Log);

    internal override void Keep(StepState state) => _filters = state.Keep("filters", _filters);
}

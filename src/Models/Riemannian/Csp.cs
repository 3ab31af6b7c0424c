using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Signals;

namespace SpdBench.Models.Riemannian;

/// <summary>
/// Of two classes, the eigenvectors of (C₁, C₀ + C₁), ranked by |λ − ½|. Of more, Pham's joint diagonalisation of the class
/// means, ranked by mutual information with the class. As in pyRiemann, it uses no sample weights.
/// </summary>
[Step(
    "csp",
    "Common spatial patterns: the log-variances of the spatial filters whose power differs most between the classes.",
    DataKind.Matrices)]
public sealed class Csp : Transformer
{
    private DenseMatrix? _filters;
    private DenseMatrix? _patterns;

    [Parameter("How many filters to keep; at most as many as there are channels are used.", Min = 1)]
    public int Nfilter { get; init; } = 4;

    [Parameter("The metric of the class means.")]
    public MeanMetric Metric { get; init; } = Geometry.Riemannian.Metric.Euclid;

    [Parameter("Whether to give the log-variances, or the filtered matrices.")]
    public bool Log { get; init; } = true;

    /// <summary>[filters, channels], the most discriminative first.</summary>
    public DenseMatrix Filters => this.Fitted(_filters);

    /// <summary>How each filter's source shows on the channels: [filters, channels].</summary>
    public DenseMatrix Patterns => this.Fitted(_patterns);

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.RequireClasses(labels);
        return SpatialFiltering.ShapeOf(Math.Min(Nfilter, input.Dims[0]), Log);
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        train = this.WithContrast(this.Accept(train.WithLabels(train.Labels with { Weights = null })));
        var means = Array.ConvertAll(
            this.MeansOfClasses(train, Metric.Mean, context), mean => this.RequireDefinite(mean, train.Shape));
        var total = means.Length == 2 ? means[0] + means[1] : Metric.Mean.Mean(new(means), warn: context.Warn);
        var (merits, filters) = means.Length == 2
            ? TwoClasses(means[1], total)
            : ManyClasses(means, total, train.Labels, context);
        _filters = filters.SelectRows([.. Enumerable.Range(0, filters.Rows).OrderByDescending(row => merits[row]).Take(Nfilter)]);
        _patterns = SpatialPatterns.Of(_filters, total);
    }

    public override SampleSet Transform(SampleSet samples) => this.Filter(samples, Filters, Log);

    internal override void Keep(StepState state) => _filters = state.Keep("filters", _filters);

    private static (double[] Merits, DenseMatrix Filters) TwoClasses(DenseMatrix second, DenseMatrix total)
    {
        var (values, filters) = second.Eigen(total);
        return (Array.ConvertAll(values, value => Math.Abs(value - 0.5)), filters);
    }

    private static (double[] Merits, DenseMatrix Filters) ManyClasses(
        DenseMatrix[] means, DenseMatrix total, SampleLabels labels, FitContext context)
    {
        var (filters, converged) = JointDiagonalization.Pham(means);
        if (!converged)
        {
            context.Warn("csp: the joint diagonalisation stopped at 20 sweeps before converging, as pyRiemann's does. With many channels that is usual.");
        }

        double[] Variances(DenseMatrix covariance) => covariance.Congruence(filters.Transposed()).Diagonal();
        filters = filters.ScaleRows(Array.ConvertAll(Variances(total), variance => 1 / Math.Sqrt(variance)));

        // Grosse-Wentrup and Buss's approximation, through the negentropy of the mixture of the classes.
        var variances = DenseMatrix.FromRows(means.Select(Variances));
        var sizes = Array.ConvertAll(labels.ClassRows(), rows => (double)rows.Length);
        var logarithms = variances.Map(Math.Log).ColumnMeans(sizes);
        var excess = variances.Map(variance => (variance * variance) - 1).ColumnMeans(sizes);
        return (
            [.. logarithms.Zip(excess, (logarithm, kurtosis) => -(logarithm / 2) - (3.0 / 16 * kurtosis * kurtosis))], filters);
    }
}

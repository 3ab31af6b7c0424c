using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Signals;

/// <summary>
/// For each class, the leading generalised eigenvectors of (covariance of its mean response, covariance of all
/// signals), of unit length.
/// </summary>
[Step("xdawn", "Spatial filters that bring out each class's event-related potential.", DataKind.Signals)]
public sealed class Xdawn : Transformer
{
    internal const string NfilterSummary = "Filters for each class; at most as many as there are channels are used.";
    internal const string BaselineSummary = "The covariance that responses are set against, as a list of rows. Without it, that of all training signals.";

    private Learned? _learned;

    [Parameter(NfilterSummary, Min = 1)]
    public int Nfilter { get; init; } = 4;

    [Parameter(Responses.ClassesSummary)]
    public IReadOnlyList<string>? Classes { get; init; }

    [Parameter(CovarianceEstimation.Summary)]
    public CovarianceEstimator Estimator { get; init; }

    [Parameter(BaselineSummary)]
    public double[][]? BaselineCov { get; init; }

    /// <summary>[filters, channels], class after class.</summary>
    public DenseMatrix Filters => this.Fitted(_learned).Filters;

    /// <summary>How each filter's source shows on the channels: [filters, channels].</summary>
    public DenseMatrix Patterns => this.Fitted(_learned).Patterns;

    /// <summary>Each class's mean response through its own filters: [filters, times].</summary>
    public DenseMatrix Evokeds => this.Fitted(_learned).Evokeds;

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        this.SpdParameter("baseline_cov", BaselineCov, input);
        return Filtered(input, Responses.Count(this, Classes, labels) * Math.Min(Nfilter, input.Dims[0]));
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        var responses = Responses.Of(this, Classes, this.Accept(train));
        var baseline = this.SpdParameter("baseline_cov", BaselineCov, train.Shape)
            ?? this.RequireDefinite(Estimator.Estimate(Joined(train)), train.Shape);
        var filters = Array.ConvertAll(
            responses, response => Leading(Estimator.Estimate(response.Copy()).Eigen(baseline).Vectors));
        var all = DenseMatrix.Stack(filters);
        _learned = new(
            train.Shape,
            all,
            SpatialPatterns.Of(all, baseline),
            DenseMatrix.Stack([.. filters.Zip(responses, (own, response) => own * response)]));
    }

    public override SampleSet Transform(SampleSet samples)
    {
        var (shape, filters, _, _) = this.Fitted(_learned);
        return this.Map(this.Accept(samples, shape), Filtered(samples.Shape, filters.Rows), (sample, output) =>
            Geometry.Matrix.Multiply(filters.Values, sample, output, filters.Rows, filters.Columns, shape.Dims[1]));
    }

    internal override void Keep(StepState state) => _learned = state.Keep("learned", _learned);

    private static DataShape Filtered(DataShape input, int filters) =>
        input with { Dims = [filters, input.Dims[1]], Channels = null };

    /// <summary>All epochs end to end.</summary>
    private DenseMatrix Joined(SampleSet train)
    {
        var channels = train.Shape.Dims[0];
        var times = train.Shape.Dims[1];
        var joined = this.Allocate(train.Count, train.Shape.Size);
        for (var row = 0; row < channels * train.Count; row++)
        {
            train[row % train.Count].Slice(row / train.Count * times, times).CopyTo(joined.AsSpan(row * times));
        }

        return new(channels, train.Count * times, joined);
    }

    // An eigenvector's sign is arbitrary; its largest entry is made positive.
    private DenseMatrix Leading(DenseMatrix ascending)
    {
        var filters = ascending.SelectRows([.. Enumerable.Range(0, ascending.Rows).Reverse().Take(Nfilter)]);
        return filters.ScaleRows([.. Enumerable.Range(0, filters.Rows).Select(row =>
            Math.CopySign(1 / TensorPrimitives.Norm(filters.Row(row)), TensorPrimitives.MaxMagnitude(filters.Row(row))))]);
    }

    private sealed record Learned(DataShape Shape, DenseMatrix Filters, DenseMatrix Patterns, DenseMatrix Evokeds);
}

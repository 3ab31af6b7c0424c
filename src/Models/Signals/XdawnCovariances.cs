using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Signals;

[Step(
    "xdawn_covariances",
    "For event-related potentials: the covariance of each class's xDAWN-filtered mean response stacked above the filtered epoch.",
    DataKind.Signals)]
public sealed class XdawnCovariances : Transformer
{
    private Xdawn? _xdawn;

    [Parameter(Xdawn.NfilterSummary, Min = 1)]
    public int Nfilter { get; init; } = 4;

    [Parameter("Whether the epoch is filtered too, or only the mean responses.")]
    public bool Applyfilters { get; init; } = true;

    [Parameter(Responses.ClassesSummary)]
    public IReadOnlyList<string>? Classes { get; init; }

    [Parameter(CovarianceEstimation.Summary)]
    public CovarianceEstimator Estimator { get; init; }

    [Parameter("The estimator of the covariances from which the filters are learned.")]
    public CovarianceEstimator XdawnEstimator { get; init; }

    [Parameter(Xdawn.BaselineSummary)]
    public double[][]? BaselineCov { get; init; }

    /// <summary>The fitted filters.</summary>
    public Xdawn Xdawn => this.Fitted(_xdawn);

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        Responses.Count(this, Classes, labels);
        var filters = NewXdawn().OutputShape(input, labels).Dims[0];
        return DataShape.Matrices(filters + (Applyfilters ? filters : input.Dims[0]));
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        _xdawn = NewXdawn();
        _xdawn.Fit(this.Accept(train), context);
    }

    public override SampleSet Transform(SampleSet samples)
    {
        this.Accept(samples, DataShape.Signals(Xdawn.Filters.Columns, Xdawn.Evokeds.Columns));
        return Responses.Covariances(this, Xdawn.Evokeds, Applyfilters ? Xdawn.Transform(samples) : samples, Estimator);
    }

    internal override void Keep(StepState state) => _xdawn = state.KeepStep("xdawn", _xdawn ?? NewXdawn());

    private Xdawn NewXdawn() =>
        new() { Nfilter = Nfilter, Classes = Classes, Estimator = XdawnEstimator, BaselineCov = BaselineCov };
}

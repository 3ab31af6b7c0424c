using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Transfer;

/// <summary>As in pyRiemann, sample weights count only in the means of the sources.</summary>
[Step(
    "mdwm",
    "Minimum distance to weighted mean: mdm with each class's mean between that of the other subjects "
    + "and that of the test subject's calibration trials.",
    DataKind.Matrices)]
public sealed class Mdwm : Classifier, ICalibrated
{
    private DenseMatrix[]? _centroids;

    [Parameter("From 0, the others' means alone, to 1, the calibration trials' alone.", Min = 0, Max = 1)]
    public double DomainTradeoff { get; init; } = 0.5;

    [Parameter(TransferDomains.Summary)]
    public TransferDomain By { get; init; }

    [Parameter(DistanceMetric.Summary)]
    public DistanceMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    /// <summary>The weighted mean of each of <see cref="Classifier.Classes"/>.</summary>
    public IReadOnlyList<DenseMatrix> Centroids => this.Fitted(_centroids);

    public override void Check(DataShape input, SampleLabels labels) => this.RequireDomains(By, labels);

    protected override void Learn(SampleSet train, FitContext context)
    {
        var calibration = Calibration.Of(this, train.Labels, context.Tested);
        var unweighted = train.WithLabels(train.Labels with { Weights = null });
        var sources = this.MeansOfClasses(train.Select(calibration.SourceRows), Metric.Mean, context);
        var targets = this.MeansOfClasses(unweighted.Select(calibration.TargetRows), Metric.Mean, context);

        // The weighted mean of two matrices is the point of their geodesic.
        double[] weights = [1 - DomainTradeoff, DomainTradeoff];
        _centroids =
            [.. sources.Zip(targets, (source, target) => Metric.Mean.Mean(new(source, target), weights, context.Warn))];
    }

    protected override Predictions Classify(SampleSet samples) =>
        Mdm.Nearest(this.OnMatrices(samples, matrices => Metric.Distance.Distances(matrices, new(Centroids))));

    private protected override void KeepLearned(StepState state) => _centroids = state.Keep("centroids", _centroids);
}

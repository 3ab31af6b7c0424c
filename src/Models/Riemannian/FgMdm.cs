using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

[Step("fgmdm", "Geodesic filtering (fgda), then minimum distance to mean (mdm).", DataKind.Matrices)]
public sealed class FgMdm : Classifier
{
    private Fgda? _filter;
    private Mdm? _mdm;

    [Parameter("riemann, logeuclid, euclid, logchol or wasserstein; or {mean, distance, map} with one for each.")]
    public FgMdmMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    [Parameter(TangentSpace.TsupdateSummary)]
    public bool Tsupdate { get; init; }

    /// <summary>The mean of each class's filtered matrices.</summary>
    public IReadOnlyList<DenseMatrix> Centroids => this.Fitted(_mdm).Centroids;

    internal override TestSampleUse UsesTestSamples => Tsupdate ? TestSampleUse.Always : TestSampleUse.Never;

    /// <summary>From each filtered matrix to each centroid.</summary>
    public DenseMatrix Distances(SampleSet samples) => this.Fitted(_mdm).Distances(_filter!.Transform(samples));

    protected override void Learn(SampleSet train, FitContext context)
    {
        _filter = NewFilter();
        _mdm = NewMdm();
        _mdm.Fit(_filter.FitTransform(train, context), context);
    }

    protected override Predictions Classify(SampleSet samples) => Mdm.Nearest(Distances(samples));

    private protected override void KeepLearned(StepState state)
    {
        _filter = state.KeepStep("fgda", _filter ?? NewFilter());
        _mdm = state.KeepStep("mdm", _mdm ?? NewMdm());
    }

    private Fgda NewFilter() => new() { Metric = new(Metric.Mean, Metric.Map), Tsupdate = Tsupdate };

    private Mdm NewMdm() => new() { Metric = new(Metric.Mean, Metric.Distance) };
}

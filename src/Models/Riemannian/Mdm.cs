using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

[Step(
    "mdm",
    "Minimum distance to mean: the class whose mean matrix is nearest. Probabilities are the softmax of minus the squared distances.",
    DataKind.Matrices)]
public sealed class Mdm : Classifier
{
    private DenseMatrix[]? _centroids;

    [Parameter(DistanceMetric.Summary)]
    public DistanceMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    /// <summary>The mean of each of <see cref="Classifier.Classes"/>.</summary>
    public IReadOnlyList<DenseMatrix> Centroids => this.Fitted(_centroids);

    /// <summary>[samples, centroids].</summary>
    public DenseMatrix Distances(SampleSet samples) => DistancesOf(Alike(samples));

    internal static Predictions Nearest(DenseMatrix distances) => FromScores(distances.Map(distance => -distance * distance));

    protected override void Learn(SampleSet train, FitContext context) =>
        _centroids = this.MeansOfClasses(train, Metric.Mean, context);

    protected override Predictions Classify(SampleSet samples) => Nearest(DistancesOf(samples));

    private protected override void KeepLearned(StepState state) => _centroids = state.Keep("centroids", _centroids);

    private DenseMatrix DistancesOf(SampleSet samples) =>
        this.OnMatrices(samples, matrices => Metric.Distance.Distances(matrices, new(Centroids)));
}

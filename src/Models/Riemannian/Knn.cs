using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

[Step(
    "knn",
    "The commonest class among the nearest training matrices. Probabilities sum the softmax of minus their squared distances.",
    DataKind.Matrices)]
public sealed class Knn : Classifier
{
    private Neighbours? _neighbours;

    [Parameter("How many neighbours vote; all, if there are fewer training samples.", Name = "n_neighbors", Min = 1)]
    public int Neighbors { get; init; } = 5;

    [Parameter(DistanceMetric.Summary)]
    public DistanceMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    protected override void Learn(SampleSet train, FitContext context) =>
        _neighbours = new(this, train, Metric.Distance);

    protected override Predictions Classify(SampleSet samples)
    {
        var neighbours = this.Fitted(_neighbours);
        var labels = neighbours.Labels.Labels!;
        var votes = new DenseMatrix(samples.Count, Classes.Count);
        var probabilities = new DenseMatrix(samples.Count, Classes.Count);
        foreach (var (sample, nearest) in neighbours.Of(samples, Neighbors).Index())
        {
            foreach (var (other, share) in nearest.Rows.Zip(nearest.Shares))
            {
                votes[sample, labels[other]]++;
                probabilities[sample, labels[other]] += share;
            }
        }

        return new() { Labels = ClassScores.Best(votes), Probabilities = probabilities.Values };
    }

    private protected override void KeepLearned(StepState state) =>
        _neighbours = Neighbours.Keep(state, _neighbours, this, Metric.Distance);
}

using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Riemannian;

[Step(
    "knn",
    "The commonest class among the nearest training matrices. Probabilities sum the softmax of minus their squared distances.",
    DataKind.Matrices)]
public sealed class Knn : Classifier
{
    private const int BlockSize = 1024;

    private SampleSet? _train;

    [Parameter("How many neighbours vote; all, if there are fewer training samples.", Name = "n_neighbors", Min = 1)]
    public int Neighbors { get; init; } = 5;

    [Parameter(DistanceMetric.Summary)]
    public DistanceMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    protected override void Learn(SampleSet train, FitContext context)
    {
        // A singular training matrix should be reported now, and not blamed on a sample to predict.
        this.OnMatrices(train, matrices => Metric.Distance.Distances(matrices, new(matrices[0])));
        _train = train;
    }

    protected override Predictions Classify(SampleSet samples)
    {
        var train = this.Fitted(_train);
        var votes = new DenseMatrix(samples.Count, Classes.Count);
        var probabilities = new DenseMatrix(samples.Count, Classes.Count);
        foreach (var block in Enumerable.Range(0, samples.Count).Chunk(BlockSize))
        {
            var distances = this.OnMatrices(
                samples.Select(block), matrices => Metric.Distance.Distances(matrices, train.AsBatch()));
            foreach (var (row, sample) in block.Index())
            {
                int[] nearest = [.. Enumerable.Range(0, train.Count).OrderBy(other => distances[row, other]).Take(Neighbors)];
                var shares = Array.ConvertAll(nearest, other => -Math.Pow(distances[row, other], 2));
                ClassScores.Softmax(shares);
                foreach (var (other, share) in nearest.Zip(shares))
                {
                    votes[sample, train.Labels.Labels![other]]++;
                    probabilities[sample, train.Labels.Labels[other]] += share;
                }
            }
        }

        return new() { Labels = ClassScores.Best(votes), Probabilities = probabilities.Values };
    }
}

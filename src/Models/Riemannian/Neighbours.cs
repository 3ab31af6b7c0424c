using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

/// <summary>Training matrices, among which to find those nearest to a sample.</summary>
internal sealed class Neighbours
{
    private const int BlockSize = 1024;

    private readonly Step _step;
    private readonly SampleSet _train;
    private readonly Metric _metric;

    public Neighbours(Step step, SampleSet train, Metric metric)
    {
        // A singular training matrix should be reported now, and not blamed on a sample to predict.
        step.OnMatrices(train, matrices => metric.Distances(matrices, new(matrices[0])));
        _step = step;
        _train = train;
        _metric = metric;
    }

    public SampleLabels Labels => _train.Labels;

    public DataShape Shape => _train.Shape;

    public static Neighbours Keep(StepState state, Neighbours? fitted, Step step, Metric metric)
    {
        var shape = state.Keep("matrix_shape", fitted?.Shape);
        var matrices = state.Keep("matrices", fitted?._train.ToRows());
        var labels = new SampleLabels(matrices.Rows)
        {
            Labels = state.KeepOrNull("labels", fitted?.Labels.Labels),
            Targets = state.KeepOrNull("targets", fitted?.Labels.Targets),
        };
        return fitted ?? new(step, new SampleSet(shape, matrices.Values, labels), metric);
    }

    /// <summary>For each sample, its nearest training rows, and the softmax of minus their squared distances.</summary>
    public IEnumerable<(int[] Rows, double[] Shares)> Of(SampleSet samples, int count)
    {
        foreach (var block in Enumerable.Range(0, samples.Count).Chunk(BlockSize))
        {
            var distances = _step.OnMatrices(
                samples.Select(block), matrices => _metric.Distances(matrices, _train.AsBatch()));
            foreach (var row in Enumerable.Range(0, block.Length))
            {
                int[] nearest =
                    [.. Enumerable.Range(0, _train.Count).OrderBy(other => distances[row, other]).Take(count)];
                var shares = Array.ConvertAll(nearest, other => -Math.Pow(distances[row, other], 2));
                ClassScores.Softmax(shares);
                yield return (nearest, shares);
            }
        }
    }
}

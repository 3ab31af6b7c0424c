using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Riemannian;

/// <summary>Backward elimination: each time, the channel goes whose removal leaves the class means furthest apart.</summary>
internal sealed class ElectrodeRanking
{
    private readonly List<int> _dropped = [];
    private readonly List<double> _distances = [];

    public ElectrodeRanking(DenseMatrix[] means, Metric metric, int fewest, CancellationToken cancellation)
    {
        Means = means;
        while (Means[0].Rows - _dropped.Count > fewest)
        {
            cancellation.ThrowIfCancellationRequested();
            var kept = Kept(fewest);
            var reduced = Array.ConvertAll(means, mean => mean.Submatrix(kept));
            var sums = new double[kept.Length];
            foreach (var (index, first) in reduced.Index())
            {
                foreach (var second in reduced.Skip(index + 1))
                {
                    TensorPrimitives.Add(sums, metric.DistancesWithoutEachChannel(first, second), sums);
                }
            }

            _dropped.Add(kept[TensorPrimitives.IndexOfMax(sums)]);
            _distances.Add(sums.Max());
        }
    }

    public DenseMatrix[] Means { get; }

    /// <summary>The sum of the distances between the means after each removal.</summary>
    public IReadOnlyList<double> Distances => _distances;

    /// <summary>The channels left when there were this many, in their own order.</summary>
    public int[] Kept(int count) => [.. Enumerable.Range(0, Means[0].Rows).Except(_dropped.Take(Means[0].Rows - count))];
}

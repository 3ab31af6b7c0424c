using System.Numerics.Tensors;
using SpdBench.Sweeps.Profiles;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Planning.Profiles;

/// <summary>Lays samples out along their first two principal components. It uses no labels.</summary>
internal static class PrincipalMap
{
    private const int MaxSteps = 100;

    /// <summary>Each feature is standardised first, since features may have any units.</summary>
    public static SampleMap? OfFeatures(double[][] vectors, SampleChoice choice, CancellationToken cancellation)
    {
        for (var feature = 0; feature < vectors[0].Length; feature++)
        {
            var spread = Summary.Of([.. vectors.Select(vector => vector[feature])]).Std;
            Array.ForEach(vectors, vector => vector[feature] = spread > 0 ? vector[feature] / spread : 0);
        }

        return Of(vectors, choice, "the standardised features", cancellation);
    }

    /// <summary>Null if the samples do not differ. It overwrites the vectors.</summary>
    public static SampleMap? Of(double[][] vectors, SampleChoice choice, string space, CancellationToken cancellation)
    {
        var mean = new double[vectors[0].Length];
        Array.ForEach(vectors, vector => TensorPrimitives.MultiplyAdd(vector, 1.0 / vectors.Length, mean, mean));
        Array.ForEach(vectors, vector => TensorPrimitives.Subtract(vector, mean, vector));
        var total = vectors.Sum(vector => TensorPrimitives.SumOfSquares<double>(vector));
        if (!double.IsFinite(total) || total < 1e-20)
        {
            return null;
        }

        var first = TakeComponent(vectors, cancellation);
        var second = TakeComponent(vectors, cancellation);
        var points = choice.Rows.Select((row, place) =>
            new MapPoint(row, choice.GroupOf[row], choice.SubjectOf[row], first[place], second[place]));
        double ShareOf(double[] scores) => TensorPrimitives.SumOfSquares<double>(scores) / total;
        return new(space, ShareOf(first), ShareOf(second), [.. points]);
    }

    /// <summary>
    /// Finds the leading component by power iteration, takes it out, and gives each vector's share of it.
    /// </summary>
    private static double[] TakeComponent(double[][] vectors, CancellationToken cancellation)
    {
        var random = new Random(0);
        double[] axis = [.. vectors[0].Select(_ => random.NextDouble() - 0.5)];
        for (var step = 0; step < MaxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = new double[axis.Length];
            foreach (var vector in vectors)
            {
                TensorPrimitives.MultiplyAdd(vector, TensorPrimitives.Dot<double>(vector, axis), next, next);
            }

            var length = TensorPrimitives.Norm<double>(next);
            if (length == 0)
            {
                return new double[vectors.Length];
            }

            TensorPrimitives.Divide(next, length, next);
            var change = TensorPrimitives.Distance<double>(next, axis);
            axis = next;
            if (change < 1e-5)
            {
                break;
            }
        }

        var scores = Array.ConvertAll(vectors, vector => TensorPrimitives.Dot<double>(vector, axis));
        foreach (var (vector, score) in vectors.Zip(scores))
        {
            TensorPrimitives.MultiplyAdd(axis, -score, vector, vector);
        }

        return scores;
    }
}

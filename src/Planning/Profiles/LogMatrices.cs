using System.Numerics.Tensors;
using SpdBench.Geometry;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Planning.Profiles;

/// <summary>The logarithms of samples' matrices, in which a mean is not ruled by a few artefacts.</summary>
internal sealed class LogMatrices
{
    /// <summary>
    /// For eigenvalues, where a channel's usual variance is 1. Singular matrices then have a logarithm.
    /// </summary>
    private const double Floor = 1e-6;

    /// <summary>Keeps the products of a sample that is far out of scale finite.</summary>
    private const double Ceiling = 1e30;

    private const int MaxGroups = 200;

    private readonly int _n;
    private readonly double[][] _logs;
    private readonly double[] _overall;

    /// <param name="usual">
    /// Each channel's usual variance, by which it is scaled first so that units do not count.
    /// </param>
    public LogMatrices(double[][] matrices, double[] usual, CancellationToken cancellation)
    {
        _n = usual.Length;
        _logs = Array.ConvertAll(matrices, matrix =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Logarithm(Scaled(matrix, usual));
        });
        _overall = Mean(_logs);
    }

    public float[] OverallMean => Shown(_overall);

    public IEnumerable<GroupMean> MeansOf(SampleChoice choice) =>
        from own in choice.ByGroup().Take(MaxGroups)
        select new GroupMean(own.Name, own.Places.Length, Shown(Mean([.. own.Places.Select(place => _logs[place])])));

    /// <summary>Upper triangles with √2 off the diagonal, whose distances are the log-Euclidean ones.</summary>
    public double[][] Vectors() => Array.ConvertAll(_logs, log =>
    {
        var vector = new double[_n * (_n + 1) / 2];
        var next = 0;
        for (var row = 0; row < _n; row++)
        {
            for (var column = row; column < _n; column++)
            {
                vector[next++] = log[(row * _n) + column] * (row == column ? 1 : Math.Sqrt(2));
            }
        }

        return vector;
    });

    private double[] Logarithm(double[] matrix)
    {
        var values = new double[_n];
        var result = new double[matrix.Length];
        Eigen.Decompose(matrix, _n, values, result);
        TensorPrimitives.Max(values, Floor, values);
        Spectral.Apply(SpectralFunction.Log, values, result, _n, result);
        return result;
    }

    private double[] Mean(double[][] logs)
    {
        var mean = new double[_n * _n];
        Array.ForEach(logs, log => TensorPrimitives.MultiplyAdd(log, 1.0 / logs.Length, mean, mean));
        return Spectral.Apply(SpectralFunction.Exp, mean, _n);
    }

    private float[] Shown(double[] mean)
    {
        double[] diagonal = [.. Enumerable.Range(0, _n).Select(channel => _overall[channel * (_n + 1)])];
        return Array.ConvertAll(Scaled(mean, diagonal), value => (float)value);
    }

    /// <summary>Cᵢⱼ / √(vᵢ vⱼ).</summary>
    private double[] Scaled(double[] matrix, double[] variances)
    {
        var roots = Array.ConvertAll(variances, Math.Sqrt);
        var scaled = new double[matrix.Length];
        for (var index = 0; index < matrix.Length; index++)
        {
            var value = matrix[index] / roots[index / _n] / roots[index % _n];
            scaled[index] = double.IsNaN(value) ? 0 : Math.Clamp(value, -Ceiling, Ceiling);
        }

        return scaled;
    }
}

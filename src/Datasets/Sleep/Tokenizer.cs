using System.Numerics.Tensors;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Sleep;

/// <summary>The fixed numbers that turn covariances into tokens.</summary>
/// <param name="Augmentation">α, which scales the statistic vector.</param>
/// <param name="Scale">β, which scales the whitened matrix.</param>
/// <param name="Floor">ε, the least eigenvalue whose logarithm is taken.</param>
/// <param name="ReferenceFloor">The least eigenvalue of the reference.</param>
internal sealed record TokenSettings(double Augmentation, double Scale, double Floor, double ReferenceFloor);

/// <summary>
/// Makes the tokens of one band of one night: the upper triangle of log(β R^-½ aug(Σ, v) R^-½), with R = aug(G, v̄).
/// </summary>
internal sealed class Tokenizer
{
    private readonly TokenSettings _settings;
    private readonly int _signals;
    private readonly double[] _whitener;

    /// <param name="reference">G, n × n.</param>
    /// <param name="meanStatistic">v̄, of n values.</param>
    public Tokenizer(TokenSettings settings, ReadOnlySpan<double> reference, ReadOnlySpan<double> meanStatistic)
    {
        _settings = settings;
        _signals = meanStatistic.Length;
        _whitener = new double[Side * Side];
        Augment(reference, meanStatistic, _whitener);
        MapEigenvalues(_whitener, settings.ReferenceFloor, values =>
        {
            TensorPrimitives.Divide(settings.Scale, values, values);
            TensorPrimitives.Sqrt(values, values);
        });
    }

    /// <summary>The side of an augmented matrix.</summary>
    public int Side => _signals + 1;

    /// <summary>aug(Σ, v) = [[Σ + uuᵀ, u], [uᵀ, 1]] with u = αv, for each covariance and its statistic vector.</summary>
    public void Augment(ReadOnlySpan<double> covariances, ReadOnlySpan<double> statistics, Span<double> matrices)
    {
        var n = _signals;
        var alpha = _settings.Augmentation;
        for (var index = 0; index < statistics.Length / n; index++)
        {
            var v = statistics.Slice(index * n, n);
            var covariance = covariances.Slice(index * n * n, n * n);
            var matrix = matrices.Slice(index * Side * Side, Side * Side);
            for (var row = 0; row < n; row++)
            {
                for (var column = 0; column < n; column++)
                {
                    matrix[(row * Side) + column] = covariance[(row * n) + column] + (alpha * v[row] * (alpha * v[column]));
                }

                matrix[(row * Side) + n] = matrix[(n * Side) + row] = alpha * v[row];
            }

            matrix[^1] = 1;
        }
    }

    /// <summary>X ↦ β R^-½ X R^-½, in place.</summary>
    public void Whiten(Span<double> matrices) => Matrix.Congruence(_whitener, matrices, matrices, Side, Side);

    /// <summary>The triangles of the logarithms. It overwrites the matrices.</summary>
    public void Tokenize(Span<double> matrices, Span<double> tokens)
    {
        MapEigenvalues(matrices, _settings.Floor, values => TensorPrimitives.Log(values, values));
        Triangle.Pack(matrices, Side, tokens);
    }

    /// <summary>U diag(λ) Uᵀ ↦ U diag(f(max(|λ|, floor))) Uᵀ. The authors use singular values, hence |λ|.</summary>
    private void MapEigenvalues(Span<double> matrices, double floor, Action<Span<double>> function)
    {
        Span<double> values = new double[matrices.Length / Side];
        Eigen.DecomposeBatch(matrices, Side, values, matrices);
        TensorPrimitives.Abs(values, values);
        TensorPrimitives.Max(values, floor, values);
        function(values);
        Eigen.Compose(values, matrices, Side, matrices);
    }
}

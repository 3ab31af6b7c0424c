using System.Numerics.Tensors;
using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Signals;

/// <summary>
/// Extended Infomax (Lee, Girolami and Sejnowski, 1999) on whitened signals Z: minimises −ln|det W| + Σᵢ mean(uᵢ²/2 +
/// kᵢ ln cosh uᵢ) for U = WZ, where kᵢ is 1 for a super-Gaussian source and −1 for a sub-Gaussian one. In place of
/// stochastic natural-gradient steps it takes L-BFGS steps W ← (I + E)W, preconditioned as in Picard (Ablin, Cardoso
/// and Gramfort, 2018).
/// </summary>
internal sealed class Infomax(double[] white, int n, int times)
{
    private const double Tolerance = 1e-4;
    private const double LeastCurvature = 0.01;
    private const int Remembered = 7;
    private const int Halvings = 10;

    private readonly double[] _sources = new double[white.Length], _scores = new double[white.Length], _work = new double[times];
    private readonly double[] _signs = new double[n], _slopes = new double[n], _powers = new double[n], _logCosh = new double[n];
    private readonly List<(double[] Step, double[] Change)> _history = [];

    public (double[] Weights, bool Converged) Solve(RandomState random, int iterations, CancellationToken cancellation)
    {
        var weights = RandomRotation(random);
        var logDeterminant = Evaluate(weights);
        (double[] Step, double[] Gradient)? last = null;
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (gradient, signsChanged) = Gradient();
            if (Math.Abs(TensorPrimitives.MaxMagnitude<double>(gradient)) < Tolerance)
            {
                return (weights, true);
            }

            Remember(signsChanged ? null : last, gradient);
            var loss = Loss(logDeterminant);
            var step = Direction(gradient);
            var curvatures = _history.Count;
            var moved = Search(weights, step, loss, out logDeterminant);
            if (moved is null && curvatures == 0)
            {
                break;
            }

            last = moved is null ? null : (step, gradient);
            weights = moved ?? weights;
        }

        return (weights, false);
    }

    private double[] RandomRotation(RandomState random)
    {
        double[] symmetric = random.Normal(n * n), rotation = new double[n * n];
        Matrix.Symmetrize(symmetric, n);
        Eigen.Decompose(symmetric, n, new double[n], rotation);
        return rotation;
    }

    /// <summary>Makes these the current weights, and gives ln|det W|.</summary>
    private double Evaluate(double[] weights)
    {
        Matrix.Multiply(weights, white, _sources, n, n, times);
        for (var i = 0; i < n; i++)
        {
            // With t = tanh u, ln cosh u = |u| − ln(1 + |t|), which cannot overflow.
            Span<double> source = _sources.AsSpan(i * times, times), tanh = _scores.AsSpan(i * times, times);
            TensorPrimitives.Tanh(source, tanh);
            TensorPrimitives.Abs(tanh, _work);
            TensorPrimitives.Add(_work, 1, _work);
            TensorPrimitives.Log<double>(_work, _work);
            _logCosh[i] = (TensorPrimitives.SumOfMagnitudes<double>(source) - TensorPrimitives.Sum<double>(_work)) / times;
            _powers[i] = TensorPrimitives.SumOfSquares<double>(source) / times;
        }

        var gram = new double[n * n];
        Matrix.Gram(weights, gram, n, n);
        return Cholesky.TryFactor(gram, n, gram) ? Cholesky.LogDeterminant(gram, n) / 2 : double.NegativeInfinity;
    }

    private double Loss(double logDeterminant) =>
        (TensorPrimitives.Sum<double>(_powers) / 2) + TensorPrimitives.Dot<double>(_signs, _logCosh) - logDeterminant;

    /// <summary>
    /// mean(ψ(U) Uᵀ) − I with ψ(u) = u + k tanh u, after choosing each k as the sign of mean(sech² u) mean(u²) − mean(u
    /// tanh u).
    /// </summary>
    private (double[] Gradient, bool SignsChanged) Gradient()
    {
        var changed = false;
        for (var i = 0; i < n; i++)
        {
            Span<double> source = _sources.AsSpan(i * times, times), tanh = _scores.AsSpan(i * times, times);
            var sech = 1 - (TensorPrimitives.SumOfSquares<double>(tanh) / times);
            var sign = sech * _powers[i] >= TensorPrimitives.Dot<double>(source, tanh) / times ? 1 : -1;
            changed |= sign != _signs[i];
            _signs[i] = sign;
            _slopes[i] = 1 + (sign * sech);
            TensorPrimitives.MultiplyAdd(tanh, (double)sign, source, tanh);
        }

        var gradient = new double[n * n];
        Matrix.MultiplyTranspose(_scores, _sources, gradient, n, times, n, 1.0 / times);
        Matrix.AddToDiagonal(gradient, n, -1);
        return (gradient, changed);
    }

    private void Remember((double[] Step, double[] Gradient)? last, double[] gradient)
    {
        if (last is not var (step, change))
        {
            _history.Clear();
            return;
        }

        TensorPrimitives.Subtract(gradient, change, change);
        if (TensorPrimitives.Dot<double>(step, change) > 0)
        {
            _history.Add((step, change));
            _history.RemoveRange(0, Math.Max(0, _history.Count - Remembered));
        }
    }

    /// <summary>The two loops of L-BFGS, round the inverse of the Hessian that independent sources would have.</summary>
    private double[] Direction(double[] gradient)
    {
        double[] direction = [.. gradient.Select(entry => -entry)], shares = new double[_history.Count];
        for (var k = _history.Count - 1; k >= 0; k--)
        {
            var (step, change) = _history[k];
            shares[k] = TensorPrimitives.Dot<double>(step, direction) / TensorPrimitives.Dot<double>(step, change);
            TensorPrimitives.MultiplyAdd(change, -shares[k], direction, direction);
        }

        Precondition(direction);
        foreach (var (k, (step, change)) in _history.Index())
        {
            TensorPrimitives.MultiplyAdd(
                step,
                shares[k] - (TensorPrimitives.Dot<double>(change, direction) / TensorPrimitives.Dot<double>(step, change)),
                direction,
                direction);
        }

        return direction;
    }

    /// <summary>That Hessian couples only (i, j) with (j, i), as [[mean ψ′ᵢ mean uⱼ², 1], [1, mean ψ′ⱼ mean uᵢ²]].</summary>
    private void Precondition(double[] direction)
    {
        for (var i = 0; i < n; i++)
        {
            direction[i * (n + 1)] /= 1 + (_slopes[i] * _powers[i]);
            for (var j = 0; j < i; j++)
            {
                var a = _slopes[i] * _powers[j];
                var b = _slopes[j] * _powers[i];
                var x = direction[(i * n) + j];
                var y = direction[(j * n) + i];
                var lift = Math.Max(0, LeastCurvature - ((a + b - double.Hypot(a - b, 2)) / 2));
                a = a + lift;
                b = b + lift;
                direction[(i * n) + j] = ((b * x) - y) / ((a * b) - 1);
                direction[(j * n) + i] = ((a * y) - x) / ((a * b) - 1);
            }
        }
    }

    /// <summary>
    /// Halves <paramref name="step"/> until it lowers the loss. Null if it never does; the old weights are then current
    /// again.
    /// </summary>
    private double[]? Search(double[] weights, double[] step, double loss, out double logDeterminant)
    {
        for (var attempt = 0; attempt < Halvings; attempt++)
        {
            double[] moved = [.. weights];
            Matrix.Multiply(step, weights, moved, n, n, n, accumulate: true);
            if (Loss(logDeterminant = Evaluate(moved)) < loss)
            {
                return moved;
            }

            TensorPrimitives.Multiply(step, 0.5, step);
        }

        logDeterminant = Evaluate(weights);
        return null;
    }
}

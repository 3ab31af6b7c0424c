using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Transfer;

/// <summary>
/// L-BFGS over orthogonal matrices. A step is a skew-symmetric Ω that takes Q to about exp(Ω)Q, so the steps and
/// gradients at all points lie in one vector space.
/// </summary>
internal sealed class OrthogonalDescent
{
    private const int Memory = 10;
    private const double FirstStep = 0.1;
    private const double ShortestStep = 1e-12;
    private const double SufficientDecrease = 1e-4;

    private readonly Func<DenseMatrix, (double Loss, DenseMatrix Gradient)> _evaluate;
    private readonly List<(DenseMatrix Step, DenseMatrix Change)> _history = [];
    private DenseMatrix _gradient;

    public OrthogonalDescent(Func<DenseMatrix, (double Loss, DenseMatrix Gradient)> evaluate, DenseMatrix start)
    {
        _evaluate = evaluate;
        Point = start;
        (Loss, _gradient) = evaluate(start);
    }

    public DenseMatrix Point { get; private set; }

    public double Loss { get; private set; }

    /// <summary>Whether it reached a point from which no step lowers the loss by more than rounding.</summary>
    public bool Run(int maxSteps, CancellationToken cancellation)
    {
        for (var count = 0; count < maxSteps; count++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_gradient.Norm() == 0 || !TryStep(Direction()))
            {
                return true;
            }
        }

        return false;
    }

    private static double Dot(DenseMatrix a, DenseMatrix b) => TensorPrimitives.Dot(a.Values, b.Values);

    /// <summary>
    /// (I − Ω/2)⁻¹(I + Ω/2), written as (I − Ω²/4)⁻¹(I + Ω/2)², whose first factor is positive definite.
    /// </summary>
    private static DenseMatrix Cayley(DenseMatrix step)
    {
        var half = step * 0.5;
        var forward = half.PlusDiagonal(1);
        return half.TransposedTimes(half).PlusDiagonal(1).Solve(forward * forward);
    }

    /// <summary>The two-loop recursion, cut to a length at which a step still means something.</summary>
    private DenseMatrix Direction()
    {
        if (_history.Count == 0)
        {
            return _gradient * (-FirstStep / _gradient.Norm());
        }

        var direction = _gradient * -1;
        var shares = new double[_history.Count];
        for (var index = _history.Count - 1; index >= 0; index--)
        {
            var (step, change) = _history[index];
            shares[index] = Dot(step, direction) / Dot(step, change);
            direction -= change * shares[index];
        }

        var latest = _history[^1];
        direction *= Dot(latest.Step, latest.Change) / Dot(latest.Change, latest.Change);
        foreach (var (index, (step, change)) in _history.Index())
        {
            direction += step * (shares[index] - (Dot(change, direction) / Dot(step, change)));
        }

        return direction * Math.Min(1, Math.PI / direction.Norm());
    }

    /// <summary>Halves the step until the loss falls enough.</summary>
    private bool TryStep(DenseMatrix direction)
    {
        for (var step = direction; step.Norm() > ShortestStep; step *= 0.5)
        {
            var point = Cayley(step) * Point;
            var (loss, gradient) = _evaluate(point);
            if (loss < Loss && loss <= Loss + (SufficientDecrease * Dot(_gradient, step)))
            {
                Remember(step, gradient - _gradient);
                Point = point;
                Loss = loss;
                _gradient = gradient;
                return true;
            }
        }

        return false;
    }

    private void Remember(DenseMatrix step, DenseMatrix change)
    {
        // Where the loss curves downwards, the estimate of its curvature starts afresh.
        if (Dot(step, change) <= 0)
        {
            _history.Clear();
            return;
        }

        if (_history.Count == Memory)
        {
            _history.RemoveAt(0);
        }

        _history.Add((step, change));
    }
}

using System.Numerics.Tensors;
using SpdBench.Geometry;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Linear;

/// <summary>
/// Minimises the quadratic model of a <see cref="LogisticProblem"/> plus its l1 penalty, one coefficient at a time.
/// That soon finds which coefficients are not 0, but crawls where features are correlated, so now and then those are
/// solved for at once.
/// </summary>
internal sealed class CoordinateDescent(
    LogisticProblem problem, DenseMatrix coefficients, DenseMatrix gradient, DenseMatrix probabilities)
{
    private const int MaxSweeps = 1000;
    private const int FewestNewcomers = 50;
    private const int SweepsBetweenSolves = 10;
    private const int MaxSolvesInARow = 20;
    private const int MaxSolvedFor = 2000;

    private readonly DenseMatrix _point = coefficients.Copy();
    private readonly DenseMatrix _logits = new(probabilities.Rows, probabilities.Columns);

    /// <summary>
    /// The step that leaves no violation above <paramref name="accuracy"/> among the coefficients that may move.
    /// </summary>
    public DenseMatrix Direction(DenseMatrix violations, double accuracy, CancellationToken cancellation)
    {
        Block[] blocks = [.. Enumerable.Range(0, problem.Outputs).Select(output => Prepare(output, violations))];
        for (var sweep = 1; sweep <= MaxSweeps && blocks.Max(Sweep) > accuracy; sweep++)
        {
            foreach (var block in sweep % SweepsBetweenSolves == 0 ? blocks : [])
            {
                for (var solves = 0; solves < MaxSolvesInARow
                    && block.Features.Length <= MaxSolvedFor
                    && SolveUntilZero(block); solves++)
                {
                    cancellation.ThrowIfCancellationRequested();
                }
            }
        }

        return _point - coefficients;
    }

    // Most coefficients stay at 0, so only those in use and the worst of the rest are visited.
    private Block Prepare(int output, DenseMatrix violations)
    {
        var used = Enumerable.Range(0, coefficients.Columns).Where(feature => coefficients[output, feature] != 0).ToList();
        var newcomers = Enumerable.Range(0, coefficients.Columns)
            .Where(feature => coefficients[output, feature] == 0 && violations[output, feature] > 0)
            .OrderByDescending(feature => violations[output, feature])
            .Take(Math.Max(FewestNewcomers, used.Count));
        int[] features = [.. used.Concat(newcomers).Order()];
        double[] curvatures = [.. problem.Weights.Select(
            (weight, sample) => weight * probabilities[output, sample] * (1 - probabilities[output, sample]))];
        var weighted = problem.Features.SelectRows(features).ScaleColumns(curvatures);
        double[] diagonal = [.. features.Select(
            (feature, row) => TensorPrimitives.Dot(weighted.Row(row), problem.Features.Row(feature)) + problem.L2Of(feature))];
        return new(
            output, features, weighted, diagonal, new(() => weighted.TimesTransposed(problem.Features.SelectRows(features))));
    }

    /// <summary>Visits one output's coefficients, and gives the worst violation met.</summary>
    private double Sweep(Block block)
    {
        var worst = 0.0;
        var curved = problem.CurveLogits(_logits, probabilities).Row(block.Output);
        foreach (var (row, feature) in block.Features.Index())
        {
            var current = _point[block.Output, feature];
            var slope = Slope(block, feature, curved);
            var curvature = block.Diagonal[row];
            if (problem.Violation(feature, current, slope) is > 0 and var violation && curvature > 0)
            {
                var free = current - (slope / curvature);
                var next = Math.CopySign(Math.Max(0, Math.Abs(free) - (problem.L1Of(feature) / curvature)), free);
                Move(block, feature, next);
                TensorPrimitives.MultiplyAdd(block.Weighted.Row(row), next - current, curved, curved);
                worst = Math.Max(worst, violation);
            }
        }

        return worst;
    }

    /// <summary>Heads for the minimum with every sign kept, and says whether a coefficient reached 0 on the way.</summary>
    private bool SolveUntilZero(Block block)
    {
        int[] rows = [.. Enumerable.Range(0, block.Features.Length).Where(row => _point[block.Output, block.Features[row]] != 0)];
        var hessian = block.Hessian.Value.Submatrix(rows);
        var step = new double[rows.Length];
        var curved = problem.CurveLogits(_logits, probabilities).Row(block.Output);
        foreach (var (index, row) in rows.Index())
        {
            // With more coefficients than samples the Hessian is singular; a hair's ridge sends the step along its null
            // space to a zero.
            var feature = block.Features[row];
            hessian[index, index] = block.Diagonal[row] * (1 + 1e-10);
            step[index] = -Slope(block, feature, curved) - Math.CopySign(problem.L1Of(feature), _point[block.Output, feature]);
        }

        if (rows.Length == 0 || !Cholesky.TryFactor(hessian.Values, rows.Length, hessian.Values))
        {
            return false;
        }

        Cholesky.Solve(hessian.Values, step, rows.Length, 1);
        double[] reaches = [.. rows.Select((row, index) =>
            -_point[block.Output, block.Features[row]] / step[index] is > 0 and var reach ? reach : double.PositiveInfinity)];
        var length = Math.Min(1, reaches.Min());
        foreach (var (index, row) in rows.Index())
        {
            Move(
                block,
                block.Features[row],
                reaches[index] == length ? 0 : _point[block.Output, block.Features[row]] + (length * step[index]));
        }

        return length < 1;
    }

    /// <param name="curved">The loss's curvature times the change of logits so far.</param>
    private double Slope(Block block, int feature, ReadOnlySpan<double> curved) => gradient[block.Output, feature]
        + TensorPrimitives.Dot(problem.Features.Row(feature), curved)
        + (problem.L2Of(feature) * (_point[block.Output, feature] - coefficients[block.Output, feature]));

    private void Move(Block block, int feature, double value)
    {
        TensorPrimitives.MultiplyAdd(
            problem.Features.Row(feature),
            value - _point[block.Output, feature],
            _logits.Row(block.Output),
            _logits.Row(block.Output));
        _point[block.Output, feature] = value;
    }

    /// <param name="Weighted">Each feature times the loss's curvature at each sample.</param>
    /// <param name="Diagonal">The diagonal of the Hessian at these features, the l2 penalty included.</param>
    /// <param name="Hessian">That of the loss alone.</param>
    private sealed record Block(int Output, int[] Features, DenseMatrix Weighted, double[] Diagonal, Lazy<DenseMatrix> Hessian);
}

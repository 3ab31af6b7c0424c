using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Linear;

/// <summary>Minimises the quadratic model of a <see cref="LogisticProblem"/> plus its l1 penalty, one coefficient at a time.</summary>
internal sealed class CoordinateDescent(LogisticProblem problem, DenseMatrix coefficients, DenseMatrix gradient, DenseMatrix probabilities)
{
    private const int MostSweeps = 1000;
    private const int FewestNewcomers = 50;

    private readonly DenseMatrix _direction = new(coefficients.Rows, coefficients.Columns);
    private readonly DenseMatrix _logits = new(probabilities.Rows, probabilities.Columns);

    /// <summary>The step that leaves no violation above <paramref name="accuracy"/> among the coefficients that may move.</summary>
    public DenseMatrix Direction(DenseMatrix violations, double accuracy)
    {
        Block[] blocks = [.. Enumerable.Range(0, problem.Outputs).Select(output => Prepare(output, violations))];
        for (var sweep = 0; sweep < MostSweeps && blocks.Max(Sweep) > accuracy; sweep++)
        {
        }

        return _direction;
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
        double[] curvatures = [.. problem.Weights.Select((weight, sample) => weight * probabilities[output, sample] * (1 - probabilities[output, sample]))];
        var weighted = problem.Features.SelectRows(features).ScaleColumns(curvatures);
        return new(output, features, weighted, [.. features.Select((feature, row) => TensorPrimitives.Dot(weighted.Row(row), problem.Features.Row(feature)) + problem.L2Of(feature))]);
    }

    /// <summary>Visits one output's coefficients, and gives the worst violation met.</summary>
    private double Sweep(Block block)
    {
        var (output, worst) = (block.Output, 0.0);
        var curved = problem.CurveLogits(_logits, probabilities).Row(output);
        var logits = _logits.Row(output);
        foreach (var (row, feature) in block.Features.Index())
        {
            var values = problem.Features.Row(feature);
            var (current, curvature) = (coefficients[output, feature] + _direction[output, feature], block.Diagonal[row]);
            var slope = gradient[output, feature] + TensorPrimitives.Dot(values, curved) + (problem.L2Of(feature) * _direction[output, feature]);
            var violation = problem.Violation(feature, current, slope);
            if (violation == 0 || curvature <= 0)
            {
                continue;
            }

            var free = current - (slope / curvature);
            var next = Math.CopySign(Math.Max(0, Math.Abs(free) - (problem.L1Of(feature) / curvature)), free);
            _direction[output, feature] = next - coefficients[output, feature];
            TensorPrimitives.MultiplyAdd(block.Weighted.Row(row), next - current, curved, curved);
            TensorPrimitives.MultiplyAdd(values, next - current, logits, logits);
            worst = Math.Max(worst, violation);
        }

        return worst;
    }

    /// <param name="Weighted">Each feature times the loss's curvature at each sample.</param>
    /// <param name="Diagonal">The Hessian's diagonal at these features.</param>
    private sealed record Block(int Output, int[] Features, DenseMatrix Weighted, double[] Diagonal);
}

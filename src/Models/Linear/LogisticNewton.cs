using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Linear;

/// <summary>Newton's method with a backtracking line search; with an l1 penalty, the proximal form.</summary>
internal static class LogisticNewton
{
    private const int MaxHalvings = 40;
    private const int MaxConjugateSteps = 2000;

    public static DenseMatrix Minimise(LogisticProblem problem, double tolerance, int maxSteps, FitContext context)
    {
        var coefficients = new DenseMatrix(problem.Outputs, problem.Features.Rows);
        var logits = coefficients * problem.Features;
        var probabilities = coefficients * problem.Features;
        var objective = problem.Loss(probabilities);
        for (var (step, first) = (0, 0.0); ; step++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var gradient = problem.Gradient(coefficients, probabilities);
            var violations = DenseMatrix.Create(
                gradient.Rows,
                gradient.Columns,
                (output, feature) => problem.Violation(feature, coefficients[output, feature], gradient[output, feature]));
            var worst = TensorPrimitives.Max(violations.Values);
            if (worst <= tolerance)
            {
                return coefficients;
            }

            if (step == maxSteps)
            {
                context.Warn($"logistic_regression did not converge in {maxSteps} steps. Raise max_iter, lower C, or put standard_scaler before it.");
                return coefficients;
            }

            // Far from the optimum a rough direction will do; near it, a sharper one keeps convergence superlinear.
            first = Math.Max(first, worst);
            var accuracy = Math.Max(Math.Min(0.1, Math.Sqrt(worst / first)), tolerance / worst / 10);
            var direction = problem.L1 > 0
                ? new CoordinateDescent(
                    problem, coefficients, gradient, probabilities).Direction(violations, accuracy * worst, context.Cancellation)
                : ConjugateGradients(problem, gradient, probabilities, accuracy);

            var change = direction * problem.Features;
            for (var halvings = 0; ; halvings++)
            {
                if (halvings == MaxHalvings)
                {
                    // Nothing lowers the objective any more: it is minimal up to rounding.
                    return coefficients;
                }

                var length = Math.ScaleB(1.0, -halvings);
                var trial = coefficients + (direction * length);
                var trialLogits = logits + (change * length);
                probabilities = trialLogits.Copy();
                var reached = problem.Loss(probabilities) + problem.Penalty(trial);
                if (reached < objective)
                {
                    coefficients = trial;
                    logits = trialLogits;
                    objective = reached;
                    break;
                }
            }
        }
    }

    private static DenseMatrix ConjugateGradients(
        LogisticProblem problem, DenseMatrix gradient, DenseMatrix probabilities, double accuracy)
    {
        var solution = new DenseMatrix(gradient.Rows, gradient.Columns);
        var residual = (gradient * -1).Values;
        var direction = gradient * -1;
        var squared = TensorPrimitives.SumOfSquares(residual);
        var enough = squared * accuracy * accuracy;
        for (var step = 0; step < MaxConjugateSteps && squared > enough; step++)
        {
            var curved = problem.Curve(direction, probabilities).Values;
            var curvature = TensorPrimitives.Dot(direction.Values, curved);
            if (curvature <= 0)
            {
                return step == 0 ? direction : solution;
            }

            TensorPrimitives.MultiplyAdd(direction.Values, squared / curvature, solution.Values, solution.Values);
            TensorPrimitives.MultiplyAdd(curved, -squared / curvature, residual, residual);
            var next = TensorPrimitives.SumOfSquares(residual);
            TensorPrimitives.MultiplyAdd(direction.Values, next / squared, residual, direction.Values);
            squared = next;
        }

        return solution;
    }
}

using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Linear;

/// <summary>
/// The penalised log-loss of coefficients W of [outputs, features]. With one output, the other class's logit is 0.
/// </summary>
/// <param name="Features">[features, samples].</param>
/// <param name="Truth">Each sample's output; −1 for the class whose logit is 0.</param>
internal sealed record LogisticProblem(DenseMatrix Features, int[] Truth, int Outputs, double[] Weights)
{
    public double L1 { get; init; }

    public double L2 { get; init; }

    /// <summary>How many leading features are penalised.</summary>
    public int Penalised { get; init; }

    public double L1Of(int feature) => feature < Penalised ? L1 : 0;

    public double L2Of(int feature) => feature < Penalised ? L2 : 0;

    /// <summary>The summed loss of [outputs, samples] logits, which are overwritten by probabilities.</summary>
    public double Loss(DenseMatrix logits)
    {
        var loss = 0.0;
        for (var sample = 0; sample < Truth.Length; sample++)
        {
            var largest = Outputs == 1 ? 0 : double.NegativeInfinity;
            for (var output = 0; output < Outputs; output++)
            {
                largest = Math.Max(largest, logits[output, sample]);
            }

            var right = Truth[sample] < 0 ? 0 : logits[Truth[sample], sample];
            var sum = Outputs == 1 ? Math.Exp(-largest) : 0;
            for (var output = 0; output < Outputs; output++)
            {
                sum += logits[output, sample] = Math.Exp(logits[output, sample] - largest);
            }

            for (var output = 0; output < Outputs; output++)
            {
                logits[output, sample] /= sum;
            }

            loss += Weights[sample] * (largest - right + Math.Log(sum));
        }

        return loss;
    }

    public double Penalty(DenseMatrix coefficients) => Enumerable.Range(0, Outputs).Sum(output =>
        (L1 * TensorPrimitives.SumOfMagnitudes(coefficients.Row(output)[..Penalised]))
            + (L2 / 2 * TensorPrimitives.SumOfSquares(coefficients.Row(output)[..Penalised])));

    /// <summary>The gradient of all but the l1 penalty.</summary>
    public DenseMatrix Gradient(DenseMatrix coefficients, DenseMatrix probabilities) =>
        Back(
            DenseMatrix.Create(
                Outputs,
                Truth.Length,
                (output, sample) => Weights[sample] * (probabilities[output, sample] - (Truth[sample] == output ? 1 : 0))),
            coefficients);

    /// <summary>The Hessian of all but the l1 penalty, applied to a direction.</summary>
    public DenseMatrix Curve(
        DenseMatrix direction, DenseMatrix probabilities) => Back(CurveLogits(direction * Features, probabilities), direction);

    /// <summary>w (diag p − ppᵀ) z for each sample's change of logits z.</summary>
    public DenseMatrix CurveLogits(DenseMatrix change, DenseMatrix probabilities)
    {
        var result = new DenseMatrix(Outputs, Truth.Length);
        var mean = new double[Truth.Length];
        for (var output = 0; output < Outputs; output++)
        {
            TensorPrimitives.MultiplyAdd(probabilities.Row(output), change.Row(output), mean, mean);
        }

        for (var output = 0; output < Outputs; output++)
        {
            var row = result.Row(output);
            TensorPrimitives.Subtract(change.Row(output), mean, row);
            TensorPrimitives.Multiply(row, probabilities.Row(output), row);
            TensorPrimitives.Multiply(row, Weights, row);
        }

        return result;
    }

    /// <summary>How far one coefficient is from optimal: the least magnitude in its subdifferential.</summary>
    public double Violation(int feature, double coefficient, double gradient) =>
        coefficient == 0
            ? Math.Max(0, Math.Abs(gradient) - L1Of(feature))
            : Math.Abs(gradient + Math.CopySign(L1Of(feature), coefficient));

    private DenseMatrix Back(DenseMatrix residuals, DenseMatrix coefficients)
    {
        var result = residuals.TimesTransposed(Features);
        for (var output = 0; output < Outputs; output++)
        {
            var row = result.Row(output)[..Penalised];
            TensorPrimitives.MultiplyAdd(coefficients.Row(output)[..Penalised], L2, row, row);
        }

        return result;
    }
}

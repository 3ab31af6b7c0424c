using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Linear;

/// <summary>Scores class k by −½ (x − μₖ)ᵀΣₖ⁻¹(x − μₖ) − ½ ln det Σₖ + ln πₖ.</summary>
[Step("qda", "Quadratic discriminant analysis: Gaussian classes, each with its own covariance.", DataKind.Vectors)]
public sealed class Qda : Discriminant
{
    private Gaussian[]? _classes;

    [Parameter("Each class's covariance Σ becomes (1 − reg_param) Σ + reg_param I.", Min = 0, Max = 1)]
    public double RegParam { get; init; }

    [Parameter(
        "A class whose centred samples have a singular value under this (or under this share of the largest, if that is below 1) gets a warning of collinearity.",
        Min = 0)]
    public double Tol { get; init; } = 1e-4;

    /// <summary>The regularised covariance of each class, formed when asked for.</summary>
    public IReadOnlyList<DenseMatrix> Covariances => [.. this.Fitted(_classes).Select(gaussian =>
        gaussian.Axes.TransposedTimes(gaussian.Axes.ScaleRows(
            Array.ConvertAll(gaussian.Variances, variance => variance - RegParam))).PlusDiagonal(RegParam))];

    protected override Predictions Classify(SampleSet samples)
    {
        var rows = samples.ToRows();
        return FromScores(DenseMatrix.FromRows(
            this.Fitted(_classes).Select((gaussian, label) => Score(gaussian, rows.MinusRow(Means.Row(label))))).Transposed());
    }

    private protected override void KeepLearned(StepState state)
    {
        base.KeepLearned(state);
        _classes = state.Keep("gaussians", _classes);
    }

    private protected override void Learn(
        DenseMatrix[] classes, double[] priors, FitContext context) => _classes = [.. classes.Select((rows, label) =>
    {
        var (squares, axes) = LeastSquares.Axes(rows.MinusRow(Means.Row(label)));
        if (rows.Rows == 1 || (squares.Length == 0 && RegParam == 0))
        {
            throw new InputException(
                $"qda needs two different training samples of each class for its covariance, and '{Classes[label]}' has one. Give it more samples, or use lda.");
        }

        var rank = squares.Count(square => square > Tol * Tol * Math.Min(1, squares[0]));
        if (rank < rows.Columns)
        {
            context.Warn($"qda: the features are collinear; class '{Classes[label]}' spans {rank} of {rows.Columns} dimensions.{(RegParam == 0 ? " Set reg_param, or use fewer features." : "")}");
        }

        return new Gaussian(
            axes, Array.ConvertAll(squares, square => ((1 - RegParam) * square / (rows.Rows - 1)) + RegParam), priors[label]);
    })];

    // Across the axes the variance is reg_param; when that is 0, those directions are ignored.
    private double[] Score(Gaussian gaussian, DenseMatrix centred)
    {
        var along = centred.TimesTransposed(gaussian.Axes);
        var others = RegParam > 0 ? centred.Columns - along.Columns : 0;
        var across = others > 0 ? centred - (along * gaussian.Axes) : null;
        var logDeterminant = gaussian.Variances.Sum(Math.Log) + (others > 0 ? others * Math.Log(RegParam) : 0);
        var whitened = along.ScaleColumns(Array.ConvertAll(gaussian.Variances, variance => 1 / Math.Sqrt(variance)));
        return [.. Enumerable.Range(0, centred.Rows).Select(row => Math.Log(gaussian.Prior)
            - ((logDeterminant + TensorPrimitives.SumOfSquares(whitened.Row(row))
                + (across is null ? 0 : TensorPrimitives.SumOfSquares(across.Row(row)) / RegParam)) / 2))];
    }

    private sealed record Gaussian(DenseMatrix Axes, double[] Variances, double Prior);
}

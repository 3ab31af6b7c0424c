using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;

namespace SpdBench.Models.Signals;

public enum CovarianceEstimator
{
    /// <summary>The sample covariance, with divisor n.</summary>
    Scm,

    /// <summary>The sample covariance, with divisor n − 1.</summary>
    Cov,

    /// <summary>Pearson's correlations.</summary>
    Corr,

    /// <summary>Oracle approximating shrinkage, as scikit-learn computes it.</summary>
    Oas,

    /// <summary>Ledoit and Wolf's shrinkage.</summary>
    Lwf,
}

internal static class CovarianceEstimation
{
    public const string Summary = "scm (divisor n), cov (n − 1), corr, or a shrinkage that stays positive definite with few time samples: oas, or lwf (Ledoit–Wolf).";

    /// <summary>The covariance of the rows of a [channels, times] signal, which is centred in place.</summary>
    public static DenseMatrix Estimate(this CovarianceEstimator estimator, DenseMatrix signal)
    {
        var n = signal.Rows;
        var times = signal.Columns;
        if (times < 2)
        {
            throw new InputException("a covariance needs at least two time samples. Use a longer window, or downsample less.");
        }

        for (var channel = 0; channel < n; channel++)
        {
            Centre(signal.Row(channel));
        }

        var covariance = signal.TimesTransposed(signal) * (1.0 / (estimator == CovarianceEstimator.Cov ? times - 1 : times));
        return estimator switch
        {
            CovarianceEstimator.Corr => Correlations(covariance),
            CovarianceEstimator.Oas => Shrink(covariance, OasAmount(covariance, times)),
            CovarianceEstimator.Lwf => Shrink(covariance, LedoitWolf.Amount(signal.Transposed(), covariance.Norm())),
            _ => covariance,
        };
    }

    /// <summary>(1 − amount) C + amount · tr(C)/n · I.</summary>
    public static DenseMatrix Shrink(DenseMatrix covariance, double amount) =>
        (covariance * (1 - amount)).PlusDiagonal(amount * covariance.Trace() / covariance.Rows);

    /// <summary>Subtracts the mean. The first value goes first, so that a constant leaves exact zeros.</summary>
    public static void Centre(Span<double> values)
    {
        TensorPrimitives.Subtract(values, values[0], values);
        TensorPrimitives.Subtract(values, TensorPrimitives.Sum(values) / values.Length, values);
    }

    private static double OasAmount(DenseMatrix covariance, int times)
    {
        var n = covariance.Rows;
        var meanSquare = Math.Pow(covariance.Norm() / n, 2);
        var squaredMean = Math.Pow(covariance.Trace() / n, 2);
        var spread = (times + 1) * (meanSquare - (squaredMean / n));
        return spread > 0 ? Math.Min(1, (meanSquare + squaredMean) / spread) : 1;
    }

    private static DenseMatrix Correlations(DenseMatrix covariance)
    {
        var deviations = Array.ConvertAll(covariance.Diagonal(), Math.Sqrt);
        return Array.IndexOf(deviations, 0) is >= 0 and var flat
            ? throw new InputException(
                $"channel number {flat + 1} is flat in a sample, so it has no correlations. List it under the data set's 'bads', or use estimator: oas.")
            : DenseMatrix.Create(covariance.Rows, covariance.Rows, (i, j) => covariance[i, j] / (deviations[i] * deviations[j]));
    }
}

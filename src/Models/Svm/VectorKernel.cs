using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Svm;

public enum SvmKernel
{
    Linear,
    Rbf,
    Poly,
    Sigmoid,
}

/// <summary>libsvm's kernels, on samples laid out as rows.</summary>
/// <param name="Jitter">Added to the diagonal of the training kernel.</param>
internal sealed record VectorKernel(SvmKernel Kind, double Gamma, int Degree, double Coef0, double Jitter)
{
    public static double[] Squares(DenseMatrix rows) =>
        [.. Enumerable.Range(0, rows.Rows).Select(row => TensorPrimitives.SumOfSquares(rows.Row(row)))];

    /// <summary>[rows of a, rows of b].</summary>
    public DenseMatrix Between(DenseMatrix a, DenseMatrix b)
    {
        var products = a.TimesTransposed(b);
        var aSquares = Squares(a);
        var bSquares = Squares(b);
        for (var row = 0; row < a.Rows; row++)
        {
            Finish(products.Row(row), aSquares[row], bSquares);
        }

        return products;
    }

    /// <summary>Turns one sample's inner products with others into kernel values, given their squared lengths.</summary>
    public void Finish(Span<double> products, double square, ReadOnlySpan<double> squares)
    {
        for (var index = 0; Kind != SvmKernel.Linear && index < products.Length; index++)
        {
            products[index] = Kind switch
            {
                SvmKernel.Rbf => Math.Exp(-Gamma * Math.Max(0, square + squares[index] - (2 * products[index]))),
                SvmKernel.Poly => Math.Pow((Gamma * products[index]) + Coef0, Degree),
                _ => Math.Tanh((Gamma * products[index]) + Coef0),
            };
        }
    }
}

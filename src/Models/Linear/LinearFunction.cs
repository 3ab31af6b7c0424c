using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Linear;

/// <summary>x ↦ Wx + b. A classifier has one output for each class, or only the second's when there are two.</summary>
/// <param name="Coefficients">W: [outputs, features].</param>
public sealed record LinearFunction(DenseMatrix Coefficients, double[] Intercepts)
{
    /// <summary>[samples, features] → [samples, outputs].</summary>
    public DenseMatrix Apply(DenseMatrix samples) =>
        samples.TimesTransposed(Coefficients).MinusRow(Array.ConvertAll(Intercepts, intercept => -intercept));

    /// <summary>[samples, classes]; of two classes, the first scores 0.</summary>
    internal DenseMatrix Scores(DenseMatrix samples)
    {
        var outputs = Apply(samples);
        return outputs.Columns > 1 ? outputs : DenseMatrix.Create(outputs.Rows, 2, (row, column) => column * outputs[row, 0]);
    }
}

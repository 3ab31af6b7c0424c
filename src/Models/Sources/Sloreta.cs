using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;

namespace SpdBench.Models.Sources;

/// <summary>
/// The standardised minimum-norm inverse. W whitens the average-referenced noise, of rank r; H = cWG with ‖H‖² = r;
/// K = Hᵀ(HHᵀ + λ²I)⁻¹. A source's value is the length of its three rows of KWx over the root of its three diagonal
/// entries of KH/λ².
/// </summary>
public sealed class Sloreta
{
    private const double Rounding = 1e-10;

    private readonly DenseMatrix _kernel;

    /// <param name="gain">G: [channels, 3 × sources].</param>
    /// <param name="noise">The covariance of the noise: [channels, channels].</param>
    /// <param name="snr">1/λ.</param>
    public Sloreta(DenseMatrix gain, DenseMatrix noise, double snr = 3)
    {
        var (values, vectors) = noise.Congruence(
            DenseMatrix.Create(noise.Rows, noise.Rows, (i, j) => (i == j ? 1 : 0) - (1.0 / noise.Rows))).Eigen();
        int[] kept = [.. Enumerable.Range(1, noise.Rows - 1).Where(index => values[index] > Rounding * noise.Trace())];
        var whitener = vectors.SelectRows(kept).ScaleRows(Array.ConvertAll(kept, index => 1 / Math.Sqrt(values[index])));
        var h = whitener * gain;
        if (h.Norm() == 0)
        {
            throw new InputException(
                "sources has nothing to work on: after an average reference, the noise or the lead field is zero. It needs two or more channels that differ.");
        }

        h *= Math.Sqrt(kept.Length) / h.Norm();
        var k = h.TimesTransposed(h).PlusDiagonal(1 / (snr * snr)).Solve(h).Transposed();
        var columns = h.Transposed();
        double[] resolutions = [.. Enumerable.Range(0, k.Rows)
            .Select(row => snr * snr * TensorPrimitives.Dot(k.Row(row), columns.Row(row)))];
        _kernel = (k * whitener).ScaleRows([.. resolutions.Chunk(3)
            .SelectMany(three => Enumerable.Repeat(three.Sum() > 0 ? 1 / Math.Sqrt(three.Sum()) : 0, 3))]);
    }

    /// <summary>[channels, times] → [sources, times].</summary>
    public DenseMatrix Apply(DenseMatrix signal)
    {
        const int BlockSize = 32;
        var lengths = new DenseMatrix(_kernel.Rows / 3, signal.Columns);
        var components = new double[3 * BlockSize * signal.Columns];
        for (var first = 0; first < lengths.Rows; first += BlockSize)
        {
            var rows = 3 * Math.Min(BlockSize, lengths.Rows - first);
            var kernel = _kernel.Values.AsSpan(3 * first * _kernel.Columns, rows * _kernel.Columns);
            Geometry.Matrix.Multiply(
                kernel, signal.Values, components.AsSpan(0, rows * signal.Columns), rows, _kernel.Columns, signal.Columns);
            for (var row = 0; row < rows; row++)
            {
                var component = components.AsSpan(row * signal.Columns, signal.Columns);
                TensorPrimitives.MultiplyAdd(
                    component, component, lengths.Row(first + (row / 3)), lengths.Row(first + (row / 3)));
            }
        }

        TensorPrimitives.Sqrt(lengths.Values, lengths.Values);
        return lengths;
    }
}

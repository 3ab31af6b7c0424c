using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Sources;

/// <summary>
/// The standardised minimum-norm inverse. W whitens the average-referenced noise, of rank r; H = cWG with ‖H‖² = r;
/// K = Hᵀ(HHᵀ + λ²I)⁻¹. A source's value is the length of its three rows of KWx over the root of its three diagonal
/// entries of KH/λ². A <see cref="SourcePrior"/> scales the columns of G, and then the rows of KW, by its deviations.
/// </summary>
public sealed class Sloreta
{
    private const double Rounding = 1e-10;

    private readonly DenseMatrix _kernel;
    private readonly int _axes;

    /// <param name="gain">G: [channels, 3 × sources].</param>
    /// <param name="noise">The covariance of the noise: [channels, channels].</param>
    /// <param name="snr">1/λ.</param>
    public Sloreta(DenseMatrix gain, DenseMatrix noise, double snr = 3)
        : this(new SourcePrior(gain), noise, snr)
    {
    }

    internal Sloreta(SourcePrior prior, DenseMatrix noise, double snr)
    {
        _axes = prior.Axes;
        var (values, vectors) = noise.Congruence(
            DenseMatrix.Create(noise.Rows, noise.Rows, (i, j) => (i == j ? 1 : 0) - (1.0 / noise.Rows))).Eigen();
        int[] kept = [.. Enumerable.Range(1, noise.Rows - 1).Where(index => values[index] > Rounding * noise.Trace())];
        var whitener = vectors.SelectRows(kept).ScaleRows(Array.ConvertAll(kept, index => 1 / Math.Sqrt(values[index])));
        var h = whitener * (prior.Deviations is null ? prior.Gain : prior.Gain.ScaleColumns(prior.Deviations));
        if (h.Norm() == 0)
        {
            throw new InputException(
                "sources has nothing to work on: after an average reference, the noise or the lead field is zero. It needs two or more channels that differ.");
        }

        h *= Math.Sqrt(kept.Length) / h.Norm();
        var k = h.TimesTransposed(h).PlusDiagonal(1 / (snr * snr)).Solve(h).Transposed();
        var columns = h.Transposed();
        double Deviation(int row) => prior.Deviations?[row] ?? 1;
        double Resolution(int row) =>
            snr * snr * TensorPrimitives.Dot(k.Row(row), columns.Row(row)) * Deviation(row) * Deviation(row);
        var scales = Enumerable.Range(0, k.Rows).Select(Resolution).Chunk(_axes)
            .SelectMany(own => Enumerable.Repeat(own.Sum() > 0 ? 1 / Math.Sqrt(own.Sum()) : 0, _axes));
        _kernel = (k * whitener).ScaleRows([.. scales.Select((scale, row) => scale * Deviation(row))]);
    }

    private Sloreta(Saved saved)
    {
        _kernel = saved.Kernel;
        _axes = saved.Axes;
    }

    /// <summary>[channels, times] → [sources, times]. A source of fixed orientation keeps its sign.</summary>
    public DenseMatrix Apply(DenseMatrix signal)
    {
        if (_axes == 1)
        {
            return _kernel * signal;
        }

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

    internal static Sloreta Keep(StepState state, Sloreta? fitted)
    {
        var saved = state.Keep("inverse", fitted is null ? null : new Saved(fitted._kernel, fitted._axes));
        return fitted ?? new(saved);
    }

    private sealed record Saved(DenseMatrix Kernel, int Axes);
}

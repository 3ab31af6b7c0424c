using System.Numerics.Tensors;
using SpdBench.Geometry;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Arrays;

/// <summary>
/// With a signal's windows as the T columns of F, each row less its mean: X = (Re F Re Fᵀ + Im F Im Fᵀ)/(T − 1), then
/// ReEig.
/// </summary>
public sealed class RadarWindows
{
    [Parameter("The values in a window, and so the size of the matrix.", Min = 1, Max = 1000)]
    public int Window { get; init; } = 20;

    [Parameter("The step from one window to the next.", Min = 1)]
    public int Hop { get; init; } = 10;

    [Parameter("Smaller eigenvalues are raised to this.", Min = 0)]
    public double Reeig { get; init; } = 1e-4;

    internal double[] Covariance(NumericArray signal)
    {
        if (signal.Squeeze(1).Shape is not [var length] || length - Window < Hop)
        {
            throw new InputException(
                $"'radar' needs one signal a file, of at least {(long)Window + Hop} values, and this array is {signal.Size}.");
        }

        var count = ((length - Window) / Hop) + 1;
        double[] sum = new double[Window * Window], part = new double[sum.Length], windows = new double[DataLimits.ArraySize(Window, count)];
        foreach (var values in new[] { signal.Real, signal.Imaginary }.OfType<double[]>())
        {
            for (var i = 0; i < windows.Length; i++)
            {
                windows[i] = values[(i / count) + (i % count * Hop)];
            }

            Matrix.Covariance(windows, part, Window, count);
            TensorPrimitives.Add(sum, part, sum);
        }

        return Spectral.Apply(SpectralFunction.Clamp(Reeig), sum, Window);
    }
}

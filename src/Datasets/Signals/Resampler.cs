using System.Numerics.Tensors;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Signals;

/// <summary>
/// Changes the sampling rate by interpolating with a Kaiser-windowed sinc, without delay. It is flat up to 0.84 of the
/// lower of the two Nyquist frequencies, and 80 dB down from that frequency on.
/// </summary>
public sealed class Resampler
{
    private const double MaxRatio = 2000;
    private const int Crossings = 32;
    private const int MaxPhases = 4096;
    private const double Beta = 8;
    private const double Cutoff = 0.92;

    private readonly double _step;
    private readonly double _stretch;
    private readonly int _reach;

    /// <summary>The weights for each position between two input samples, made when first needed.</summary>
    private readonly double[]?[] _kernels;

    public Resampler(double fromRate, double toRate)
    {
        _step = fromRate / toRate;
        if (_step is not (>= 1 / MaxRatio and <= MaxRatio))
        {
            throw new InputException(
                $"{fromRate:G6} Hz cannot be resampled to {toRate:G6} Hz; the rates may differ by a factor of {MaxRatio} at most.");
        }

        _stretch = Math.Max(_step, 1);
        _reach = (int)Math.Ceiling(Crossings * _stretch) + 1;
        _kernels = new double[Enumerable.Range(1, MaxPhases).FirstOrDefault(
            phases => Math.Abs(Math.IEEERemainder(phases * _step, 1)) < 1e-9, MaxPhases)][];
    }

    public int Length(int samples) => DataLimits.ArraySize((long)Math.Max(1, Math.Round(samples / _step)));

    public double[] Apply(ReadOnlySpan<double> signal)
    {
        var padded = Edges.Reflect(signal, _reach + 1);
        var result = new double[Length(signal.Length)];
        for (var i = 0; i < result.Length; i++)
        {
            var (whole, phase) = Math.DivRem((long)Math.Round(i * _step * _kernels.Length), _kernels.Length);
            var kernel = _kernels[phase] ??= Kernel((double)phase / _kernels.Length);
            result[i] = TensorPrimitives.Dot(kernel, padded.AsSpan((int)whole + 1, kernel.Length));
        }

        return result;
    }

    private static double BesselI0(double x)
    {
        var sum = 1.0;
        var term = 1.0;
        for (var k = 1; term > 1e-17 * sum; k++)
        {
            sum += term *= x * x / (4.0 * k * k);
        }

        return sum;
    }

    /// <summary>Scaled to sum to 1, so that an amplifier's large offset leaves no ripple.</summary>
    private double[] Kernel(double fraction)
    {
        var kernel = new double[(2 * _reach) + 1];
        for (var i = 0; i < kernel.Length; i++)
        {
            var x = (i - _reach - fraction) / _stretch;
            var sinc = x == 0 ? 1 : double.SinPi(Cutoff * x) / (Math.PI * Cutoff * x);
            kernel[i] = Math.Abs(x) < Crossings ? sinc * BesselI0(Beta * Math.Sqrt(1 - (x * x / (Crossings * Crossings)))) : 0;
        }

        TensorPrimitives.Divide(kernel, TensorPrimitives.Sum<double>(kernel), kernel);
        return kernel;
    }
}

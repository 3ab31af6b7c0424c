using System.Numerics;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Signals;

/// <summary>
/// Butterworth filters from an order-4 prototype, by the bilinear transform with the edges as −3 dB points: SciPy's
/// <c>butter(4, …)</c>.
/// </summary>
public static class Butterworth
{
    /// <summary>One of each conjugate pair.</summary>
    private static readonly Complex[] Prototype =
    [
        Complex.FromPolarCoordinates(1, 7 * Math.PI / 8),
        Complex.FromPolarCoordinates(1, 5 * Math.PI / 8),
    ];

    /// <exception cref="InputException">An edge is not between 0 and half the sampling rate.</exception>
    public static IirFilter BandPass(double low, double high, double samplingRate)
    {
        var lower = Warp(low, samplingRate);
        var upper = Warp(high, samplingRate);
        return Cascade(Split(lower, upper), [0, upper - lower, 0]);
    }

    public static IirFilter BandStop(double low, double high, double samplingRate)
    {
        var lower = Warp(low, samplingRate);
        var upper = Warp(high, samplingRate);
        return Cascade(Split(lower, upper), [1, 0, lower * upper]);
    }

    public static IirFilter LowPass(double edge, double samplingRate)
    {
        var warped = Warp(edge, samplingRate);
        return Cascade(Prototype.Select(pole => pole * warped), [0, 0, warped * warped]);
    }

    public static IirFilter HighPass(double edge, double samplingRate) =>
        Cascade(Prototype.Select(pole => pole * Warp(edge, samplingRate)), [1, 0, 0]);

    private static double Warp(double frequency, double samplingRate) => frequency > 1e-7 * samplingRate
        && frequency < samplingRate / 2
        ? Math.Tan(Math.PI * frequency / samplingRate)
        : throw new InputException(
            $"a filter cannot have an edge at {frequency:G6} Hz: it must lie above 0 and below half the sampling rate, which is {samplingRate / 2:G6} Hz.");

    /// <summary>
    /// The roots of s² − p·width·s + lower·upper for each prototype pole p. As |p| = 1, a band-stop has the same poles.
    /// </summary>
    private static IEnumerable<Complex> Split(double lower, double upper) =>
        from pole in Prototype
        let centre = pole * (upper - lower) / 2
        from sign in (int[])[1, -1]
        select centre + (sign * Complex.Sqrt((centre * centre) - (lower * upper)));

    /// <summary>A section N(s) / ((s − p)(s − p̄)) for each pole, with s = (z − 1)/(z + 1).</summary>
    private static IirFilter Cascade(IEnumerable<Complex> poles, double[] numerator) => new([.. poles.Select(pole =>
    {
        static double[] Bilinear(double[] s) => [s[0] + s[1] + s[2], 2 * (s[2] - s[0]), s[0] - s[1] + s[2]];
        var b = Bilinear(numerator);
        var a = Bilinear([1, -2 * pole.Real, pole.Magnitude * pole.Magnitude]);
        return new Biquad(b[0] / a[0], b[1] / a[0], b[2] / a[0], a[1] / a[0], a[2] / a[0]);
    })]);
}

using System.Runtime.CompilerServices;

namespace SpdBench.Datasets.Signals;

/// <summary>H(z) = (B0 + B1 z⁻¹ + B2 z⁻²) / (1 + A1 z⁻¹ + A2 z⁻²).</summary>
public readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2);

/// <summary>A cascade of biquads.</summary>
public sealed class IirFilter(IReadOnlyList<Biquad> sections)
{
    private const int RingingBlock = 1000;
    private const int MaxRinging = 100_000;

    private int? _ringing;

    public IReadOnlyList<Biquad> Sections { get; } = sections;

    /// <summary>The last sample at which the impulse response exceeds a thousandth of its peak, found as MNE finds it.</summary>
    public int Ringing => _ringing ??= MeasureRinging();

    /// <summary>Filters in place, once, from rest: SciPy's <c>sosfilt</c>.</summary>
    public void Causal(Span<double> signal) => Run(signal, new double[2 * Sections.Count]);

    /// <summary>
    /// Filters in place forwards and backwards, with odd reflection at both ends for as long as the filter rings:
    /// SciPy's <c>sosfiltfilt</c> as MNE's <c>method="iir"</c> calls it.
    /// </summary>
    public void ZeroPhase(Span<double> signal)
    {
        var padding = Math.Min(Ringing, signal.Length - 1);
        var padded = Edges.Reflect(signal, padding);
        for (var pass = 0; pass < 2; pass++)
        {
            Run(padded, SteadyState(padded[0]));
            padded.AsSpan().Reverse();
        }

        padded.AsSpan(padding, signal.Length).CopyTo(signal);
    }

    /// <summary>
    /// Transposed direct form II. Taking all sections for each sample lets the processor overlap their recurrences.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Span<double> signal, Span<double> state)
    {
        Biquad[] cascade = [.. Sections];
        foreach (ref var value in signal)
        {
            var x = value;
            for (var i = 0; i < cascade.Length; i++)
            {
                ref readonly var section = ref cascade[i];
                var y = (section.B0 * x) + state[2 * i];
                state[2 * i] = (section.B1 * x) - (section.A1 * y) + state[(2 * i) + 1];
                state[(2 * i) + 1] = (section.B2 * x) - (section.A2 * y);
                x = y;
            }

            value = x;
        }
    }

    /// <summary>The state after an input that has always been <paramref name="level"/>.</summary>
    private double[] SteadyState(double level)
    {
        var state = new double[2 * Sections.Count];
        foreach (var (i, section) in Sections.Index())
        {
            var output = level * (section.B0 + section.B1 + section.B2) / (1 + section.A1 + section.A2);
            state[2 * i] = output - (section.B0 * level);
            state[(2 * i) + 1] = (section.B2 * level) - (section.A2 * output);
            level = output;
        }

        return state;
    }

    private int MeasureRinging()
    {
        var state = new double[2 * Sections.Count];
        var threshold = 0.0;
        var last = 0;
        for (var start = 0; start < MaxRinging; start += RingingBlock)
        {
            var response = new double[RingingBlock];
            response[0] = start == 0 ? 1 : 0;
            Run(response, state);
            threshold = Math.Max(threshold, 0.001 * response.Max(Math.Abs));
            if (Array.FindLastIndex(response, value => Math.Abs(value) > threshold) is not (>= 0 and var index))
            {
                return last;
            }

            last = start + index;
        }

        return MaxRinging;
    }
}

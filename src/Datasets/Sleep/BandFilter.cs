using System.Numerics;
using System.Runtime.CompilerServices;
using SpdBench.Datasets.Signals;

namespace SpdBench.Datasets.Sleep;

/// <summary>
/// <see cref="IirFilter.Causal"/> on a stream of interleaved signals, one to a SIMD lane, which is several times as
/// fast.
/// </summary>
/// <param name="groups">The vectors that hold one instant of all the signals.</param>
internal sealed class BandFilter(IirFilter filter, int groups)
{
    private readonly Section[][] _cascades = [.. Enumerable.Range(0, groups)
        .Select(_ => filter.Sections.Select(biquad => new Section(biquad)).ToArray())];

    /// <summary>Goes on from where the last call stopped. Both spans are [times, groups].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<Vector<double>> input, Span<Vector<double>> output)
    {
        for (var index = 0; index < input.Length;)
        {
            foreach (var cascade in _cascades)
            {
                var value = input[index];
                foreach (ref var section in cascade.AsSpan())
                {
                    value = section.Next(value);
                }

                output[index++] = value;
            }
        }
    }

    private struct Section(Biquad biquad)
    {
        private readonly Vector<double> _b0 = new(biquad.B0), _b1 = new(biquad.B1), _b2 = new(biquad.B2), _minusA1 = new(-biquad.A1), _minusA2 = new(-biquad.A2);
        private Vector<double> _near, _far;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Next(Vector<double> x)
        {
            var y = Vector.MultiplyAddEstimate(_b0, x, _near);
            _near = Vector.MultiplyAddEstimate(_minusA1, y, Vector.MultiplyAddEstimate(_b1, x, _far));
            _far = Vector.MultiplyAddEstimate(_minusA2, y, _b2 * x);
            return y;
        }
    }
}

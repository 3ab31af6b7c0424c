using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

/// <summary>
/// Paillard et al. (2025). A wavelet is exp(2πift − 4 ln 2 · t²/h²), scaled to the norm √(2f ln 2/rate). The real part of a
/// complex covariance is the sum of the real and the imaginary signals' own.
/// </summary>
[Layer(
    "wavelet_covariance",
    "Green's learned Gabor wavelets, and for each the real part of the channels' covariance, which is not centred.",
    LayerKind.Signals)]
internal sealed class WaveletCovariance : Layer
{
    private const int LowestOctave = -2;
    private const int HighestOctave = 6;
    private const int NarrowestOctave = -6;
    private const int WidestOctave = 1;

    [Parameter("How many wavelets there are.", Min = 1, Max = 1000)]
    public int Count { get; init; } = 10;

    [Parameter("The lowest frequency at first, in Hz. The others follow in equal ratios, each with the width 2/f.", Min = 1, Max = 64)]
    public double Fmin { get; init; } = 1;

    [Parameter("The highest frequency at first, in Hz. Training keeps each between 0.25 and 64.", Min = 1, Max = 64)]
    public double Fmax { get; init; } = 8;

    [Parameter("The length of a wavelet, in seconds.", Positive = true, Max = 60)]
    public double Seconds { get; init; } = 0.5;

    [Parameter("The sampling rate of its input, in Hz; the data set's unless given.", Positive = true, Max = 1e6)]
    public double? Rate { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var channels = input.Dims[0];
        var rate = Rate ?? (context.Data is { } data && data.Dims[^1] == input.Last ? data.SamplingRate : null) ?? 0;
        var taps = (int)(Seconds * rate);
        var times = input.Last - taps + 1;
        context.Require(rate > 0, "needs the sampling rate. Give the data set its sampling_rate, or this layer its rate.");
        context.Require(input.Dims.Count == 2, $"takes channels × times, and is given {input}.");
        context.Require(channels <= SpdNetCheck.MaxSize, $"takes up to {SpdNetCheck.MaxSize} channels, and is given {channels}.");
        context.Require(taps > 1 && times > 1, $"has wavelets of {taps} points, which do not suit {input}. Change its seconds.");
        context.Require(Fmin <= Fmax && Fmax < rate / 2, $"needs fmin ≤ fmax < {rate / 2:G6} Hz, which is half the sampling rate.");

        var octaves = Evenly(Math.Log2(Fmin), Math.Log2(Fmax), Count);
        var frequencies = context.Weight("log_frequency", [Count], _ => octaves, decays: false);
        var widths = context.Weight("log_width", [Count], _ => Array.ConvertAll(octaves, octave => 1 - octave), decays: false);
        var instants = context.Constant([taps], () => Evenly(-Seconds / 2, Seconds / 2, taps));
        var output = new LayerShape(LayerKind.Matrices, [Count, channels, channels])
        {
            Rank = (int)Math.Min(2L * times, input.IndependentRows + 1L),
        };
        return new(output, (x, pass) =>
        {
            var wavelets = Wavelets(frequencies(pass), widths(pass), instants(pass), rate);
            var filtered = nn.functional.conv1d(x.reshape(-1, 1, input.Last), wavelets.reshape(2 * Count, 1, taps));
            var byWavelet = filtered.reshape(x.shape[0], channels, Count, 2 * times).transpose(1, 2);
            return SpdOps.Gram(byWavelet.to(ScalarType.Float64)) / times;
        })
        {
            Work = 2.0 * Count * channels * times * (taps + channels),
            Kept = 2.0 * Count * channels * times,
        };
    }

    private static double[] Evenly(double first, double last, int count) =>
        [.. Enumerable.Range(0, count).Select(index => first + ((last - first) * index / Math.Max(1, count - 1)))];

    /// <summary>[wavelets, 2, taps]: the real and the imaginary part of each.</summary>
    private static Tensor Wavelets(Tensor logFrequencies, Tensor logWidths, Tensor instants, double rate)
    {
        var frequencies = (logFrequencies.clamp_min(LowestOctave).clamp_max(HighestOctave) * Math.Log(2)).exp().unsqueeze(1);
        var widths = (logWidths.clamp_min(NarrowestOctave).clamp_max(WidestOctave) * Math.Log(2)).exp().unsqueeze(1);
        var bells = ((instants / widths).square() * (-4 * Math.Log(2))).exp();
        var envelopes = bells * (frequencies * (2 * Math.Log(2) / rate) / bells.square().sum(1, keepdim: true)).sqrt();
        var phases = frequencies * instants * Math.Tau;
        return stack([envelopes * phases.cos(), envelopes * phases.sin()], 1);
    }
}

using SpdBench.Datasets.Signals;

namespace SpdBench.Datasets.Epoching;

/// <summary>
/// Channels at one rate, each made of <paramref name="Pieces"/> equal stretches that are not continuous with one
/// another.
/// </summary>
internal sealed record SignalBlock(double[][] Signals, double Rate, int Pieces)
{
    /// <summary>The values in one piece.</summary>
    public int Length => Signals[0].Length / Pieces;

    public static double[] Resample(double[] signal, int pieces, Resampler resampler)
    {
        var length = signal.Length / pieces;
        var result = new double[DataLimits.ArraySize(resampler.Length(length), pieces)];
        for (var piece = 0; piece < pieces; piece++)
        {
            resampler.Apply(signal.AsSpan(piece * length, length)).CopyTo(result, piece * (result.Length / pieces));
        }

        return result;
    }

    public long Samples(double seconds) => (long)Math.Round(Math.Clamp(seconds * Rate, -1e15, 1e15));

    public SignalBlock Copy() => this with { Signals = Array.ConvertAll(Signals, signal => signal.ToArray()) };

    /// <summary>Filters each piece in place, without delay.</summary>
    public SignalBlock Filter(IirFilter? filter, CancellationToken cancellation)
    {
        foreach (var signal in Signals)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var piece = 0; piece < Pieces; piece++)
            {
                filter?.ZeroPhase(signal.AsSpan(piece * Length, Length));
            }
        }

        return this;
    }
}

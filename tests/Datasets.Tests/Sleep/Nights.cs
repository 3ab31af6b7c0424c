using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;

namespace SpdBench.Datasets.Tests.Sleep;

internal static class Nights
{
    public static TokenSettings Published { get; } = new(2.490444574183345, 1.01, 0.01, 1e-7);

    public static SampleSet Samples(Night night)
    {
        var covariances = new EpochCovariances(night, new SleepOptions());
        return new(covariances.Layout.Shape, [.. covariances.Samples().SelectMany(sample => sample)], new SampleLabels(night.Epochs.Count));
    }

    public static float[] Tokens(SampleSet night, TokenSettings settings = null, string cache = null)
    {
        using var tokens = NightTokens.Open(night, settings ?? Published, cache);
        return tokens.Epochs(0, tokens.Count).ToArray();
    }
}

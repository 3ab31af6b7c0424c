using System.Numerics.Tensors;
using SpdBench.Datasets.Numerics;

namespace SpdBench.Datasets.Sleep;

/// <summary>
/// Draws nights of EEG-like signals. Each signal mixes six rhythms, whose strengths depend on the stage and whose spatial
/// patterns depend on the subject. Stages follow a Markov chain, with deep sleep early in the night and REM late.
/// </summary>
/// <param name="separation">The power to which the strengths are raised: at 0 all stages look alike.</param>
internal sealed class NightGenerator(uint seed, int signals, int samplingRate, double separation = 1)
{
    public const int EpochSeconds = 30;

    private const int N3 = 3;
    private const int Rem = 4;
    private const double SensorNoise = 0.25;
    private const double Microvolts = 15;

    // Standard deviations: of each entry of a subject's patterns, and of the logarithms of strengths.
    private const double PatternSpread = 0.2;
    private const double SubjectSpread = 0.15;
    private const double EpochSpread = 0.25;

    /// <summary>Centre and width in Hz, and strength in each stage, of delta, theta, alpha, spindles, beta and muscle.</summary>
    private static readonly (double Centre, double Width, double[] Strengths)[] Rhythms =
    [
        (1.5, 2, [0.8, 1.0, 1.6, 3.6, 0.9]),
        (6, 3, [0.7, 1.3, 1.3, 1.3, 1.5]),
        (10, 2, [1.8, 0.9, 0.6, 0.5, 0.7]),
        (13.5, 2, [0.3, 0.4, 1.1, 0.7, 0.25]),
        (21, 9, [0.9, 0.6, 0.4, 0.25, 0.7]),
        (37, 16, [1.0, 0.55, 0.4, 0.3, 0.2]),
    ];

    /// <summary>The odds of each next stage, given the present one.</summary>
    private static readonly double[][] Transitions =
    [
        [0.85, 0.13, 0.02, 0, 0],
        [0.05, 0.68, 0.22, 0, 0.05],
        [0.015, 0.025, 0.90, 0.04, 0.02],
        [0.01, 0, 0.09, 0.90, 0],
        [0.02, 0.03, 0.02, 0, 0.93],
    ];

    private readonly double[] _patterns = new RandomState(seed).Normal(Rhythms.Length * signals);

    /// <summary>In sorted order.</summary>
    public static IReadOnlyList<string> Stages { get; } = ["Awake", "N1", "N2", "N3", "REM"];

    /// <summary>One subject's night, in microvolts. It does not depend on which other nights are drawn.</summary>
    public Night Draw(int subject, int epochs)
    {
        var random = new RandomState(unchecked((seed * 0x9E3779B1) + (uint)subject + 1));
        var stages = DrawStages(random, epochs);
        var length = EpochSeconds * samplingRate;
        var values = Enumerable.Range(0, signals).Select(_ => new double[epochs * length]).ToArray();
        var source = new double[length];
        foreach (var (rhythm, (centre, width, strengths)) in Rhythms.Index())
        {
            var resonator = new Resonator(centre / samplingRate, width / samplingRate);
            var pattern = Array.ConvertAll(
                _patterns[(rhythm * signals)..][..signals], weight => weight + (PatternSpread * random.Normal()));
            var own = Array.ConvertAll(
                strengths, strength => Microvolts * Math.Pow(strength, separation) * Math.Exp(SubjectSpread * random.Normal()));
            for (var epoch = 0; epoch < epochs; epoch++)
            {
                // A scorer names the stage that fills most of an epoch, so up to a third of it is still the one before.
                var level = Math.Exp(EpochSpread * random.Normal());
                var change = random.Below(length / 3);
                resonator.Fill(source.AsSpan(..change), level * own[stages[Math.Max(epoch - 1, 0)]], random);
                resonator.Fill(source.AsSpan(change), level * own[stages[epoch]], random);
                for (var signal = 0; signal < signals; signal++)
                {
                    var target = values[signal].AsSpan(epoch * length, length);
                    TensorPrimitives.MultiplyAdd(source, pattern[signal], target, target);
                }
            }
        }

        foreach (var signal in values)
        {
            foreach (ref var value in signal.AsSpan())
            {
                value += Microvolts * SensorNoise * Noise(random);
            }
        }

        return new Night(
            values, samplingRate, [.. stages.Select((stage, epoch) => new ScoredEpoch(epoch * length, Stages[stage]))]);
    }

    /// <summary>Uniform with variance 1. Filtering makes it nearly normal, at a third of the cost.</summary>
    private static double Noise(RandomState random) => random.Uniform(-Math.Sqrt(3), Math.Sqrt(3));

    private static int[] DrawStages(RandomState random, int epochs)
    {
        var stages = new int[epochs];
        for (var epoch = 1; epoch < epochs; epoch++)
        {
            var odds = Transitions[stages[epoch - 1]].ToArray();
            var elapsed = (double)epoch / epochs;
            odds[N3] *= stages[epoch - 1] == N3 ? 1 : 1.8 - (1.6 * elapsed);
            odds[Rem] *= stages[epoch - 1] == Rem ? 1 : 0.2 + (1.6 * elapsed);
            var left = random.Uniform() * odds.Sum();
            stages[epoch] = Math.Max(0, Array.FindIndex(odds, share => (left -= share) < 0));
        }

        return stages;
    }

    /// <summary>A second-order autoregression of variance 1. Its centre and width are in cycles a sample.</summary>
    private sealed class Resonator(double centre, double width)
    {
        private readonly double _first = 2 * Math.Exp(-Math.PI * width) * Math.Cos(2 * Math.PI * centre);
        private readonly double _second = -Math.Exp(-2 * Math.PI * width);
        private double _last;
        private double _beforeLast;

        public void Fill(Span<double> values, double strength, RandomState random)
        {
            var drive = Math.Sqrt((1 + _second) * (Math.Pow(1 - _second, 2) - (_first * _first)) / (1 - _second));
            foreach (ref var value in values)
            {
                (_last, _beforeLast) = ((_first * _last) + (_second * _beforeLast) + (drive * Noise(random)), _last);
                value = strength * _last;
            }
        }
    }
}

using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Comparisons;

/// <summary>A test set cut into parts.</summary>
/// <param name="Name">What the parts are, in the plural.</param>
/// <param name="Numbers">Each sample's part, from 0.</param>
internal sealed record TestParts(string Name, int[] Numbers, int Count)
{
    public const string Samples = "test samples";

    public bool AreSamples => Name == Samples && Count == Numbers.Length;

    public static TestParts By<T>(string name, IEnumerable<T> keys)
        where T : notnull
    {
        var known = new Dictionary<T, int>();
        int[] numbers = [.. keys.Select(key => known.TryGetValue(key, out var number) ? number : known[key] = known.Count)];
        return new(name, numbers, known.Count);
    }

    /// <summary>The parts dealt in turn into so many sets.</summary>
    public TestParts AtMost(int count) =>
        Count <= count ? this : new($"sets of {Name}", Array.ConvertAll(Numbers, number => number % count), count);
}

/// <summary>
/// One configuration's score on a test set, shared out over the set's parts by the jackknife, and averaged over the seeds.
/// A part's share is θ + (G − 1)(θ̄ − θ₋), where θ₋ is the score without it and θ̄ the mean of those; for accuracy it is 1 or 0.
/// </summary>
internal sealed class PartScores
{
    /// <summary>Samples scored for one seed's jackknife, which bounds the number of parts.</summary>
    private const int MaxSamplesScored = 400_000;

    private readonly double[] _shares;

    /// <summary>For each part, a digest of what was predicted there.</summary>
    private readonly long[] _digests;

    private PartScores(TestParts parts)
    {
        Parts = parts;
        _shares = new double[parts.Count];
        _digests = new long[parts.Count];
    }

    public TestParts Parts { get; }

    public double Score { get; private set; }

    /// <summary>Of the seeds that gave different predictions, each counted once.</summary>
    public Summary OverSeeds { get; private set; }

    /// <param name="seeds">Each seed's predictions of the same rows.</param>
    /// <returns>Null if the metric is not defined for them.</returns>
    public static PartScores? Of(List<TestPredictions> seeds, TestParts parts, string metric)
    {
        var isDirect = metric == "accuracy" && parts.AreSamples;
        var result = new PartScores(
            isDirect ? parts : parts.AtMost(Math.Clamp(MaxSamplesScored / parts.Numbers.Length, 20, 200)));
        var distinct = new List<double>();
        foreach (var same in seeds.GroupBy(
            seed => Enumerable.Range(0, seed.Rows.Length).Aggregate(0L, (digest, sample) => Mix(digest, seed, sample, metric))))
        {
            var test = same.First();
            if (Scores.Meaningful(metric, test) is not { } score)
            {
                return null;
            }

            var shares = isDirect
                ? [.. test.Truth.Zip(test.Predicted, (truth, predicted) => truth == predicted ? 1.0 : 0)]
                : result.Jackknife(test, metric, score);
            result.Add(test, metric, score, shares, (double)same.Count() / seeds.Count);
            distinct.Add(score);
        }

        result.OverSeeds = Summary.Of([.. distinct]);
        return result;
    }

    /// <summary>Part by part. Where the two predict the same, exchanging them would change nothing, and the gain is 0.</summary>
    public IEnumerable<double> GainsOver(PartScores other) =>
        _shares.Select((share, part) => _digests[part] == other._digests[part] ? 0 : share - other._shares[part]);

    private void Add(TestPredictions test, string metric, double score, double[] shares, double weight)
    {
        Score += weight * score;
        for (var part = 0; part < shares.Length; part++)
        {
            _shares[part] += weight * shares[part];
        }

        foreach (var (sample, part) in Parts.Numbers.Index())
        {
            _digests[part] = Mix(_digests[part], test, sample, metric);
        }
    }

    private double[] Jackknife(TestPredictions test, string metric, double score)
    {
        int[] all = [.. Enumerable.Range(0, test.Rows.Length)];
        double[] without = [.. Enumerable.Range(0, Parts.Count)
            .Select(
                part => Scores.One(metric, test.Select(Array.FindAll(all, sample => Parts.Numbers[sample] != part))) ?? score)];
        var mean = without.Average();
        return Array.ConvertAll(without, each => score + ((Parts.Count - 1) * (mean - each)));
    }

    /// <summary>Adds to a digest all that the metric reads of one sample's prediction.</summary>
    private static long Mix(long digest, TestPredictions test, int sample, string metric)
    {
        var scores = ScoreMetric.NeedsScores(metric) ? test.Probabilities ?? test.Decisions : null;
        foreach (var value in scores is null
            ? test.Predicted.AsSpan(sample, 1)
            : scores.AsSpan(sample * test.Classes.Count, test.Classes.Count))
        {
            digest = (long.RotateLeft(digest, 23) ^ BitConverter.DoubleToInt64Bits(value) ^ 0x5851F42D) * 0x2545F4914F6CDD1D;
            digest ^= digest >>> 32;
        }

        return digest;
    }
}

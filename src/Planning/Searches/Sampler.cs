using System.Globalization;
using SpdBench.Datasets.Numerics;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Searches;

/// <summary>
/// Gives a search's candidates in turn, none twice. Each depends on the scores of a fixed number of the first trials,
/// and never on those that merely happen to have ended; so the workers change how soon it comes, and not what it is.
/// </summary>
internal sealed class Sampler(SearchSettings settings)
{
    /// <summary>TPE begins with so many random candidates.</summary>
    private const int Startup = 10;

    private const int MaxDraws = 1000;

    private readonly SearchSpace _space = settings.Space;

    private bool TriesAll => settings.Trials >= _space.Size;

    /// <summary>
    /// How many of the first trials must have ended before the candidate at this place, from 0, is known.
    /// </summary>
    public int ScoresNeededFor(int index)
    {
        // Each score that is done without costs less the more there are.
        var parallel = settings.Parallel ?? Math.Max(4, index / 10);
        var isDrawn = settings.Sampler == SamplerKind.Random || TriesAll || index < Math.Max(Startup, parallel);
        return isDrawn ? 0 : Math.Max(Startup, index + 1 - parallel);
    }

    /// <param name="earlier">The candidates so far.</param>
    /// <param name="merits">
    /// Of as many of them as <see cref="ScoresNeededFor"/> says: higher is better, and −∞ is a failure.
    /// </param>
    public double[] Next(IReadOnlyList<double[]> earlier, IReadOnlyList<double> merits)
    {
        if (TriesAll)
        {
            return _space.PointAt(earlier.Count);
        }

        bool IsNew(double[] point) => !earlier.Any(other => other.AsSpan().SequenceEqual(point));
        var seed = Identity.Of($"{settings.Seed}/{earlier.Count}");
        var random = new RandomState(
            uint.Parse(seed.AsSpan(0, 8), NumberStyles.HexNumber, CultureInfo.InvariantCulture));
        var promising = merits.Any(double.IsFinite) ? Tpe.Candidates(_space, earlier, merits, random) : [];
        var drawn = Enumerable.Range(0, MaxDraws).Select(_ => _space.Draw(random));

        // Draws may miss the last few points of a space that is nearly used up.
        var listed = Enumerable.Range(0, double.IsFinite(_space.Size) ? earlier.Count + 1 : 0).Select(_space.PointAt);
        return promising.Concat(drawn).Concat(listed).FirstOrDefault(IsNew) ?? _space.Draw(random);
    }
}

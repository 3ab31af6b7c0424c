using MathNet.Numerics.Distributions;

namespace SpdBench.Sweeps.Statistics;

/// <summary>A one-sided test that paired differences are above zero.</summary>
/// <param name="Effect">Their mean over their standard deviation; null when they are all the same and not zero.</param>
public sealed record PairedTest(int N, double MeanDifference, double? Effect, double P, string Method)
{
    private const int MaxExact = 13;
    private const int MaxFlipped = 19;

    /// <summary>The size of a test set over its training set's where the units are folds, else 0.</summary>
    public double Overlap { get; private init; }

    /// <summary>How many of the differences are not zero.</summary>
    public int Untied { get; private init; } = N;

    /// <summary>The p-value of the test that they are below zero.</summary>
    public double Opposite { get; private init; } = 1 - P;

    /// <summary>
    /// For independent units, such as subjects. The test is chosen as MOABB chooses, by the number that differ.
    /// </summary>
    public static PairedTest Of(IEnumerable<double> differences) => Run(differences, values => Untie(values) switch
    {
        { Length: <= MaxExact } untied => (SignFlips.Exact(untied), "exact sign flips"),
        { Length: <= MaxFlipped } untied => (SignFlips.Sampled(untied), "10,000 sign flips"),
        _ => (Wilcoxon.Greater(values), "Wilcoxon signed-rank"),
    });

    /// <summary>
    /// For folds of one data set, whose training sets overlap: Nadeau and Bengio's t = mean / √((1/n + overlap) s²).
    /// </summary>
    public static PairedTest OfFolds(IEnumerable<double> differences, double overlap) =>
        Run(differences, values => CorrectedT(Summary.Of(values), overlap)) with { Overlap = overlap };

    /// <summary>
    /// For the parts of one test set. Both the sampling of that set and the seeds' noise must be too small to explain
    /// the difference.
    /// </summary>
    /// <param name="differences">Each part's share, scaled so that their mean is the difference of the scores.</param>
    /// <param name="seeds">For each method, its scores under the seeds that gave different predictions.</param>
    /// <param name="areSamples">Whether each part is one sample.</param>
    public static PairedTest OfTestSet(
        IEnumerable<double> differences, IReadOnlyList<Summary> seeds, bool areSamples) => Run(differences, values =>
    {
        var untied = Untie(values);
        var isOneSize = Array.TrueForAll(untied, value => Math.Abs(value) == Math.Abs(untied[0]));
        var flipped = isOneSize ? SignFlips.OfSigns(untied.Count(value => value > 0), untied.Length) : SignFlips.Many(untied);
        var noisy = seeds.Where(scores => scores.Std > 0).ToList();
        if (isOneSize && noisy.Count == 0)
        {
            return (flipped, areSamples ? "McNemar's exact test" : "exact sign flips");
        }

        // Welch and Satterthwaite's degrees of freedom for a sum of variances.
        var parts = Summary.Of(values);
        List<Summary> sources = [.. noisy.Prepend(parts).Where(source => source.Std > 0)];
        var variance = sources.Sum(source => source.SquaredError);
        var freedom = 1 / sources.Sum(source => Math.Pow(source.SquaredError / variance, 2) / (source.N - 1));
        var student = StudentT.CDF(0, 1, freedom, -parts.Mean / Math.Sqrt(variance));
        return (Math.Max(flipped, student), noisy.Count == 0 ? "paired jackknife" : "paired jackknife, with the seeds' noise");
    });

    /// <summary>The same test with the two methods exchanged.</summary>
    public PairedTest Reversed() =>
        this with { MeanDifference = 0 - MeanDifference, Effect = 0 - Effect, P = Opposite, Opposite = P };

    /// <summary>Folds that all differ by the same amount have no t; all they show is their sign.</summary>
    private static (double P, string Method) CorrectedT(Summary folds, double overlap) => folds.Std == 0
        ? (folds.Mean > 0 ? Math.Pow(0.5, folds.N) : 1, "sign test")
        : (StudentT.CDF(0, 1, folds.N - 1, -folds.Mean / (folds.Std * Math.Sqrt((1.0 / folds.N) + overlap))), "Nadeau–Bengio t");

    private static double[] Untie(double[] values) => Array.FindAll(values, value => value != 0);

    private static PairedTest Run(IEnumerable<double> differences, Func<double[], (double P, string Method)> test)
    {
        // Scores such as 0.3 − 0.2 and 0.2 − 0.1 must tie.
        var values = differences.ToArray();
        foreach (ref var value in values.AsSpan())
        {
            value = Math.Round(value * 1e12) / 1e12;
        }

        var summary = Summary.Of(values);
        var untied = values.Length - values.AsSpan().Count(0);
        if (untied == 0)
        {
            return new(summary.N, 0, 0, 1, "identical scores") { Untied = 0, Opposite = 1 };
        }

        var (p, method) = test(values);
        var opposite = test(Array.ConvertAll(values, value => -value)).P;
        return new(
            summary.N,
            summary.Mean,
            summary.Std > 0 ? summary.Mean / summary.Std : null,
            p,
            method)
        { Untied = untied, Opposite = opposite };
    }
}

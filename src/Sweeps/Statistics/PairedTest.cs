using MathNet.Numerics.Distributions;

namespace SpdBench.Sweeps.Statistics;

/// <summary>A one-sided test that paired differences are above zero.</summary>
/// <param name="Effect">Their mean over their standard deviation; null when they are all the same and not zero.</param>
public sealed record PairedTest(int N, double MeanDifference, double? Effect, double P, string Method)
{
    private const int MostExact = 13;
    private const int MostFlipped = 19;

    /// <summary>The size of a test set over its training set's where the units are folds, else 0.</summary>
    public double Overlap { get; private init; }

    /// <summary>For independent units, such as subjects, choosing the test by their number as MOABB does.</summary>
    public static PairedTest Of(IEnumerable<double> differences) => Run(differences, (values, _) => values.Length switch
    {
        <= MostExact => (SignFlips.Exact(values), "exact sign flips"),
        <= MostFlipped => (SignFlips.Sampled(values), "10,000 sign flips"),
        _ => (Wilcoxon.Greater(values), "Wilcoxon signed-rank"),
    });

    /// <summary>For folds of one data set, whose training sets overlap: Nadeau and Bengio's t = mean / √((1/n + overlap) s²).</summary>
    public static PairedTest OfFolds(IEnumerable<double> differences, double overlap) =>
        Run(differences, (_, summary) => CorrectedT(summary, overlap)) with { Overlap = overlap };

    /// <summary>Folds that all differ by the same amount have no t; all they show is their sign.</summary>
    private static (double P, string Method) CorrectedT(Summary folds, double overlap) => folds.Std == 0
        ? (folds.Mean > 0 ? Math.Pow(0.5, folds.N) : 1, "sign test")
        : (StudentT.CDF(0, 1, folds.N - 1, -folds.Mean / (folds.Std * Math.Sqrt((1.0 / folds.N) + overlap))), "Nadeau–Bengio t");

    private static PairedTest Run(IEnumerable<double> differences, Func<double[], Summary, (double P, string Method)> test)
    {
        // Scores such as 0.3 − 0.2 and 0.2 − 0.1 must tie.
        var values = differences.ToArray();
        foreach (ref var value in values.AsSpan())
        {
            value = Math.Round(value * 1e12) / 1e12;
        }

        var summary = Summary.Of(values);
        if (summary is { Mean: 0, Std: 0 })
        {
            return new(summary.N, 0, 0, 1, "identical scores");
        }

        var (p, method) = test(values, summary);
        return new(summary.N, summary.Mean, summary.Std > 0 ? summary.Mean / summary.Std : null, p, method);
    }
}

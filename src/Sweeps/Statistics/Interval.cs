using MathNet.Numerics.Distributions;

namespace SpdBench.Sweeps.Statistics;

/// <summary>A 90% confidence interval. That it lies within a margin is the two one-sided tests of equivalence at 5%.</summary>
public sealed record Interval(double Low, double High)
{
    /// <summary>For the difference of two independent means, each of two values or more.</summary>
    public static Interval Welch(Summary a, Summary b)
    {
        var u = a.SquaredError;
        var v = b.SquaredError;
        var share = u / (u + v);
        return Around(a.Mean - b.Mean, u + v, 1 / ((share * share / (a.N - 1)) + ((1 - share) * (1 - share) / (b.N - 1))));
    }

    /// <summary>For the mean of two values or more, such as paired differences.</summary>
    public static Interval OfMean(Summary sample) => Around(sample.Mean, sample.SquaredError, sample.N - 1);

    /// <summary>For the mean over splits whose training sets overlap, with Nadeau and Bengio's variance.</summary>
    /// <param name="overlap">The size of a test set over its training set's.</param>
    public static Interval OfSplits(Summary sample, double overlap) =>
        Around(sample.Mean, sample.SquaredError + (overlap * sample.Std * sample.Std), sample.N - 1);

    /// <summary>For a sample's mean less a figure taken as one more draw from the same distribution.</summary>
    public static Interval AgainstDraw(Summary sample, double draw) =>
        Around(sample.Mean - draw, sample.SquaredError * (sample.N + 1), sample.N - 1);

    private static Interval Around(double centre, double variance, double freedom)
    {
        var half = variance > 0 ? StudentT.InvCDF(0, 1, freedom, 0.95) * Math.Sqrt(variance) : 0;
        return new(centre - half, centre + half);
    }
}

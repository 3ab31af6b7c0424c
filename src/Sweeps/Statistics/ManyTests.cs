using MathNet.Numerics.Distributions;

namespace SpdBench.Sweeps.Statistics;

/// <summary>Combines tests over data sets, and corrects them across pairs of methods.</summary>
public static class ManyTests
{
    /// <summary>
    /// Stouffer's method with weights √n. A tie is no evidence either way, so n counts only the units that differ.
    /// </summary>
    public static double Stouffer(IReadOnlyList<PairedTest> tests)
    {
        var untied = tests.Where(test => test.Untied > 0).ToList();
        return untied.Count <= 1
            ? untied.FirstOrDefault()?.P ?? 1
            : Normal.CDF(
                0, 1, untied.Sum(test => Math.Sqrt(test.Untied) * Deviate(test)) / Math.Sqrt(untied.Sum(test => test.Untied)));
    }

    /// <summary>The mean effect, with weights √n.</summary>
    public static double? Effect(IEnumerable<PairedTest> tests) => tests.Where(test => test.Effect is not null).ToList() is { Count: > 0 } defined
        ? defined.Sum(test => Math.Sqrt(test.N) * test.Effect) / defined.Sum(test => Math.Sqrt(test.N))
        : null;

    /// <summary>Holm's step-down adjustment, in the order given.</summary>
    public static double[] Holm(IReadOnlyList<double> p)
    {
        var adjusted = new double[p.Count];
        var highest = 0.0;
        foreach (var (rank, index) in Enumerable.Range(0, p.Count).OrderBy(index => p[index]).Index())
        {
            adjusted[index] = highest = Math.Clamp((p.Count - rank) * p[index], highest, 1);
        }

        return adjusted;
    }

    /// <summary>
    /// An exact test's p can be 1 after one narrow loss, so a loss is measured by the test of the other direction.
    /// </summary>
    private static double Deviate(PairedTest test)
    {
        static double Of(double p) => Normal.InvCDF(0, 1, Math.Clamp(p, 1e-300, 0.5));
        return test.P <= test.Opposite ? Of(test.P) : -Of(test.Opposite);
    }
}

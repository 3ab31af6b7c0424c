using MathNet.Numerics.Distributions;

namespace SpdBench.Sweeps.Statistics;

/// <summary>Combines tests over data sets, and corrects them across pairs of methods.</summary>
public static class ManyTests
{
    /// <summary>Stouffer's method with weights √n.</summary>
    public static double Stouffer(IReadOnlyList<PairedTest> tests)
    {
        if (tests.Count == 1 || tests.All(test => test.P == 1))
        {
            return tests[0].P;
        }

        // A p of 1 is infinitely many deviations, and would overrule every other data set; it counts as the test's last step below 1.
        static double Deviate(PairedTest test) => Normal.InvCDF(0, 1, test.P < 1 ? Math.Max(test.P, 1e-300) : 1 - Math.Max(Math.Pow(0.5, test.N), 1.0 / SignFlips.Draws));
        return Normal.CDF(0, 1, tests.Sum(test => Math.Sqrt(test.N) * Deviate(test)) / Math.Sqrt(tests.Sum(test => test.N)));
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
}

using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Validation;

/// <summary>The condition numbers of a data set's matrices.</summary>
public sealed record Conditioning(double Min, double Median, double Max)
{
    /// <summary>The sum of n³ over the matrices that are looked at: about a second's work.</summary>
    private const double Budget = 2e9;
    private const int MaxMatrices = 2500;

    /// <summary>
    /// Over evenly spaced samples, which are all of them in a set of ordinary size. Null unless they are definite
    /// matrices.
    /// </summary>
    public static Conditioning? Of(SampleSet samples)
    {
        var n = samples.Shape.Dims[0];
        var count = (int)Math.Min(Math.Min(samples.Count, MaxMatrices), Budget / Math.Pow(Math.Max(n, 50), 3));
        if (samples.Shape.Kind != DataKind.Matrices)
        {
            return null;
        }

        var numbers = new List<double>();
        foreach (var rows in Enumerable.Range(0, count).Select(index => (int)((long)index * samples.Count / count)).Chunk(8))
        {
            var values = new double[rows.Length * n];
            Eigen.Values(samples.Select(rows).ToArray(), n, values);
            numbers.AddRange(values.Chunk(n)
                .Select(spectrum => spectrum[^1] / spectrum[0])
                .Where(number => number > 0 && double.IsFinite(number)));
        }

        numbers.Sort();
        return numbers.Count == 0
            ? null
            : new(numbers[0], (numbers[(numbers.Count - 1) / 2] + numbers[numbers.Count / 2]) / 2, numbers[^1]);
    }
}

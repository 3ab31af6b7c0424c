using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Metrics;

/// <summary>True against false positive rate, from (0, 0) to (1, 1). Tied scores make one diagonal step.</summary>
public sealed record RocCurve(IReadOnlyList<(double False, double True)> Points, double Area)
{
    private const int MeanPoints = 200;

    /// <summary>
    /// The second class's curve when there are two, else each class's against the rest.
    /// A class that is absent or alone has none, nor has a model without scores.
    /// </summary>
    public static IEnumerable<(int Class, RocCurve Curve)> Of(TestPredictions test)
    {
        // Confident probabilities round to 1 and tie, so two classes are ranked by decision value, as in scikit-learn.
        var classes = test.Classes.Count;
        var scores = classes == 2 ? test.Decisions ?? test.Probabilities : test.Probabilities ?? test.Decisions;
        for (var c = classes == 2 ? 1 : 0; scores is not null && c < classes; c++)
        {
            var column = new double[test.Truth.Length];
            for (var i = 0; i < column.Length; i++)
            {
                column[i] = scores[(i * classes) + c] - (classes == 2 && test.Decisions is not null ? scores[i * classes] : 0);
            }

            if (Trace(column, Array.ConvertAll(test.Truth, truth => truth == c)) is { } curve)
            {
                yield return (c, curve);
            }
        }
    }

    /// <summary>
    /// The mean true positive rate at evenly spaced false positive rates. Its area is the mean of the areas, as in the
    /// tables.
    /// </summary>
    public static RocCurve Mean(IReadOnlyList<RocCurve> curves)
    {
        var sums = new double[MeanPoints + 1];
        foreach (var points in curves.Select(curve => curve.Points))
        {
            for (int step = 0, last = 0; step <= MeanPoints; step++)
            {
                var x = (double)step / MeanPoints;
                while (last + 1 < points.Count && points[last + 1].False <= x)
                {
                    last++;
                }

                var a = points[last];
                var b = points[Math.Min(last + 1, points.Count - 1)];
                sums[step] += b.False > a.False ? double.Lerp(a.True, b.True, (x - a.False) / (b.False - a.False)) : a.True;
            }
        }

        return new(
            [(0, 0), .. sums.Select((sum, step) => ((double)step / MeanPoints, sum / curves.Count))],
            curves.Average(curve => curve.Area));
    }

    private static RocCurve? Trace(double[] scores, bool[] positive)
    {
        double positives = positive.AsSpan().Count(true), negatives = positive.Length - positives;
        if (positives == 0 || negatives == 0 || Array.Exists(scores, double.IsNaN))
        {
            return null;
        }

        Array.Sort(scores, positive);
        List<(double False, double True)> points = [(0, 0)];
        for (int i = scores.Length - 1, hits = 0; i >= 0; i--)
        {
            hits += positive[i] ? 1 : 0;
            if (i == 0 || scores[i - 1] != scores[i])
            {
                points.Add(((scores.Length - i - hits) / negatives, hits / positives));
            }
        }

        return new(points, points.Zip(points.Skip(1), (a, b) => (b.False - a.False) * (a.True + b.True) / 2).Sum());
    }
}

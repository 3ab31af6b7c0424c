using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Metrics;

/// <summary>Joins and cuts test predictions.</summary>
public static class PredictionSets
{
    /// <summary>The held-out predictions of several folds as one test set, in order of row.</summary>
    public static TestPredictions Pool(IReadOnlyList<TestPredictions> folds)
    {
        double[]? Join(Func<TestPredictions, double[]?> column) =>
            folds.All(fold => column(fold) is not null) ? [.. folds.SelectMany(fold => column(fold)!)] : null;
        var probabilities = Join(fold => fold.Probabilities);
        var joined = new TestPredictions
        {
            Rows = [.. folds.SelectMany(fold => fold.Rows)],
            Classes = folds[0].Classes,
            Truth = Join(fold => fold.Truth)!,
            Predicted = Join(fold => fold.Predicted)!,
            Probabilities = probabilities,

            // Each fold's model has a scale of its own for decision values, but probabilities share one.
            Decisions = probabilities is null || folds.Count == 1 ? Join(fold => fold.Decisions) : null,
        };
        return joined.Select([.. Enumerable.Range(0, joined.Rows.Length).OrderBy(sample => joined.Rows[sample])]);
    }

    /// <param name="samples">Places in this test set.</param>
    public static TestPredictions Select(this TestPredictions test, int[] samples)
    {
        double[]? Pick(double[]? values, int width)
        {
            var picked = values is null ? null : new double[samples.Length * width];
            for (var index = 0; picked is not null && index < samples.Length; index++)
            {
                values.AsSpan(samples[index] * width, width).CopyTo(picked.AsSpan(index * width));
            }

            return picked;
        }

        return new TestPredictions
        {
            Rows = Array.ConvertAll(samples, sample => test.Rows[sample]),
            Classes = test.Classes,
            Truth = Pick(test.Truth, 1)!,
            Predicted = Pick(test.Predicted, 1)!,
            Probabilities = Pick(test.Probabilities, test.Classes.Count),
            Decisions = Pick(test.Decisions, test.Classes.Count),
        };
    }

    /// <summary>Without the columns that a metric does not read, which are most of the size.</summary>
    public static TestPredictions ForMetrics(this TestPredictions test, IEnumerable<string> metrics) =>
        metrics.Any(ScoreMetric.NeedsScores)
            ? test with { Recordings = null }
            : test with { Probabilities = null, Decisions = null, Recordings = null };
}

using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Worker.Running;

/// <summary>Joins a model's predictions to the truth, for the sweep's metrics.</summary>
internal static class RunScores
{
    /// <summary>Makes searches inside the training set go by a metric; null leaves them their own.</summary>
    public static FitContext ScoredBy(this FitContext context, string? metric) => metric is null ? context : context with
    {
        Score = (predictions, truth) => Merit(metric, predictions, truth, context.Seed),
        ScoreIsSampleMean = !ScoreMetric.NeedsVariedTruth(metric),
    };

    public static TestPredictions Pair(Predictions predictions, SampleLabels truth, int[] rows, bool hypnogram)
    {
        if (predictions.Rows is { } scored)
        {
            truth = truth.Select(scored);
            rows = Array.ConvertAll(scored, index => rows[index]);
        }

        if (!(predictions.Values ?? predictions.Probabilities ?? []).All(double.IsFinite))
        {
            throw new ArithmeticException("The model's predictions are not finite.");
        }

        return new TestPredictions
        {
            Rows = rows,
            Classes = truth.Classes,
            Truth = truth.Targets ?? Array.ConvertAll(truth.Labels!, label => (double)label),
            Predicted = predictions.Values ?? Array.ConvertAll(predictions.Labels!, label => (double)label),
            Probabilities = predictions.Probabilities,
            Decisions = predictions.Probabilities is null || truth.Classes.Count == 2 ? predictions.Decisions : null,
            Recordings = hypnogram ? truth.Recordings : null,
        };
    }

    /// <summary>
    /// A metric turned so that higher is better; NaN where it is not defined, which makes a search pass over that fold.
    /// </summary>
    private static double Merit(string metric, Predictions predictions, SampleLabels truth, uint seed)
    {
        var paired = Pair(predictions, truth, [.. Enumerable.Range(0, truth.Count)], hypnogram: false);
        var score = Scores.One(metric, paired, seed) ?? double.NaN;
        return ScoreMetric.HigherIsBetter(metric) ? score : -score;
    }
}

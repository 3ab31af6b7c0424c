using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Sweeps.Metrics;

namespace SpdBench.Planning.Searches;

/// <summary>
/// Refuses a metric that means nothing on some inner fold. On one class κ is 0 for every candidate, so the first would win.
/// </summary>
internal static class TrialMetricCheck
{
    public static void Run(string metric, SampleLabels labels, IReadOnlyList<Fold> folds)
    {
        if (labels.Labels is { } classes && ScoreMetric.NeedsTwoClasses(metric) && SomeFoldIsUniform(folds, classes))
        {
            throw Refusal(metric, "one class", "accuracy or log_loss");
        }

        if (labels.Targets is { } targets && metric == "r2" && SomeFoldIsUniform(folds, targets))
        {
            throw Refusal(metric, "one target", "mae");
        }
    }

    private static bool SomeFoldIsUniform<T>(IReadOnlyList<Fold> folds, T[] truth) =>
        folds.Any(fold => !fold.Test.DistinctBy(row => truth[row]).Skip(1).Any());

    private static InputException Refusal(string metric, string what, string others) => new(
        $"the search would score {metric} on validation samples of only {what}, where it means nothing. "
        + $"Give it fewer 'folds', such as 2, or put {others} first in 'metrics'.");
}

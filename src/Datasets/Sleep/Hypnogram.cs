using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Sleep;

/// <summary>
/// Turns annotations into epochs. MASS has one annotation for each epoch, and Sleep-EDF one for each run of a stage.
/// </summary>
internal static class Hypnogram
{
    // Scoring programs round onsets and durations. An onset within this many seconds of the first epoch's grid lies on it.
    private const double Slack = 0.5;

    // Three years. Far beyond it, a double no longer tells one sample from the next.
    private const double MaxSeconds = 1e8;

    /// <summary>The scored epochs that lie within the signals, and the number of those that do not.</summary>
    /// <param name="length">The samples in each signal.</param>
    public static (List<ScoredEpoch> Epochs, long Outside) Epochs(
        IReadOnlyList<Annotation> annotations, SleepOptions options, double rate, int length)
    {
        var stages = options.Stages.DistinctBy(entry => LabelText.Key(entry.Key))
            .ToDictionary(entry => LabelText.Key(entry.Key), entry => entry.Value);
        var scored = annotations.Where(annotation => stages.ContainsKey(LabelText.Key(annotation.Text)))
            .OrderBy(annotation => annotation.Onset)
            .ToList();
        if (scored.Count == 0)
        {
            throw new InputException(annotations.Count == 0
                ? "there are no annotations, and so no stages. Name the files that hold them under sleep.hypnograms."
                : $"no annotation names a stage. They say: {LabelText.List(annotations.Select(annotation => annotation.Text).Distinct())}. Map these to classes under sleep.stages, or name other files under sleep.hypnograms.");
        }

        if (scored.Find(annotation => Math.Abs(annotation.Onset) + Math.Abs(annotation.Duration) > MaxSeconds) is { } wild)
        {
            throw new InputException(
                $"a stage starts at {wild.Onset:G7} s and lasts {wild.Duration:G7} s; the limit is {MaxSeconds:N0} s. Times are in seconds from the recording's start.");
        }

        var epochs = new List<ScoredEpoch>();
        var outside = 0L;
        var seconds = options.EpochSeconds;
        var end = double.NegativeInfinity;
        var origin = scored[0].Onset;
        var last = length - (seconds * Math.Round(rate));
        foreach (var (index, annotation) in scored.Index())
        {
            if (annotation.Onset < end - Slack)
            {
                throw new InputException(
                    $"two stages overlap at {annotation.Onset:G7} s. If epochs are not {seconds} s long, set sleep.epoch_seconds; if there are two scorers, keep one.");
            }

            var count = Count(annotation, seconds, isLast: index == scored.Count - 1);
            var place = Math.Round((annotation.Onset - origin) / seconds);
            (origin, place) = Math.Abs(annotation.Onset - origin - (place * seconds)) < Slack
                ? (origin, place)
                : (annotation.Onset, 0);
            end = annotation.Onset + (count * seconds);
            outside = outside + (long)count;

            // The loop is bounded by the signals, whatever the annotation claims.
            for (var epoch = Math.Max(0, Math.Floor(-annotation.Onset / seconds)); epoch < count; epoch++)
            {
                var start = Math.Floor((origin * rate) + 1e-6) + Math.Round((place + epoch) * seconds * rate);
                if (start > last)
                {
                    break;
                }

                if (start >= 0)
                {
                    epochs.Add(new ScoredEpoch((int)start, stages[LabelText.Key(annotation.Text)]));
                }
            }
        }

        return (Trim(epochs, options), outside - epochs.Count);
    }

    /// <summary>Whole epochs. An annotation without a duration is one, and the last may be cut short.</summary>
    private static double Count(Annotation annotation, int seconds, bool isLast)
    {
        var count = Math.Floor((annotation.Duration + Slack) / seconds);
        return annotation.Duration <= 0 ? 1
            : isLast || annotation.Duration - (count * seconds) < Slack ? count
            : throw new InputException(
                $"the stage at {annotation.Onset:G7} s lasts {annotation.Duration:G7} s, which is not a whole number of {seconds} s epochs. Set sleep.epoch_seconds.");
    }

    private static List<ScoredEpoch> Trim(List<ScoredEpoch> epochs, SleepOptions options)
    {
        var first = epochs.FindIndex(IsAsleep);
        var last = epochs.FindLastIndex(IsAsleep);
        var margin = (int?)(options.WakeMinutes * 60 / options.EpochSeconds);
        return margin is { } kept && first >= 0
            ? epochs[Math.Max(0, first - kept)..Math.Min(epochs.Count, last + 1 + kept)]
            : epochs;

        static bool IsAsleep(ScoredEpoch epoch) => !SleepOptions.IsWake(epoch.Stage);
    }
}

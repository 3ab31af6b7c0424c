using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;

namespace SpdBench.Datasets.Leaks;

/// <summary>
/// Subjects, sessions or recordings that have one label each, so that a model which recognises the group knows the
/// label.
/// </summary>
/// <param name="Numbers">Each row's group.</param>
/// <param name="HasOneLabel">For each group.</param>
/// <param name="IsUnavoidable">Whether some class has a single recording, so that no split can keep recordings whole.</param>
internal sealed record LabelledGroups(Grouping By, int[] Numbers, bool[] HasOneLabel, bool IsUnavoidable)
{
    /// <summary>A target is as good as constant where its variance is under this share of the whole data set's.</summary>
    private const double ConstantShare = 0.01;

    private const double MinShareOfSamples = 0.05;
    private const int MinSizeWithStrays = 15;
    private const double MaxStrays = 0.21;

    /// <summary>The coarsest grouping first.</summary>
    /// <param name="cutFromRecordings">Whether the epochs are known to have been cut from continuous recordings.</param>
    public static List<LabelledGroups> Find(SampleSet samples, bool cutFromRecordings)
    {
        var labels = samples.Labels;
        return [.. Enum.GetValues<Grouping>()
            .Where(by => labels.ColumnOrNull(by) is not null)
            .Where(by => by != Grouping.Recording || cutFromRecordings || !FilesOnlySortByClass(samples))
            .Select(by => Of(labels, by))
            .OfType<LabelledGroups>()];
    }

    private static LabelledGroups? Of(SampleLabels labels, Grouping by)
    {
        var numbers = labels.Nested(by);
        int[][] groups = [.. labels.AllRows().GroupBy(row => numbers[row], (_, rows) => rows.ToArray())];
        var spread = labels.Targets is { } all ? RobustVariance(all) : 0;
        var classSizes = (labels.Labels ?? []).CountBy(label => label).ToDictionary();
        bool IsConstant(int[] rows)
        {
            if (labels.Labels is not { } classes)
            {
                return Variance(Array.ConvertAll(rows, row => labels.Targets![row])) <= ConstantShare * spread;
            }

            // A large group may have a few strays, if they are far fewer than the data set's other classes would give it.
            var (label, count) = rows.CountBy(row => classes[row]).MaxBy(entry => entry.Value);
            var strays = 1 - ((double)count / rows.Length);
            return strays <= (rows.Length < MinSizeWithStrays ? 0 : MaxStrays * (1 - ((double)classSizes[label] / labels.Count)));
        }

        var hasOneLabel = Array.ConvertAll(groups, rows => rows.Length > 1 && IsConstant(rows));
        var constant = groups.Where((_, group) => hasOneLabel[group]).ToList();
        if (constant.Sum(rows => rows.Length) < MinShareOfSamples * labels.Count
            || !IsBeyondChance(labels, groups, constant.Count))
        {
            return null;
        }

        var isUnavoidable = by == Grouping.Recording && labels.Labels is { } classes
            && labels.AllRows()
                .GroupBy(row => classes[row], row => numbers[row])
                .Any(recordings => recordings.Distinct().Count() == 1);
        return new(by, numbers, hasOneLabel, isUnavoidable);
    }

    /// <summary>Small groups often have one label by chance: two samples of two even classes do half the time.</summary>
    private static bool IsBeyondChance(SampleLabels labels, int[][] groups, int constant)
    {
        // Two normal values lie close enough to count as constant about one time in nine, as two of nine even classes agree.
        double[] shares = labels.Labels is { } classes
            ? [.. classes.CountBy(label => label).Select(count => (double)count.Value / labels.Count)]
            : [.. Enumerable.Repeat(1.0 / 9, 9)];
        double[] chances = [.. groups.Where(rows => rows.Length > 1)
            .Select(rows => shares.Sum(share => Math.Pow(share, rows.Length)))];
        var deviation = Math.Sqrt(chances.Sum(chance => chance * (1 - chance)));
        return constant == groups.Length || constant - chances.Sum() > (3 * deviation) + 0.5;
    }

    /// <summary>
    /// Whether the recordings are only the numbers of files of ready-made epochs, one file for each class of a subject,
    /// which says nothing of how the epochs were recorded.
    /// </summary>
    private static bool FilesOnlySortByClass(SampleSet samples)
    {
        var labels = samples.Labels;
        var recordings = labels.Recordings!;
        var areFileNumbers = samples.Shape.Kind == DataKind.Signals
            && Groups.Numbered(recordings).Select(number => LabelText.Of(number + 1)).SequenceEqual(recordings);
        var sessions = labels.Nested(Grouping.Session);
        return areFileNumbers && labels.Labels is { } classes
            && labels.AllRows()
                .GroupBy(row => (sessions[row], labels.Splits?[row], classes[row]), row => recordings[row])
                .All(files => files.Distinct().Count() == 1);
    }

    /// <summary>From the quartiles, so that a few large targets do not make all others look alike.</summary>
    private static double RobustVariance(double[] values)
    {
        double[] sorted = [.. values.Order()];
        return Math.Pow((sorted[sorted.Length * 3 / 4] - sorted[sorted.Length / 4]) / 1.349, 2);
    }

    private static double Variance(double[] values)
    {
        var mean = values.Average();
        return values.Average(value => (value - mean) * (value - mean));
    }
}

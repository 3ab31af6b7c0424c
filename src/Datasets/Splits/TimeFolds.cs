using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Splits;

/// <summary>
/// Folds of contiguous time: fold k tests on the k-th block of every recording, and does not train on the samples next
/// to it.
/// </summary>
internal static class TimeFolds
{
    /// <param name="timeOrder">Each row's place in time; null if the rows are in that order.</param>
    /// <param name="gap">The samples left out on each side of a test block.</param>
    public static IReadOnlyList<Fold> Split(SampleLabels labels, int[]? timeOrder, int folds, int gap)
    {
        var series = Array.ConvertAll(Series(labels, folds), rows => rows.OrderBy(row => timeOrder?[row] ?? row).ToArray());
        var assigned = new int[labels.Count];
        foreach (var rows in series.SelectMany(rows => Runs(rows, labels, folds)))
        {
            foreach (var (position, row) in rows.Index())
            {
                assigned[row] = Block(position, rows.Length, folds);
            }
        }

        return [.. KFolds.FromAssignment(assigned, folds).Select((fold, index) =>
            fold with { Train = [.. series.SelectMany(rows => Clear(rows, row => assigned[row] == index, gap)).Order()] })];
    }

    private static int Block(int position, int length, int folds) => (int)((long)position * folds / length);

    /// <summary>
    /// The rows of each recording; of each session or subject, or all as one, where most recordings are too short to
    /// cut.
    /// </summary>
    private static int[][] Series(SampleLabels labels, int folds)
    {
        Grouping[] finestFirst = [Grouping.Recording, Grouping.Session, Grouping.Subject];
        foreach (var numbers in finestFirst.Select(by => labels.Nested(by)))
        {
            int[][] series = [.. labels.AllRows().GroupBy(row => numbers[row], (_, rows) => rows.ToArray())];
            if (series.Where(rows => rows.Length >= folds).Sum(rows => rows.Length) > labels.Count / 2)
            {
                return series;
            }
        }

        return [[.. labels.AllRows()]];
    }

    /// <summary>
    /// The series whole; or each class apart, where classes come in such long stretches that a block would lack one.
    /// </summary>
    private static int[][] Runs(int[] rows, SampleLabels labels, int folds)
    {
        if (labels.Labels is not { } classes)
        {
            return [rows];
        }

        int[][] byClass = [.. rows.GroupBy(row => classes[row], (_, members) => members.ToArray())];
        var filled = rows.Select((row, position) => (Block(position, rows.Length, folds), classes[row])).Distinct().Count();
        return filled < byClass.Length * folds && byClass.All(members => members.Length >= folds) ? byClass : [rows];
    }

    /// <summary>The rows of a series that are more than <paramref name="gap"/> places from every tested one.</summary>
    private static IEnumerable<int> Clear(int[] rows, Func<int, bool> isTested, int gap)
    {
        var testedBefore = new int[rows.Length + 1];
        foreach (var (position, row) in rows.Index())
        {
            testedBefore[position + 1] = testedBefore[position] + (isTested(row) ? 1 : 0);
        }

        var reach = Math.Min(gap, rows.Length);
        return rows.Where((_, position) =>
            testedBefore[Math.Min(position + reach + 1, rows.Length)] == testedBefore[Math.Max(position - reach, 0)]);
    }
}

using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Labels;

/// <summary>A column that numbers the trials of one file, and says that its rows are not in their order.</summary>
/// <param name="Sorted">The rows by number, if those are all of 0, 1, 2, … or of 1, 2, 3, …; else null.</param>
internal sealed record TrialNumbers(string Column, LabelRow[]? Sorted)
{
    /// <summary>So few values that repeat are more likely kinds of trial.</summary>
    private const int MaxKinds = 4;

    /// <summary>Null if no column speaks against the order of a file's rows.</summary>
    public static TrialNumbers? OutOfOrder(LabelTable table, LabelRow[] rows)
    {
        foreach (var column in Enumerable.Range(0, table.Header.Count).Where(column => IdText.NamesTrials(table.Header[column])))
        {
            double[] numbers = [.. rows.Select(row => LastNumber(row[column])).OfType<double>()];
            if (numbers.Length < Math.Max(2, rows.Length) || table.TagColumns.ContainsValue(column))
            {
                continue;
            }

            var distinct = numbers.Distinct().Count();
            var falls = numbers.Zip(numbers.Skip(1)).Where(step => step.Second < step.First).ToArray();

            // The count may start again with each run.
            var isRepeated = distinct < numbers.Length;
            if (falls.Length == 0 || (isRepeated && (distinct <= MaxKinds || falls.All(step => step.Second <= 1))))
            {
                continue;
            }

            var isComplete = !isRepeated && numbers.Min() <= 1 && numbers.Max() - numbers.Min() == numbers.Length - 1;
            return new(table.Header[column], isComplete ? [.. rows.OrderBy(row => LastNumber(row[column]))] : null);
        }

        return null;
    }

    private static double? LastNumber(string cell) => IdText.Words(cell) switch
    {
        [var only] => LabelText.Number(only),
        [var word, var number] when !IdText.IsNumber(word) => LabelText.Number(number),
        _ => null,
    };
}

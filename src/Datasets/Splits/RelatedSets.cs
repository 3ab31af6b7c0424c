namespace SpdBench.Datasets.Splits;

/// <summary>Sets of samples that must stay on one side of a split, such as a sample and its copies.</summary>
internal static class RelatedSets
{
    /// <summary>
    /// Each row's set, numbered by its first row; a row in none is a set of its own. Null if there are no sets.
    /// </summary>
    public static int[]? Numbers(IReadOnlyList<int[]> sets, int count)
    {
        if (sets.Count == 0)
        {
            return null;
        }

        int[] numbers = [.. Enumerable.Range(0, count)];
        foreach (var set in sets)
        {
            Array.ForEach(set, row => numbers[row] = set[0]);
        }

        return numbers;
    }

    /// <summary>The fold without the training and validation samples that share a set with a test sample.</summary>
    public static Fold Separate(Fold fold, int[] numbers)
    {
        var tested = fold.Test.Select(row => numbers[row]).ToHashSet();
        int[] Unrelated(int[] rows) => Array.FindAll(rows, row => !tested.Contains(numbers[row]));
        return fold with { Train = Unrelated(fold.Train), Validation = Unrelated(fold.Validation) };
    }
}

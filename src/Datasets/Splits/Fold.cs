namespace SpdBench.Datasets.Splits;

/// <summary>The rows that one run trains, validates and is tested on.</summary>
public sealed record Fold(int[] Train, int[] Validation, int[] Test)
{
    /// <summary>Unique among a protocol's folds for one seed; null when there is only one.</summary>
    public string? Name { get; init; }

    /// <summary>The subject (or other group) whose score this fold counts towards, where a table's n is over those.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether this tests on the held-out subjects, and so is reported apart from the cross-validation.</summary>
    public bool HeldOut { get; init; }
}

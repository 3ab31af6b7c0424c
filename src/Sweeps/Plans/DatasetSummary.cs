namespace SpdBench.Sweeps.Plans;

/// <summary>What lists show of a data set.</summary>
/// <param name="Kind"><c>signals</c>, <c>matrices</c>, <c>vectors</c>, …</param>
public sealed record DatasetSummary(string Kind, IReadOnlyList<int> Dims, int Samples)
{
    /// <summary>Samples in each class; empty for regression.</summary>
    public IReadOnlyDictionary<string, int> Classes { get; init; } = new Dictionary<string, int>();

    public int Subjects { get; init; }

    public bool Generated { get; init; }

    public double? SamplingRate { get; init; }

    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>Over the samples, for matrices.</summary>
    public ConditionNumbers? Conditioning { get; init; }

    /// <summary>Samples that are copies of an earlier one.</summary>
    public int Duplicates { get; init; }
}

public sealed record ConditionNumbers(double Min, double Median, double Max);

using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets;

/// <summary>Samples as they were loaded.</summary>
public sealed record Dataset(SampleSet Samples)
{
    /// <summary>Whether a generator drew them, so that no published figure compares with their scores.</summary>
    public bool Generated { get; init; }

    /// <summary>What was left out, mended or found suspect.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was read, for a person to check: topics such as <c>channels</c>, each with a line of text.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Description { get; init; } = [];

    /// <summary>Where each sample was read from, if they were read without labels.</summary>
    internal IReadOnlyList<SampleOrigin> Origins { get; init; } = [];
}

using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Loading;

/// <summary>What can be said of a sample in a path, a variable or a table's column.</summary>
internal enum Tag
{
    Label,
    Subject,
    Session,
    Split,
    Recording,
}

/// <summary>The samples of one file, not yet checked.</summary>
/// <param name="Samples">Gone through once, and may be computed on the way.</param>
internal sealed record Part(DataShape Shape, int Count, IEnumerable<double[]> Samples)
{
    /// <summary>What the file itself says, with an entry for each sample.</summary>
    public Dictionary<Tag, string[]> Tags { get; init; } = [];

    /// <summary>Each sample's line, if the file is a table.</summary>
    public int[]? Lines { get; init; }
}

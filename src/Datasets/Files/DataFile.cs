using System.Collections.Immutable;
using SpdBench.Datasets.Loading;

namespace SpdBench.Datasets.Files;

/// <summary>A file, with the parts of its path that the pattern captured.</summary>
internal sealed record DataFile(string Path, ImmutableDictionary<string, string> Captures)
{
    /// <summary>The path from the folder that all the data set's files share, for messages.</summary>
    public string Name { get; init; } = Path;

    public bool IsOnlyOne { get; init; }

    /// <summary>Whether the pattern spelt out its extension.</summary>
    public bool AskedFor { get; init; }

    /// <summary>Which of the listed patterns found it, from 0.</summary>
    public int Pattern { get; init; }

    public Dictionary<Tag, string> Tags() =>
        Captures.ToDictionary(capture => Enum.Parse<Tag>(capture.Key, ignoreCase: true), capture => capture.Value);
}

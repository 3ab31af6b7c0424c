using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Inputs;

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
/// <param name="Shape">Of the first sample. Later signals may be longer or shorter.</param>
/// <param name="Samples">Gone through once, and may be computed on the way.</param>
internal sealed record Part(DataShape Shape, int Count, IEnumerable<double[]> Samples)
{
    /// <summary>What the file itself says, with an entry for each sample.</summary>
    public Dictionary<Tag, string[]> Tags { get; init; } = [];

    /// <summary>Each sample's line, if the file is a table.</summary>
    public int[]? Lines { get; init; }

    /// <summary>Other variables or columns that could tell a label table which sample is which, by name.</summary>
    public Dictionary<string, string[]> Ids { get; init; } = [];

    /// <summary>Each sample's place among the file's trials, of which some may have been dropped. Null if none can be.</summary>
    public int[]? Places { get; init; }

    /// <summary>The number of trials in the file, dropped ones too.</summary>
    public int Trials { get; init; } = Count;

    /// <summary>Each sample's run, from 1, if the file holds several recordings.</summary>
    public int[]? Runs { get; init; }

    /// <summary>For each matrix, whether it is already known to be symmetric and positive definite.</summary>
    public bool[]? Sound { get; init; }

    /// <summary>How the matrices were flattened in the file, if they were.</summary>
    public TriangleOrder? Triangle { get; init; }

    public int PlaceOf(int index) => Places?[index] ?? index;

    /// <summary>The signals of several parts of one file, one part after another.</summary>
    public static Part Join(IReadOnlyList<Part> parts)
    {
        var filled = parts.Where(part => part.Count > 0).DefaultIfEmpty(parts[0]).ToArray();
        var shape = filled[0].Shape;
        if (filled.Any(
            part => part.Shape.SamplingRate != shape.SamplingRate || !part.Shape.Channels!.SequenceEqual(shape.Channels!)))
        {
            throw new InputException(
                "its runs differ in their channels or sampling rate. Choose 'channels' that all have, and set 'resample'.");
        }

        var places = new List<int>();
        var trials = 0;
        foreach (var part in parts)
        {
            places.AddRange(Enumerable.Range(0, part.Count).Select(index => trials + part.PlaceOf(index)));
            trials += part.Trials;
        }

        return new Part(shape, places.Count, filled.SelectMany(part => part.Samples))
        {
            Tags = filled[0].Tags.Keys.ToDictionary(tag => tag, tag => filled.SelectMany(part => part.Tags[tag]).ToArray()),
            Ids = filled[0].Ids.Keys.ToDictionary(name => name, name => filled.SelectMany(part => part.Ids[name]).ToArray()),
            Places = [.. places],
            Trials = trials,
        };
    }

    /// <summary>These samples' tags and ids, with other values.</summary>
    public Part Pick(int[] indices, DataShape shape, IEnumerable<double[]> samples) => new(shape, indices.Length, samples)
    {
        Tags = Tags.ToDictionary(column => column.Key, column => Array.ConvertAll(indices, index => column.Value[index])),
        Ids = Ids.ToDictionary(column => column.Key, column => Array.ConvertAll(indices, index => column.Value[index])),
    };
}

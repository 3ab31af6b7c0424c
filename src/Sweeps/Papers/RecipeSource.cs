namespace SpdBench.Sweeps.Papers;

/// <summary>Where a recipe's data come from.</summary>
public enum DataOrigin
{
    /// <summary>A generator, which a server can run.</summary>
    Generated,

    /// <summary>Stored data, by name or hash.</summary>
    Upload,

    /// <summary>Public files, which the command line downloads.</summary>
    Download,

    /// <summary>Files that users must get themselves.</summary>
    Files,
}

/// <param name="Text">The upload's name, or else which files are needed.</param>
public sealed record RecipeSource(DataOrigin Origin, string Text);

/// <summary>The part of a paper to run.</summary>
/// <param name="Datasets">Empty for all; so is <paramref name="Methods"/>.</param>
/// <param name="Seeds">How many, in place of the recipe's.</param>
public sealed record ReproductionChoice(IReadOnlyList<string> Datasets, IReadOnlyList<string> Methods, int? Seeds)
{
    /// <summary>The hashes of stored data that stand in for a recipe's own, by the data set's name.</summary>
    public IReadOnlyDictionary<string, string> Stored { get; init; } = new Dictionary<string, string>();
}

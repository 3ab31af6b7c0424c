using SpdBench.Inputs.Documents;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Service;

/// <summary>A sweep as it is submitted.</summary>
/// <param name="Sweep">The sweep file's text, YAML or JSON.</param>
public sealed record SweepRequest(string Sweep)
{
    /// <summary>What error messages call the text.</summary>
    public string? FileName { get; init; }

    /// <summary>The uploads that stand for the data sets whose files the client read, by their names in the sweep.</summary>
    public IReadOnlyDictionary<string, PreparedDataset>? Datasets { get; init; }

    /// <summary>The content of other files that the sweep names.</summary>
    public IReadOnlyList<Replacement>? Replacements { get; init; }

    /// <summary>The digests, by name, of the programs of a worker that the client will bring.</summary>
    public IReadOnlyDictionary<string, string>? Programs { get; init; }

    /// <summary>Go on with the latest sweep of the same runs, if there is one, instead of adding another.</summary>
    public bool Resume { get; init; }
}

/// <summary>What a valid sweep would do.</summary>
/// <param name="Runs">With searches the most that there can be, trials included.</param>
/// <param name="Finished">Runs that have a result already, and would not be computed.</param>
public sealed record SweepPreview(int Runs, int Finished, SweepOutline Outline)
{
    public IReadOnlyList<SearchPreview> Searches { get; init; } = [];
}

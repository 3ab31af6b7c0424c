using System.Text.Json.Nodes;

namespace SpdBench.Sweeps.Plans;

/// <summary>Everything a sweep can name.</summary>
public sealed record ModelCatalogue(
    IReadOnlyList<ModelInfo> Steps, IReadOnlyList<string> Presets, IReadOnlyList<SourceInfo> Sources)
{
    /// <summary>What the step <c>network</c> is built from.</summary>
    public IReadOnlyList<LayerEntry> Layers { get; init; } = [];
}

/// <param name="Takes">Kinds of data: <c>signals</c>, <c>matrices</c>, <c>symmetric</c>, <c>vectors</c>.</param>
/// <param name="Parameters">A JSON Schema.</param>
public sealed record LayerEntry(string Name, string Summary, IReadOnlyList<string> Takes, JsonObject Parameters);

/// <param name="Takes">Kinds of data: <c>signals</c>, <c>matrices</c>, <c>vectors</c>, …</param>
/// <param name="Predicts">Whether it ends a pipeline.</param>
/// <param name="Parameters">A JSON Schema.</param>
public sealed record ModelInfo(
    string Name, string Summary, int Version, IReadOnlyList<string> Takes, bool Predicts, JsonObject Parameters);

/// <param name="Generated">Whether it is a seeded generator, which a server can run; downloads need the command line.</param>
public sealed record SourceInfo(string Name, string Summary, bool Generated);

using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Configs;

/// <summary>
/// A named pipeline, with the grid that <c>tune: true</c> searches; null when the sweep wrote the pipeline itself.
/// </summary>
internal sealed record Preset(string Name, PipelineSpec Pipeline, MapNode? Search)
{
    public static Preset Custom(PipelineSpec pipeline) => new(pipeline.ToString(), pipeline, null);

    /// <summary>YAML of our own, without its places: errors should point at the user's line.</summary>
    public static Node Placeless(string yaml) => Node.FromJson(Yaml.Parse(yaml).ToJson());

    public Preset After(PipelineSpec prefix) =>
        new($"{prefix}+{Name}", new([.. prefix.Steps, .. Pipeline.Steps], Pipeline.Place), Search);
}

using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Pipelines;

/// <summary>
/// One step as it was written: its parameters are not bound yet, so that defaults and grids can still change them.
/// </summary>
public sealed record StepNode(StepInfo Info, MapNode Parameters, Place? Place = null)
{
    private const string NestedKey = "pipeline";

    public string Name => Info.Name;

    /// <summary>The steps inside this one, if it has a <c>pipeline</c> of its own.</summary>
    public PipelineSpec? Nested => Parameters[NestedKey] is { } steps ? PipelineSpec.Parse(steps) : null;

    /// <summary>Reads <c>name</c>, <c>name: {parameters}</c>, or the canonical <c>{name, version, parameters}</c>.</summary>
    public static StepNode Parse(Node node)
    {
        switch (node)
        {
            case ScalarNode:
                return new(StepCatalogue.Get(node.AsText("a step"), node.Place), new MapNode([], node.Place), node.Place);
            case MapNode map when map["name"] is { } name:
                map.Allow("key of a step", "name", "version", "parameters");
                var info = StepCatalogue.Get(name.AsText("a step's name"), name.Place);
                return map["version"] is { } version && (version as ScalarNode)?.Number != info.Version
                    ? throw version.Error(
                        $"this asks for version {version} of {info.Name}, and this build has version {info.Version}. "
                        + "Use one version of SpdBench on every machine, and submit the sweep again.")
                    : Of(info, map["parameters"] ?? MapNode.Empty, node.Place);
            case MapNode { Entries: [var only] }:
                return Of(StepCatalogue.Get(only.Key, only.Place), only.Value, only.Place ?? node.Place);
            case MapNode { Entries: [var first, var second, ..] }:
                throw new InputException(
                    $"'{first.Key}' and '{second.Key}' stand in one step. "
                    + "Indent parameters under their step, and start each step with '- '.",
                    second.Place ?? node.Place);
            default:
                throw node.Error($"a step is a name, or name: {{parameters}}, not {node}.");
        }
    }

    /// <summary>A new step with these parameters, not yet fitted.</summary>
    public Step Build() =>
        InputException.At(Place, () => (Step)ParameterSet.Bind(Info.Type, LayerSettings.Apply(Info.Type, Parameters), Name));

    /// <summary>The name, the version, and every parameter with defaults filled in.</summary>
    public JsonObject ToJson() =>
        new() { ["name"] = Name, ["version"] = Info.Version, ["parameters"] = ParameterSet.ToJson(Build()) };

    /// <param name="reachLayers">Whether the keys of <see cref="LayerSettings"/> may stand among the parameters.</param>
    internal static StepNode Of(StepInfo info, Node parameters, Place? place, bool reachLayers = true)
    {
        var map = parameters.AsMap($"the parameters of {info.Name}");
        var own = map.Entries.Where(entry => !reachLayers || !LayerSettings.IsSetting(info.Type, entry.Key));
        new MapNode([.. own], map.Place).Allow($"{info.Name} parameter", ParameterSet.Keys(info.Type));
        return new(info, map, place);
    }

    internal Node ToNode() => new MapNode([new MapEntry(Name, Parameters, Place)], Place);

    internal StepNode WithNested(PipelineSpec nested) =>
        this with
        {
            Parameters = Parameters.With(NestedKey, new ListNode([.. nested.Steps.Select(step => step.ToNode())], nested.Place)),
        };
}

using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Configs;

/// <summary>
/// A configuration's <c>set</c> and <c>classifier</c>. Of several presets, each takes the changes that apply to it.
/// </summary>
internal sealed class Overrides(Node? set, Node? classifier)
{
    private readonly MapNode _values = new([.. (set?.AsMap("set") ?? MapNode.Empty).Entries.SelectMany(Flatten)]);
    private readonly StepNode? _classifier = classifier is null ? null : StepNode.Parse(classifier);

    /// <summary>The <c>step.parameter</c> entries whose step the pipeline has.</summary>
    public static MapNode For(PipelineSpec pipeline, MapNode values) =>
        new([.. values.Entries.Where(entry => pipeline.Has(StepOf(entry).Name))], values.Place);

    /// <summary>The <c>step.parameter</c> keys that are set.</summary>
    public IEnumerable<string> Keys => _values.Entries.Select(entry => entry.Key);

    public List<Preset> Apply(IReadOnlyList<Preset> presets)
    {
        var among = presets.Count > 1;
        var replaced = presets.Select(preset => Replace(preset, among)).ToList();
        bool IsUsed(MapEntry entry) => replaced.Exists(preset => preset.Pipeline.Has(StepOf(entry).Name));
        if (among && _values.Entries.FirstOrDefault(entry => !IsUsed(entry)) is { } unused)
        {
            throw new InputException(
                $"none of these presets has the step {StepOf(unused).Name}, so '{unused.Key}' would change nothing.",
                unused.Place);
        }

        return replaced.ConvertAll(preset => preset with
        {
            Pipeline = preset.Pipeline.With(among ? For(preset.Pipeline, _values) : _values),
            Search = preset.Search?.Without([.. Keys]),
        });
    }

    private static StepInfo StepOf(MapEntry entry) => StepCatalogue.Get(entry.Key.Split('.')[0], entry.Place);

    // "csp: {nfilter: 4}" says the same as "csp.nfilter: 4".
    private static IEnumerable<MapEntry> Flatten(MapEntry entry) => !entry.Key.Contains('.') && entry.Value is MapNode parameters
        ? parameters.Entries.Select(parameter => parameter with { Key = $"{entry.Key}.{parameter.Key}" })
        : [entry];

    private Preset Replace(Preset preset, bool among)
    {
        if (_classifier is null || Replace(preset.Pipeline, _classifier, among) is not { } pipeline)
        {
            return preset;
        }

        var name = preset.Search is null ? pipeline.ToString() : $"{preset.Name}+{_classifier.Name}";
        return preset with { Name = name, Pipeline = pipeline };
    }

    private static PipelineSpec? Replace(PipelineSpec pipeline, StepNode classifier, bool onlyIfAlike)
    {
        var last = pipeline.Steps[^1];
        StepNode? replacement;
        if (last.Nested is { } nested)
        {
            replacement = Replace(nested, classifier, onlyIfAlike) is { } inner ? last.WithNested(inner) : null;
        }
        else
        {
            var isAlike = last.Info.Takes.Intersect(classifier.Info.Takes).Any();
            replacement = isAlike || !onlyIfAlike ? classifier : null;
        }

        return replacement is null ? null : new([.. pipeline.Steps.SkipLast(1), replacement], pipeline.Place);
    }
}

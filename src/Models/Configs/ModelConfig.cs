using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Configs;

/// <summary>One model of a sweep: a pipeline, and perhaps a search over its parameters.</summary>
/// <param name="Name">What to call it when the sweep does not say.</param>
public sealed record ModelConfig(string Name, PipelineSpec Pipeline, TuneSpec? Tune)
{
    /// <summary>The keys of a <c>configs[]</c> entry that describe its model.</summary>
    public static IReadOnlyList<string> Keys { get; } =
    [
        "pipeline", "preset", "from_moabb", "prepend", "set", "classifier", "tune",
    ];

    /// <summary>With a search, that of any candidate, since any may win.</summary>
    internal TestSampleUse UsesTestSamples => Tune is null
        ? Pipeline.UsesTestSamples
        : Tune.Grid.EachValue()
            .Aggregate(TestSampleUse.Never, (uses, values) => uses | Pipeline.With(values).UsesTestSamples);

    /// <summary>
    /// The models that one <c>configs[]</c> entry stands for: one, unless it names several presets. Other keys than
    /// <see cref="Keys"/> are ignored. They are not checked against the data yet, since a grid may still change them.
    /// </summary>
    public static IReadOnlyList<ModelConfig> Resolve(MapNode entry, MapNode defaults, DataShape shape, SampleLabels labels)
    {
        if (entry["from_moabb"] is { } file)
        {
            throw file.Error(
                "from_moabb names a file, which a server never opens. "
                + "Submit the sweep with the spdbench command, or write the steps under 'pipeline'.");
        }

        var tuning = new TuneRequest(entry["tune"]);
        var settings = new Overrides(entry["set"], entry["classifier"]);
        var prefix = entry["prepend"] is { } first ? PipelineSpec.Parse(first) : null;
        List<Preset> presets = (entry["pipeline"], entry["preset"]) switch
        {
            ({ } steps, null) => [Preset.Custom(PipelineSpec.Parse(steps))],
            (null, { } names) => Presets.Find(names, prefix?.WithDefaults(defaults).OutputShape(shape, labels) ?? shape, labels),
            (null, null) => throw entry.Error("a configuration needs 'pipeline', 'preset' or 'from_moabb'."),
            _ => throw entry.Error(
                "a configuration has 'pipeline' or 'preset', not both. Change a preset with 'set' or 'classifier'."),
        };
        ModelConfig Complete(Preset preset)
        {
            var tune = tuning.For(preset, among: presets.Count > 1);
            if (prefix is not null)
            {
                RefuseTwofold(settings.Keys.Concat(tune?.Grid.Keys ?? []), prefix, preset.Pipeline.Skip(prefix.Steps.Count));
            }

            var name = tuning.IsOn && entry["preset"] is not null ? $"{preset.Name} tuned" : preset.Name;
            return new(name, preset.Pipeline.WithDefaults(defaults), tune);
        }

        var prefixed = presets.ConvertAll(preset => prefix is null ? preset : preset.After(prefix));
        return InputException.At(entry.Place, () => settings.Apply(prefixed).ConvertAll(Complete));
    }

    /// <summary>Checks the pipeline, or each candidate of its search, against the data.</summary>
    /// <exception cref="InputException">It gives the line, the steps that do not fit, and those that would.</exception>
    public void Check(DataShape shape, SampleLabels labels)
    {
        if (Tune is null)
        {
            Pipeline.Check(shape, labels);
        }
        else
        {
            Tune.Check(Pipeline, shape, labels);
        }
    }

    // A step.parameter reaches every step of that name, so it would overwrite what was written under 'prepend'.
    private static void RefuseTwofold(IEnumerable<string> keys, PipelineSpec prefix, PipelineSpec rest)
    {
        if (keys.FirstOrDefault(key => key.Split('.')[0].Trim() is var step && prefix.Has(step) && rest.Has(step)) is { } twofold)
        {
            throw new InputException(
                $"'{twofold}' is set or searched, and would change both the prepended step of that name and the one in {rest}. "
                + "Leave it out of 'prepend'.",
                prefix.Place);
        }
    }
}

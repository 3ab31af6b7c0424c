using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Pipelines;

/// <summary>An immutable description of a pipeline, which remembers where each part was written.</summary>
public sealed class PipelineSpec(IReadOnlyList<StepNode> steps, Place? place = null) : IParameterValue<PipelineSpec>
{
    public const int MaxSteps = 32;

    public static JsonObject Schema => new()
    {
        ["type"] = "array",
        ["minItems"] = 1,
        ["items"] = new JsonObject { ["type"] = new JsonArray("string", "object") },
    };

    public IReadOnlyList<StepNode> Steps { get; } = steps;

    public Place? Place { get; } = place;

    internal TestSampleUse UsesTestSamples
    {
        get
        {
            var steps = Build().Steps;
            var uses = steps.Aggregate(TestSampleUse.Never, (all, step) => all | step.UsesTestSamples);

            // The potato may drop every training sample of the test subject, who is then new to the steps after it.
            var adaptsAfterDropping = steps.SkipWhile(step => step is not Riemannian.Potato)
                .Any(step => step.UsesTestSamples != TestSampleUse.Never);
            return adaptsAfterDropping ? uses | TestSampleUse.Unknown : uses;
        }
    }

    /// <summary>The steps, nested ones too, that need labelled samples of the domain that will be tested.</summary>
    internal IEnumerable<Step> CalibratedSteps => StepsThatAre<Transfer.ICalibrated>();

    /// <summary>The steps, nested ones too, that measure each domain on its own samples.</summary>
    internal IEnumerable<Step> MeasuringSteps => StepsThatAre<Transfer.IMeasuresDomains>();

    /// <summary>Reads a list of steps, as a sweep file or <see cref="ToJson"/> gives it.</summary>
    public static PipelineSpec Parse(Node node) => node.AsList() switch
    {
        { Count: 0 } => throw node.Error("a pipeline needs at least one step, such as [covariances, mdm]."),
        { Count: > MaxSteps } items => throw node.Error($"the pipeline has {items.Count:N0} steps; the limit is {MaxSteps}."),
        var items => new([.. items.Select(StepNode.Parse)], node.Place),
    };

    /// <summary>Reads YAML such as <c>[covariances: {estimator: oas}, mdm]</c>.</summary>
    public static PipelineSpec Parse(string yaml) => Parse(Yaml.Parse(yaml));

    /// <summary>Puts <paramref name="defaults"/> (step name → parameters) under each step's own parameters.</summary>
    /// <exception cref="InputException">They name an unknown step or parameter, whether this pipeline has it or not.</exception>
    public PipelineSpec WithDefaults(MapNode defaults) => defaults.Entries
        .Select(entry => StepNode.Of(StepCatalogue.Get(entry.Key, entry.Place), entry.Value, entry.Place, reachLayers: false))
        .Aggregate(this, (spec, given) => spec.Change(given.Name, parameters => given.Parameters.With(parameters)));

    /// <summary>
    /// Sets <c>step.parameter</c> on every step of that name, nested ones too. Further dots reach into a parameter's own keys,
    /// or into a network's layers.
    /// </summary>
    public PipelineSpec With(string key, Node value)
    {
        var path = key.Split('.', StringSplitOptions.TrimEntries);
        if (path.Length is < 2 or > Yaml.MaxDepth)
        {
            throw value.Error($"'{key}' must have the form step.parameter, such as csp.nfilter.");
        }

        if (!Has(path[0]))
        {
            throw value.Error(Names.Unknown("step of this pipeline", path[0], AllSteps().Select(step => step.Name).Distinct()));
        }

        var info = StepCatalogue.Get(path[0]);
        if (LayerSettings.Of(info.Type, path[1..], value) is { } settings)
        {
            return Change(path[0], parameters => parameters.With(settings));
        }

        StepNode.Of(info, MapNode.Empty.With(path[1], value), value.Place);
        return Change(path[0], parameters => Set(parameters, path.AsSpan(1), value));
    }

    /// <summary>Sets each <c>step.parameter</c> of a mapping.</summary>
    public PipelineSpec With(MapNode values) =>
        values.Entries.Aggregate(this, (spec, entry) => spec.With(entry.Key, entry.Value));

    /// <summary>Whether a step of this name is here, or nested in one that is.</summary>
    public bool Has(string step) => AllSteps().Any(node => node.Name.Equals(step, StringComparison.OrdinalIgnoreCase));

    /// <summary>The first <paramref name="count"/> steps.</summary>
    public PipelineSpec Take(int count) => new([.. Steps.Take(count)], Place);

    /// <summary>All but the first <paramref name="count"/> steps.</summary>
    public PipelineSpec Skip(int count) => new([.. Steps.Skip(count)], Place);

    /// <summary>A new pipeline, not yet fitted.</summary>
    public Pipeline Build() => new([.. Steps.Select(step => step.Build())]);

    /// <summary>As <see cref="Pipeline.Check"/>, with the place of the step at fault.</summary>
    public void Check(DataShape shape, SampleLabels labels) =>
        PipelineCheck.Run(Build().Steps, shape, labels, index => Steps[index].Place ?? Place);

    /// <summary>The canonical form, <c>[{name, version, parameters}]</c>: equal for any two spellings of one pipeline.</summary>
    public JsonArray ToJson() => new([.. Steps.Select(step => step.ToJson())]);

    JsonNode IParameterValue<PipelineSpec>.ToJson() => ToJson();

    /// <summary>The steps' names, joined by plus signs.</summary>
    public override string ToString() => string.Join("+", Steps.Select(step => step.Name));

    /// <summary>What the leading transformers give, as far as each takes what the one before gives.</summary>
    internal DataShape OutputShape(DataShape shape, SampleLabels labels) => Steps.Aggregate(shape, (input, step) =>
        step.Info.Takes.Contains(input.Kind) && step.Build() is Transformer transformer
            ? InputException.At(step.Place ?? Place, () => transformer.OutputShape(input, labels))
            : input);

    /// <summary>The steps, and those inside them.</summary>
    internal IEnumerable<StepNode> AllSteps() => Steps.SelectMany(step => (step.Nested?.AllSteps() ?? []).Prepend(step));

    private static MapNode Set(MapNode map, ReadOnlySpan<string> path, Node value) =>
        map.With(path[0], path.Length == 1 ? value : Set(map[path[0]] as MapNode ?? MapNode.Empty, path[1..], value));

    private IEnumerable<Step> StepsThatAre<T>() =>
        AllSteps().Where(step => step.Info.Type.IsAssignableTo(typeof(T))).Select(step => step.Build());

    private PipelineSpec Change(string name, Func<MapNode, MapNode> change) => new(
        [.. Steps
            .Select(step => step.Nested is { } nested ? step.WithNested(nested.Change(name, change)) : step)
            .Select(step =>
                step.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                    ? step with { Parameters = change(step.Parameters) }
                    : step)],
        Place);
}

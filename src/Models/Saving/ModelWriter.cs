using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Transfer;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Saving;

/// <summary>Trains a pipeline, and takes down all that it needs to predict.</summary>
internal static class ModelWriter
{
    public const string StepsName = "step";

    public static ModelFile Fit(PipelineSpec spec, TuneSpec? tune, SampleSet train, FitContext context)
    {
        RequireBuiltIn(spec);
        var chosen = new JsonObject();
        var warnings = new List<string>();
        var recording = context with
        {
            Record = (name, value) => context.Record(name, chosen[name] = value.DeepClone()),
            Warn = context.Warn + warnings.Add,
        };
        var file = Of(Tuner.Fit(spec, tune, train, recording), train, context);
        file.Header.Provenance["chosen"] = chosen;
        file.Header.Provenance["warnings"] = new JsonArray([.. warnings.Distinct().Select(text => JsonValue.Create(text))]);
        return file;
    }

    /// <param name="context">The one that it was fitted with.</param>
    public static ModelFile Of(Pipeline fitted, SampleSet train, FitContext context)
    {
        var arrays = new ArrayBlock();
        var state = new JsonObject();
        new StepState(state, arrays.Options, isReading: false, context).KeepPipeline(StepsName, fitted);
        var steps = new JsonArray([.. fitted.Steps.Select(Canonical)]);
        var calibrated = PipelineSpec.Parse(Node.FromJson(steps)).CalibratedSteps.FirstOrDefault();
        var goesByDomain = calibrated is not null || UseOf(fitted) != TestSampleUse.Never;
        var namesDomains = (train.Labels.Subjects ?? train.Labels.Sessions) is not null;
        var header = new ModelHeader(steps, state, context.Seed, train.Shape, train.Labels.Classes)
        {
            Amplitude = SampleMatch.AmplitudeOf(train),
            Domains = goesByDomain && namesDomains ? DomainMatch.DomainsOf(train.Labels) : [],
            AdaptedTo = calibrated is null ? null : Calibration.Of(calibrated, train.Labels, context.Tested).Target,
            Provenance = new()
            {
                ["version"] = typeof(ModelWriter).Assembly.GetName().Version!.ToString(3),
                ["trained_at"] = DateTime.UtcNow,
                ["samples"] = train.Count,
                ["seed"] = context.Seed,
            },
        };
        return new(header, arrays.Written);
    }

    public static TestSampleUse UseOf(Pipeline pipeline) =>
        pipeline.Steps.Aggregate(TestSampleUse.Never, (all, step) => all | step.UsesTestSamples);

    /// <summary>Before the training, which may take hours.</summary>
    public static void RequireBuiltIn(PipelineSpec spec)
    {
        var foreign = spec.AllSteps().FirstOrDefault(
            step => step.Name == ExternalModel.StepName || step.Info.Type.Assembly != typeof(Step).Assembly);
        if (foreign is not null)
        {
            throw new InputException(
                $"a model's file holds no code, so it cannot hold the step '{foreign.Name}'. "
                + "Train and save such a model with its own library.");
        }
    }

    private static JsonObject Canonical(Step step)
    {
        var info = StepInfo.Of(step.GetType());
        return new() { ["name"] = info.Name, ["version"] = info.Version, ["parameters"] = ParameterSet.ToJson(step) };
    }
}

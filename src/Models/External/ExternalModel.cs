using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.External;

/// <summary>
/// A model in another language. The program learns and predicts in one go, so it runs when predictions are asked for.
/// </summary>
/// <remarks>A program that is absent, changed or failing is an <see cref="IOException"/>: the fault may be this machine's, so the run is tried again.</remarks>
[Step(StepName, "Your own program, which is handed the training and test sets as .npz files and writes its predictions.",
    DataKind.Signals, DataKind.Matrices, DataKind.MatricesPerFrequency, DataKind.Vectors, DataKind.SleepEpochs)]
public sealed class ExternalModel : Estimator
{
    public const string StepName = "external";

    private Func<SampleSet, Predictions>? _predict;

    [Parameter("The program's name in the worker's programs file.")]
    public required string Program { get; init; }

    [Parameter("Any values for the program, which gets them as JSON.")]
    public ProgramParameters Parameters { get; init; } = ProgramParameters.Empty;

    [Parameter("The version of the program, as a hash of its command and files. Left out, it is the one that the workers offer.")]
    public string? Digest { get; init; }

    internal override TestSampleUse UsesTestSamples => TestSampleUse.Unknown;

    public override bool Supports(TaskKind task) => true;

    public override void Fit(SampleSet train, FitContext context)
    {
        var program = context.Programs.Get(Program);
        if (Digest is not null && Digest != program.Digest)
        {
            throw new IOException(
                $"this run asks for the program '{Program}' with digest {Digest}, and this worker's has {program.Digest}. Give every worker the same files, and submit the sweep again.");
        }

        _predict = test => Run(program, train, test, context);
    }

    public override Predictions Predict(SampleSet samples) => this.Fitted(_predict)(samples);

    private static void CheckUnchanged(ExternalProgram program)
    {
        if (!program.IsUnchanged())
        {
            throw new IOException(
                $"the files of the program '{program.Name}' have changed since the worker started. Start the worker again, and submit the sweep again.");
        }
    }

    private Predictions Run(ExternalProgram program, SampleSet train, SampleSet test, FitContext context)
    {
        CheckUnchanged(program);
        var folder = Directory.CreateTempSubdirectory("spdbench-external-");
        try
        {
            SampleArchive.Write(Path.Combine(folder.FullName, "train.npz"), train);
            SampleArchive.Write(Path.Combine(folder.FullName, "test.npz"), test.WithLabels(test.Labels.WithoutTruth()));
            if (context.Validation is { Count: > 0 } validation)
            {
                SampleArchive.Write(Path.Combine(folder.FullName, "validation.npz"), validation);
            }

            File.WriteAllText(Path.Combine(folder.FullName, "run.json"), Describe(train, context).ToJsonString());
            if (program.IsPersistent)
            {
                context.Programs.Processes.Run(program, folder.FullName, context);
            }
            else
            {
                ProgramProcess.Run(program, folder.FullName, context.Log, context.Cancellation);
            }

            CheckUnchanged(program);
            return PredictionArchive.Read(
                Path.Combine(folder.FullName, "predictions.npz"), program.Name, test.Count, train.Labels.Classes);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private JsonObject Describe(SampleSet train, FitContext context) => new()
    {
        ["program"] = Program,
        ["parameters"] = Parameters.ToJson(),
        ["seed"] = context.Seed,
        ["device"] = context.Device,
        ["task"] = train.Labels.Task.ToString().ToLowerInvariant(),
        ["classes"] = new JsonArray([.. train.Labels.Classes.Select(name => JsonValue.Create(name))]),
        ["kind"] = PipelineCheck.Describe(train.Shape.Kind),
        ["sampling_rate"] = train.Shape.SamplingRate,
        ["channels"] = train.Shape.Channels is { } channels
            ? new JsonArray([.. channels.Select(name => JsonValue.Create(name))])
            : null,
    };
}

using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Svm;

namespace SpdBench.Models.Riemannian;

[Step(
    "per_frequency",
    "Fits one pipeline to the matrices of each frequency, and averages their probabilities.",
    DataKind.MatricesPerFrequency)]
public sealed class PerFrequency : Estimator
{
    private DataShape? _shape;
    private IReadOnlyList<string> _classes = [];
    private Pipeline[]? _pipelines;

    [Parameter("The steps to fit at each frequency. They take matrices, and the last must give probabilities.")]
    public PipelineSpec Pipeline { get; init; } = PipelineSpec.Parse(Inputs.Documents.Node.FromJson("mdm"));

    /// <summary>The fitted pipelines, from the lowest frequency up.</summary>
    public IReadOnlyList<Pipeline> Pipelines => this.Fitted(_pipelines);

    internal override TestSampleUse UsesTestSamples => Pipeline.UsesTestSamples;

    public override void Check(DataShape input, SampleLabels labels)
    {
        Pipeline.Check(OneFrequency(input), labels);
        if (Pipeline.Steps[^1].Build() is Svc { Probability: false })
        {
            throw NoProbabilities();
        }
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        Check(this.Accept(train).Shape, train.Labels);
        this.RequireClasses(train.Labels);
        _shape = train.Shape;
        _classes = train.Labels.Classes;
        var chosen = new Dictionary<string, JsonArray>();
        var inner = context with
        {
            Checkpoints = null,
            Validation = null,
            Report = _ => { },
            Record = (name, value) => (chosen[name] = chosen.GetValueOrDefault(name) ?? []).Add(value),
        };
        _pipelines = [.. Enumerable.Range(0, train.Shape.Dims[0])
            .Select(frequency => Pipeline.Build().Fit(At(train, frequency), inner))];
        foreach (var (name, values) in chosen)
        {
            context.Record($"{name} at each frequency", values);
        }
    }

    public override Predictions Predict(SampleSet samples)
    {
        var mean = new DenseMatrix(this.Accept(samples, _shape).Count, _classes.Count);
        foreach (var (frequency, pipeline) in Pipelines.Index())
        {
            TensorPrimitives.MultiplyAdd(
                pipeline.Predict(At(samples, frequency)).Probabilities ?? throw NoProbabilities(),
                1.0 / Pipelines.Count,
                mean.Values,
                mean.Values);
        }

        return new() { Labels = ClassScores.Best(mean), Probabilities = mean.Values };
    }

    internal override void Keep(StepState state)
    {
        _shape = state.Keep("shape", _shape);
        _classes = state.Keep("classes", _classes);
        _pipelines =
        [
            .. Enumerable.Range(0, _shape.Dims[0]).Select(frequency =>
                state.KeepPipeline($"frequency {frequency}", _pipelines?[frequency] ?? Pipeline.Build())),
        ];
    }

    private static DataShape OneFrequency(DataShape input) =>
        DataShape.Matrices(input.Dims[1]) with { Channels = input.Channels };

    private SampleSet At(SampleSet samples, int frequency) =>
        this.Map(
            samples,
            OneFrequency(samples.Shape),
            (sample, output) => sample.Slice(frequency * output.Length, output.Length).CopyTo(output));

    private InputException NoProbabilities() =>
        new($"per_frequency averages probabilities, and {Pipeline.Steps[^1].Name} gives none. Give svc probability: true, or use another classifier.");
}

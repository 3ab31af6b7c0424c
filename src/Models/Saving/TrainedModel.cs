using System.Text.Json;
using System.Text.Json.Nodes;
using SpdBench.Datasets;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Saving;

/// <summary>
/// A trained pipeline with its preprocessing, classes and provenance, as <c>spdbench fit</c> saves it. Its file holds
/// numbers and names, and no code. Calls from several threads take turns.
/// </summary>
public sealed class TrainedModel
{
    private readonly ModelFile _file;
    private readonly Pipeline _pipeline;
    private readonly TestSampleUse _use;
    private readonly List<string> _warnings = [];

    internal TrainedModel(ModelFile file)
    {
        _file = file;
        try
        {
            var spec = PipelineSpec.Parse(Node.FromJson(AsOfThisRelease(Header.Pipeline)));
            var context = new FitContext { Seed = Header.Seed, Warn = _warnings.Add };
            var state = new StepState(Header.State, new ArrayBlock(file.Arrays).Options, isReading: true, context);
            _pipeline = state.KeepPipeline(ModelWriter.StepsName, spec.Build());
            _use = ModelWriter.UseOf(_pipeline);
        }
        catch (Exception error) when (IsOfDamage(error))
        {
            throw ModelFile.Damaged(error.Message, error);
        }
    }

    /// <summary>Of the samples that it takes, after preprocessing.</summary>
    public DataShape Shape => Header.Shape;

    /// <summary>In the order of the probabilities; empty for regression.</summary>
    public IReadOnlyList<string> Classes => Header.Classes;

    /// <summary>Its pipeline, its preprocessing, and what it was trained on. A new copy each time.</summary>
    public JsonObject Describe() => new()
    {
        ["pipeline"] = Header.Pipeline.DeepClone(),
        ["classes"] = JsonSerializer.SerializeToNode(Classes, ModelFile.Json),
        ["shape"] = JsonSerializer.SerializeToNode(Shape, ModelFile.Json),
        ["preparation"] = JsonSerializer.SerializeToNode(Header.Preparation, ModelFile.Json),
        ["provenance"] = Header.Provenance.DeepClone(),
    };

    private ModelHeader Header => _file.Header;

    /// <exception cref="InputException">The file is not a model, is damaged, or is of a later release.</exception>
    public static TrainedModel Load(string path) =>
        InputException.At(new Place(path), () => new TrainedModel(ModelFile.Read(path)));

    /// <summary>Trains a pipeline of built-in steps, first choosing its parameters if there is a search.</summary>
    public static TrainedModel Fit(PipelineSpec pipeline, SampleSet train, TuneSpec? tune = null, FitContext? context = null) =>
        new(ModelWriter.Fit(pipeline, tune, train, context ?? new FitContext()));

    public void Save(string path) => _file.Write(path);

    /// <summary>Labels samples that need no more preprocessing. Named channels may be in any order.</summary>
    /// <exception cref="InputException">Their channels, rate or shape are not the model's.</exception>
    public ModelOutput Predict(SampleSet samples) => Predict(samples, startIsKnown: false);

    /// <summary>Reads files as the training files were read, though without labels, and labels their samples.</summary>
    /// <exception cref="InputException">They cannot be read, or their channels, rate or shape are not the model's.</exception>
    public ModelOutput Predict(NewFiles files, CancellationToken cancellation = default)
    {
        var (data, startIsKnown) = NewFileReader.Read(files, Header.Preparation, Shape.Kind, cancellation);
        var place = files.Paths is [var only] ? new Place(only) : null;
        var output = InputException.At(place, () => Predict(data.Samples, startIsKnown));
        return output with { Origins = data.Origins, Warnings = [.. data.Warnings, .. output.Warnings] };
    }

    /// <summary>A later release reads what an earlier version of a step has saved.</summary>
    private static JsonArray AsOfThisRelease(JsonArray steps)
    {
        var current = steps.DeepClone().AsArray();
        foreach (var step in current.Select(step => step!.AsObject()))
        {
            var info = StepCatalogue.Get((string)step["name"]!);
            if ((int)step["version"]! > info.Version)
            {
                throw new InputException($"the model has a later version of {info.Name} than this program. Update SpdBench.");
            }

            step.Remove("version");
            if (step["parameters"]?["pipeline"] is JsonArray nested)
            {
                step["parameters"]!["pipeline"] = AsOfThisRelease(nested);
            }
        }

        return current;
    }

    /// <summary>What a step throws on a state that has a valid hash, and yet was not written by this program.</summary>
    private static bool IsOfDamage(Exception error) => error is JsonException or ArgumentException or InvalidDataException
        or InvalidOperationException or IndexOutOfRangeException or NullReferenceException or EndOfStreamException
        or FormatException or InvalidCastException or OverflowException;

    private ModelOutput Predict(SampleSet samples, bool startIsKnown)
    {
        if (samples.Count == 0)
        {
            throw new InputException("there is no sample to label.");
        }

        lock (_warnings)
        {
            _warnings.Clear();
            var matched = new SampleMatch(Header, _warnings.Add).Apply(samples, startIsKnown);
            var labels = new DomainMatch(Header, _use, _warnings.Add).Apply(samples.Labels);
            try
            {
                return OutputOf(_pipeline.Predict(matched.WithLabels(labels)), samples.Count);
            }
            catch (ArithmeticException error) when (error is not OverflowException)
            {
                throw new InputException($"the model cannot label these samples: {error.Message}", inner: error);
            }
            catch (Exception error) when (IsOfDamage(error))
            {
                throw ModelFile.Damaged(error.Message, error);
            }
        }
    }

    private ModelOutput OutputOf(Predictions predictions, int count)
    {
        if (!(predictions.Values ?? predictions.Probabilities ?? predictions.Decisions ?? []).All(double.IsFinite))
        {
            throw new ArithmeticException("its predictions are not finite.");
        }

        T?[]? ForEachSample<T>(IEnumerable<T>? answers)
        {
            var all = answers is null ? null : new T?[count];
            foreach (var (index, answer) in (answers ?? []).Index())
            {
                all![predictions.Rows?[index] ?? index] = answer;
            }

            return all;
        }

        return new()
        {
            Labels = ForEachSample(predictions.Labels?.Select(label => Classes[label])),
            Values = ForEachSample(predictions.Values?.Select(value => (double?)value)),
            Probabilities = ForEachSample(predictions.Probabilities?.Chunk(Classes.Count)),
            Decisions = ForEachSample(predictions.Decisions?.Chunk(Classes.Count)),
            Warnings = [.. _warnings.Distinct()],
        };
    }
}

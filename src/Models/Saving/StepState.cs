using System.Text.Json;
using System.Text.Json.Nodes;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Saving;

/// <summary>
/// Writes what a step has learned, or reads it back, so that each step lists its state once:
/// <c>_filters = state.Keep("filters", _filters)</c>. The names, and the properties of the records that are kept, are a
/// stored format. The step says which type it reads, so a file can never name one.
/// </summary>
/// <param name="context">What a step that has been read predicts with.</param>
internal sealed class StepState(JsonObject values, JsonSerializerOptions options, bool isReading, FitContext context)
{
    public bool IsReading => isReading;

    public FitContext Context => context;

    /// <summary>Gives what is read; or writes the value, and gives it back.</summary>
    public T Keep<T>(string name, T? value)
        where T : class => KeepOrNull(name, value)
        ?? throw (isReading ? Lacking(name) : new InvalidOperationException("Fit a step before saving it."));

    public T? KeepOrNull<T>(string name, T? value)
        where T : class
    {
        if (isReading)
        {
            return values[name].Deserialize<T>(options);
        }

        values[name] = JsonSerializer.SerializeToNode(value, options);
        return value;
    }

    /// <summary>Keeps a step that works inside this one.</summary>
    public T KeepStep<T>(string name, T step)
        where T : Step
    {
        var own = isReading ? values[name] as JsonObject ?? throw Lacking(name) : [];
        step.Keep(new StepState(own, options, isReading, context));
        if (!isReading)
        {
            values[name] = own;
        }

        return step;
    }

    public Pipeline KeepPipeline(string name, Pipeline pipeline)
    {
        foreach (var (index, step) in pipeline.Steps.Index())
        {
            KeepStep($"{name}/{index}", step);
        }

        return pipeline;
    }

    private static JsonException Lacking(string name) => new($"a step lacks its '{name}'.");
}

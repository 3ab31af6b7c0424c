using SpdBench.Datasets.Stored;
using SpdBench.Models.Configs;
using SpdBench.Models.Networks;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;
using SpdBench.Sweeps;

namespace SpdBench.Planning.Expansion;

/// <summary>
/// What planning learns of a configuration's last step, if that is a network. Of a search, the first candidate stands for all.
/// </summary>
/// <param name="Layers">Those of the step <c>network</c>.</param>
/// <param name="DaysPerSample">How long one core would need for a run, for each of its training samples.</param>
internal sealed record NetworkOutline(IReadOnlyList<OutlineLayer>? Layers, double DaysPerSample)
{
    /// <summary>A run that would take one core longer asks for a GPU, unless its sweep asks for a CPU.</summary>
    public const double MaxDaysOnCpu = 2;

    /// <param name="model">It has passed its check against these data.</param>
    public static NetworkOutline Of(ModelConfig model, DatasetInfo data)
    {
        var pipeline = model.Tune is { } search ? model.Pipeline.With(search.Grid.EachValue().First()) : model.Pipeline;
        var input = pipeline.OutputShape(data.Shape, data.Labels);
        var step = (Estimator)pipeline.Steps[^1].Build();
        var layers = (step as LayeredNetwork)?.Plan(input, data.Labels).Layers
            .Select(layer =>
                new OutlineLayer(layer.Name, layer.Depth, Json.Word(layer.Output.Kind), layer.Output.Dims, (long)layer.Weights));
        var days = step.WorkloadOn(input, data.Labels)?.DaysOnOneCore ?? 0;
        return new(layers?.ToList(), days * Fits(model.Tune) / data.Labels.Count);
    }

    private static double Fits(TuneSpec? search) =>
        search is null ? 1 : 1 + (search.Folds * Math.Min(search.Grid.Size, search.Random ?? int.MaxValue));
}

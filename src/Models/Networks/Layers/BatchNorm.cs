using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "batch_norm",
    "Batch normalisation of each entry of the first dimension: each channel, each feature, or each filter of temporal_conv.",
    LayerKind.Signals,
    LayerKind.Vectors)]
internal sealed class BatchNorm : Layer
{
    [Parameter("How far the running mean and variance move towards each batch's.", Positive = true, Max = 1)]
    public double Momentum { get; init; } = 0.1;

    [Parameter("Added to the variance.", Positive = true)]
    public double Epsilon { get; init; } = 1e-5;

    public override Block Build(LayerContext context)
    {
        var features = context.Input.Dims[0];
        context.UsesBatchStatistics(context.Input.Size / features);
        var scale = context.Filled("scale", 1, features);
        var shift = context.Filled("shift", 0, features);
        var mean = context.Statistic("running_mean", 0, features);
        var variance = context.Statistic("running_variance", 1, features);
        return new(context.Input, (x, pass) =>
        {
            // One value has no variance, so a last batch of one vector takes the running statistics.
            var measures = pass.Training && x.numel() > features;
            if (!measures || x.device_type == DeviceType.CPU)
            {
                return nn.functional.batch_norm(
                    x, mean(pass), variance(pass), scale(pass), shift(pass), measures, Momentum, Epsilon);
            }

            // On the lazy device, which tests this path, libtorch loses its own update of the running values.
            var values = x.detach().transpose(0, 1).flatten(1);
            var batchMean = values.mean([1]);
            Follow(mean(pass), batchMean);
            Follow(variance(pass), (values - batchMean.unsqueeze(1)).square().sum(1) / (values.shape[1] - 1));
            return nn.functional.batch_norm(x, null, null, scale(pass), shift(pass), training: true, Momentum, Epsilon);
        });
    }

    public void Follow(Tensor running, Tensor batch) => running.add_(batch - running, Momentum);
}

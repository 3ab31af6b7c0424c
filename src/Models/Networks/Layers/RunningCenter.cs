using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Building;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "running_center",
    "Subtracts a running mean from each feature. In training the mean first moves towards the batch's, without a gradient.",
    LayerKind.Vectors)]
internal sealed class RunningCenter : Layer
{
    [Parameter("How far the running mean moves towards a full batch's. A short last batch moves it less.", Positive = true, Max = 1)]
    public double Momentum { get; init; } = 0.9;

    public override Block Build(LayerContext context)
    {
        context.UsesBatchStatistics(values: 1);
        var running = context.Statistic("running_mean", 0, context.Input.Last);
        return new(context.Input, (x, pass) =>
        {
            if (pass.Training)
            {
                running(pass).add_(x.detach().mean([0]) - running(pass), Momentum * pass.Moment.BatchShare);
            }

            return x - running(pass);
        });
    }
}

using System.Text.Json;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks;
using SpdBench.Models.Pipelines;

namespace SpdBench.Benchmarks.Networks;

/// <summary>One column of the LieBN paper's table.</summary>
internal sealed record Configuration(string Name, NormKind Norm, LieMetric Metric = LieMetric.Aim, double Theta = 1)
{
    private const int Epochs = 4;

    public static readonly Configuration[] All =
    [
        new("SPDNet", NormKind.None),
        new("SPDNetBN", NormKind.Mean),
        new("AIM-(1)", NormKind.Lie),
        new("LEM-(1)", NormKind.Lie, LieMetric.Lem),
        new("LCM-(1)", NormKind.Lie, LieMetric.Lcm),
        new("AIM-(1.5)", NormKind.Lie, LieMetric.Aim, 1.5),
        new("LCM-(0.5)", NormKind.Lie, LieMetric.Lcm, 0.5),
    ];

    /// <summary>Trains on small matrices until .NET has finished recompiling, as it has some seconds into a real sweep.</summary>
    public static void WarmUp(bool network = false)
    {
        var small = new Shape("", [14, 13, 12], 300, 3);
        var samples = small.Draw();
        for (var until = Timing.Now + (network ? 4 : 2); Timing.Now < until;)
        {
            foreach (var configuration in All)
            {
                _ = network ? configuration.NetworkEpochSeconds(small, samples) : configuration.EpochSeconds(small, samples);
            }
        }
    }

    /// <summary>Reads {configuration: seconds}.</summary>
    public static double[]? Seconds(string? json, Configuration[] configurations) =>
        json is not null && JsonSerializer.Deserialize<Dictionary<string, double>>(json) is { } seconds
            ? [.. configurations.Select(configuration => seconds[configuration.Name])]
            : null;

    public double EpochSeconds(Shape shape, SampleSet samples, OptimizerKind optimizer = OptimizerKind.RiemannianAdam)
    {
        var net = new SpdNet
        {
            Dims = shape.Dims,
            Norm = Norm,
            Metric = Metric,
            Theta = Theta,
            Optimizer = optimizer,
            Epochs = Epochs,
        };
        return EpochSeconds(net, samples);
    }

    /// <summary>The same layers, as a sweep file gives them to the step <c>network</c>.</summary>
    public double NetworkEpochSeconds(Shape shape, SampleSet samples)
    {
        var stages = shape.Dims.Skip(1).Select(size =>
            $"bimap: {{size: {size}}}, spd_norm: {{kind: {Norm}, metric: {Metric}, theta: {Theta}}}");
        var spec = PipelineSpec.Parse(
            $"[network: {{layers: [{string.Join(", reeig, ", stages)}, logeig, linear], epochs: {Epochs}}}]");
        return EpochSeconds(spec.Steps[0].Build(), samples);
    }

    /// <summary>The shortest of the epochs after a first, as the peer measures.</summary>
    private static double EpochSeconds(Step step, SampleSet samples)
    {
        List<double> ends = [];
        step.Fit(samples, new() { Report = _ => ends.Add(Timing.Now) });
        return ends.Zip(ends.Skip(1), (start, end) => end - start).Min();
    }
}

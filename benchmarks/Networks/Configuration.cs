using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks;

namespace SpdBench.Benchmarks.Networks;

/// <summary>One column of the LieBN paper's table.</summary>
internal sealed record Configuration(string Name, NormKind Norm, LieMetric Metric = LieMetric.Aim, double Theta = 1)
{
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

    /// <summary>The median of three epochs after a first, as the peer measures.</summary>
    public double EpochSeconds(Shape shape, SampleSet samples, ComputePath path = ComputePath.Tuned, OptimizerKind optimizer = OptimizerKind.RiemannianAdam)
    {
        List<double> seconds = [];
        new SpdNet { Dims = shape.Dims, Norm = Norm, Metric = Metric, Theta = Theta, Path = path, Optimizer = optimizer, Epochs = 4 }
            .Fit(samples, new() { Report = point => seconds.Add(point.Seconds) });
        return seconds.Skip(1).Order().ElementAt(1);
    }

    /// <summary>Trains on small matrices until .NET has finished recompiling, as it has a second into a real sweep.</summary>
    public static void WarmUp()
    {
        var small = new Shape("", [12, 10, 8], 600, 3);
        var samples = small.Draw();
        for (var until = Environment.TickCount64 + 2000; Environment.TickCount64 < until;)
        {
            Array.ForEach(All, configuration => configuration.EpochSeconds(small, samples));
        }
    }
}

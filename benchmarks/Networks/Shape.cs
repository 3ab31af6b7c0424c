using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Benchmarks.Networks;

/// <summary>The sizes of one data set of the LieBN benchmark.</summary>
internal sealed record Shape(string Name, int[] Dims, int Count, int Classes)
{
    public static readonly Shape Fpha = new("FPHA", [63, 33], 600, 45);

    public static readonly Shape[] All =
    [
        new("Radar", [20, 16, 12], 1500, 3),
        Fpha,
        new("HDM05", [93, 30], 1043, 117),
        new("AFEW", [400, 200, 100, 50], 120, 7),
    ];

    public static double[] Wishart(int count, int n)
    {
        var (random, values, signals) = (new RandomState(0), new double[count * n * n], new double[2 * n * n]);
        for (var index = 0; index < count; index++)
        {
            foreach (ref var signal in signals.AsSpan())
            {
                signal = random.Normal();
            }

            Matrix.Gram(signals, values.AsSpan(index * n * n, n * n), n, 2 * n, 0.5 / n);
        }

        return values;
    }

    /// <summary>The real matrices where they are at hand, else drawn ones.</summary>
    public (SampleSet Samples, string Origin) Load() =>
        this == Fpha && Networks.Fpha.Training() is { } real ? (real, "real") : (Draw(), "Wishart");

    public SampleSet Draw() => new(DataShape.Matrices(Dims[0]), Wishart(Count, Dims[0]), new SampleLabels(Count)
    {
        Classes = [.. Enumerable.Range(0, Classes).Select(label => $"{label:000}")],
        Labels = [.. Enumerable.Range(0, Count).Select(index => index % Classes)],
    });
}

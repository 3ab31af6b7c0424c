using System.Globalization;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Benchmarks.Networks;

/// <summary>An epoch of the presets, beside their authors' code. The variables MATT, SPDNN and RMLR name its folders.</summary>
internal static class Published
{
    private const int MattTraining = 300;
    private const int MattValidating = 100;

    public static (string Name, string Repository)[] All { get; } =
    [
        ("MAtt", "MATT"),
        ("RResNet-AIM", "SPDNN"),
        ("RResNet-LEM", "SPDNN"),
        ("SPDNetMLR", "SPDNN"),
        ("MLR-AIM", "RMLR"),
        ("MLR-LEM", "RMLR"),
        ("MLR-LCM", "RMLR"),
        ("MLR-PCM", "RMLR"),
        ("MLR-BWCM", "RMLR"),
    ];

    public static void Print((string Name, string Repository)[] networks)
    {
        var (matrices, origin) = Shape.All.Single(shape => shape.Name.Equals("FPHA", StringComparison.OrdinalIgnoreCase)).Load();
        Markdown.Table($"Published networks ({origin} FPHA): ms an epoch", "", "ours", "authors'", "ratio");
        var onMatrices = new List<(double Ours, double Theirs)>();
        foreach (var (name, repository) in networks)
        {
            var samples = name == "MAtt" ? Trials() : matrices;
            var ours = EpochSeconds(name, samples);
            var theirs = AuthorsSeconds(name, repository, samples);
            Markdown.Row(name, $"{1e3 * ours:0}", $"{1e3 * theirs:0}", Markdown.Ratio(theirs is null ? null : [theirs.Value], [ours]));
            if (name != "MAtt" && theirs is not null)
            {
                onMatrices.Add((ours, theirs.Value));
            }
        }

        if (onMatrices.Count > 1)
        {
            var ratio = Markdown.Ratio([.. onMatrices.Select(pair => pair.Theirs)], [.. onMatrices.Select(pair => pair.Ours)]);
            Markdown.Row("RResNet and the heads, geometric mean", "", "", ratio);
        }
    }

    /// <summary>Noise in the shape of one subject's training and validation sessions of MAMEM.</summary>
    private static SampleSet Trials()
    {
        var random = new Random(0);
        var rows = Enumerable.Range(0, MattTraining + MattValidating).ToList();
        return SampleSets.OfSignals(rows.ConvertAll(_ => DenseMatrix.Create(8, 125, (_, _) => random.NextDouble() - 0.5)), 125)
            .WithClasses(rows.ConvertAll(row => row % 5));
    }

    /// <summary>The shortest of the epochs after a first, as the peer measures. It trains for some seconds, while .NET recompiles.</summary>
    private static double EpochSeconds(string name, SampleSet samples)
    {
        var epochs = name == "MLR-AIM" ? 3 : 20;
        var entry = Yaml.Parse($"{{preset: network/{name}, set: {{network.epochs: {epochs}}}}}").AsMap("a configuration");
        var pipeline = ModelConfig.Resolve(entry, MapNode.Empty, samples.Shape, samples.Labels)[0].Pipeline.Build();
        List<double> ends = [];
        var context = new FitContext { Report = _ => ends.Add(Timing.Now) };
        if (name == "MAtt")
        {
            context = context with { Validation = samples.Select([.. Enumerable.Range(MattTraining, MattValidating)]) };
            samples = samples.Select([.. Enumerable.Range(0, MattTraining)]);
        }

        pipeline.Fit(samples, context);
        return ends.Zip(ends.Skip(1), (start, end) => end - start).Min();
    }

    private static double? AuthorsSeconds(string name, string repository, SampleSet samples)
    {
        if (Environment.GetEnvironmentVariable(repository) is not { Length: > 0 } folder)
        {
            return null;
        }

        var shape = samples.Shape.Dims.Select(length => $"{length}");
        return Peer.Outputs("peer_published.py", samples, files => [folder, name, .. files, .. shape])
            .Min(output => (double?)double.Parse(output, CultureInfo.InvariantCulture));
    }
}

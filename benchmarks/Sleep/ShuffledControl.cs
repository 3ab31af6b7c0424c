using SpdBench.Datasets;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;

namespace SpdBench.Benchmarks.Sleep;

/// <summary>With shuffled training labels a model must stay at chance, or the truth is reaching it some other way.</summary>
internal static class ShuffledControl
{
    private const uint Seed = 42;

    public static async Task RunAsync(string path)
    {
        var sweep = Yaml.Read(path).AsMap("a sweep");
        var spec = ParameterSet.Bind<DatasetSpec>(sweep["datasets"]!.AsList()[0].AsMap("a data set").Without("name"), "a data set");
        var samples = (
            await DatasetLoader.LoadAsync(
                spec,
                new LoadContext { BaseFolder = Path.GetDirectoryName(Path.GetFullPath(path))! })).Samples;
        var pipeline = PipelineSpec.Parse("[spdtransnet]").WithDefaults(sweep["defaults"]!.AsMap("defaults"));
        foreach (var fold in ParameterSet.Bind<Protocol>(sweep["protocol"]!, "protocol").Split(samples.Labels, Seed))
        {
            var (train, test) = (samples.Select(fold.Train), samples.Select(fold.Test));
            int[] labels = [.. train.Labels.Labels!];
            new RandomState(Seed).Shuffle<int>(labels);
            var predictions = pipeline.Build()
                .Fit(train.WithLabels(train.Labels with { Labels = labels }), new FitContext { Seed = Seed })
                .Predict(test);
            Console.WriteLine(
                $"fold {fold.Name}: macro F1 "
                + $"{ValidationMetrics.MacroF1(predictions.Labels!, test.Labels.Select(predictions.Rows!).Labels!):F3}");
        }
    }
}

using SpdBench.Datasets;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Benchmarks.Networks;

/// <summary>The real FPHA matrices, from the folder that the variable FPHA names.</summary>
internal static class Fpha
{
    /// <summary>The 600 training matrices; null if no folder is named.</summary>
    public static SampleSet? Training()
    {
        if (Environment.GetEnvironmentVariable("FPHA") is not { Length: > 0 } folder)
        {
            return null;
        }

        var spec = ParameterSet.Bind<DatasetSpec>(Yaml.Parse("files: train/{label}/*.mat"), "FPHA");
        return DatasetLoader.LoadAsync(spec, new LoadContext { BaseFolder = folder }).GetAwaiter().GetResult().Samples;
    }
}

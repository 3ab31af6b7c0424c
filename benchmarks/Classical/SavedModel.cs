using System.Diagnostics;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Benchmarks.Classical;

/// <summary>How long a model from a file takes to label one matrix, as in an online experiment.</summary>
internal static class SavedModel
{
    private const int Calls = 10_000;

    public static void Run(SampleSet samples)
    {
        var path = Path.GetTempFileName();
        TrainedModel.Fit(PipelineSpec.Parse("[mdm]"), samples).Save(path);
        var model = TrainedModel.Load(path);
        File.Delete(path);

        var milliseconds = new double[Calls];
        for (var call = 0; call < Calls; call++)
        {
            var matrix = samples.MatrixAt(call % samples.Count);
            var started = Stopwatch.GetTimestamp();
            model.Predict(SampleSets.OfMatrices([matrix]));
            milliseconds[call] = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        }

        var first = milliseconds[0];
        Array.Sort(milliseconds);
        Console.WriteLine(
            $"mdm with {model.Classes.Count} classes labels one matrix of {string.Join(" × ", model.Shape.Dims)}: "
            + $"median {milliseconds[Calls / 2]:0.000} ms, 99th percentile {milliseconds[Calls * 99 / 100]:0.000} ms, "
            + $"the first call {first:0} ms");
    }
}

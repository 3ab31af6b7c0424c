using SpdBench.Datasets;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Worker.Running;

/// <summary>
/// What steps that use no labels and no other sample make of a whole data set, computed once for all of a worker's slots.
/// </summary>
internal static class DerivedData
{
    /// <summary>Past this many values at any step, each run transforms only the samples that it needs.</summary>
    private const long MaxValues = 1 << 27;

    /// <summary>
    /// The path of the result. Null when it is too large, or some sample fails, which should fail only the runs that use it.
    /// </summary>
    public static string? Ensure(string folder, string dataHash, string dataPath, PipelineSpec steps)
    {
        var path = Path.Combine(folder, Identity.Of(dataHash + steps.ToJson().ToJsonString()));
        if (File.Exists(path))
        {
            File.SetLastAccessTimeUtc(path, DateTime.UtcNow);
            return path;
        }

        Directory.CreateDirectory(folder);
        using var turn = FileLock.Take(path + ".lock");
        var refusal = path + ".unshared";
        if (!File.Exists(path) && !File.Exists(refusal) && !TryWrite(path, dataPath, steps.Build()))
        {
            File.Create(refusal).Dispose();
        }

        return File.Exists(path) ? path : null;
    }

    private static bool TryWrite(string path, string dataPath, Pipeline pipeline)
    {
        using var data = DatasetFile.Open(dataPath);
        var shape = data.Info.Shape;
        var labels = data.Info.Labels;
        if (pipeline.Steps.Cast<Transformer>().Any(step =>
            (long)(shape = step.OutputShape(shape, labels)).Size * labels.Count > MaxValues))
        {
            return false;
        }

        try
        {
            var samples = pipeline.Transform(data.Samples);
            using (var file = File.Create(path + ".partial"))
            {
                DatasetFile.Write(file, new Dataset(samples));
                file.Flush(flushToDisk: true);
            }

            File.Move(path + ".partial", path, overwrite: true);
            return true;
        }
        catch (Exception error) when (error is InputException or ArithmeticException)
        {
            return false;
        }
    }
}

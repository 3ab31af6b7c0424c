using System.Text.Json;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Tuning;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Worker.Running;

/// <summary>Trains on all of a data set, in this process.</summary>
internal sealed class WholeFit(string dataPath, string cacheFolder, FitContext context)
{
    public static PipelineSpec PipelineOf(JobSpec job) =>
        PipelineSpec.Parse(Node.FromJson(JsonSerializer.SerializeToNode(job.Pipeline, Json.Options)));

    public ModelFile Train(JobSpec job)
    {
        using var data = DatasetFile.Open(dataPath);
        var tune = job.Tune is null ? null : TuneSpec.Parse(Node.FromJson(job.Tune));
        return ModelWriter.Fit(PipelineOf(job), tune, data.Samples, context.ScoredBy(job.TuneMetric));
    }

    /// <summary>One run of a search whose training set is all of the data.</summary>
    public TrialResult Try(PlannedRun run)
    {
        using var job = new LoadedJob(run.Job.Json, dataPath, FileCache.Derived(cacheFolder));
        var fold = job.Narrow(new Fold([.. Enumerable.Range(0, job.Samples.Count)], [], []));
        var test = job.Samples.Select(fold.Test);
        var quiet = context with
        {
            Seed = (uint)run.Seed,
            StopAfterEpoch = job.Trial!.StopAfter,
            Report = _ => { },
            Log = _ => { },
            Warn = _ => { },
        };
        try
        {
            var fitted = job.Pipeline.Build().Fit(job.Samples.Select(fold.Train), quiet);
            var predictions = RunScores.Pair(fitted.Predict(test), test.Labels, fold.Test, hypnogram: false);
            return new(Scores.One(run.Metric, predictions, run.Seed), null) { Predictions = predictions.ForMetrics([run.Metric]) };
        }
        catch (Exception error) when (error is InputException or ArithmeticException)
        {
            return new(null, error.Message);
        }
    }
}

using System.Diagnostics;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Tuning;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Slots;

namespace SpdBench.Worker.Running;

/// <summary>Does one run after another: splits, fits, predicts and scores.</summary>
internal sealed class RunExecutor : IDisposable
{
    private LoadedJob? _job;
    private ExternalPrograms? _programs;
    private (string Key, ILookup<string?, Fold> Folds)? _split;

    public Outcome Execute(RunSession session)
    {
        var task = session.Task;
        var lease = task.Lease;
        var journal = new RunJournal(task.Device, session.Advance);
        Outcome End(Ending ending, TestPredictions? predictions = null)
        {
            var provenance = Machine.Provenance(journal.Device, Path.GetFileName(task.DataPath));
            var detail = PackedDetail.Pack(journal.ToDetail(provenance, predictions));
            return new(lease.RunId, lease.Attempt, ending) { Detail = detail };
        }

        try
        {
            var (job, programs) = Load(task);
            var clock = Stopwatch.StartNew();
            var lastEpochs = new List<int[]>();
            var predictions = FitAndPredict(job, FoldOf(job, lease), programs, session, journal, lastEpochs);
            var scores = Scores.All(predictions, lease.Seed)
                .Concat(BestEpochScores.Of(predictions, lastEpochs, lease.Seed))
                .Concat(journal.Training?.ToMetrics() ?? [])
                .ToDictionary();
            var seconds = clock.Elapsed.TotalSeconds + journal.EarlierSeconds;
            var result = new RunResult(scores, seconds, journal.EpochSeconds, journal.Warnings);
            return End(Ending.Succeeded, predictions) with { Result = result };
        }
        catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested)
        {
            return End(Ending.HandedBack);
        }
        catch (Exception error) when (error is InputException or ArithmeticException)
        {
            return End(Ending.Failed) with { Error = error.Message };
        }
        catch (ProgramFailedException error) when (_job?.Trial is not null)
        {
            // It is tried again all the same, so that one broken worker does not decide the search.
            return End(Ending.Crashed) with { Error = error.Message, CandidateFailed = true };
        }
        catch (Exception error)
        {
            // A lack of memory or disk, a broken installation, or a fault of ours: another worker may fare better.
            Array.ForEach(error.ToString().Split('\n'), journal.Log);
            return End(Ending.Crashed) with { Error = $"{error.GetType().Name}: {error.Message}" };
        }
    }

    public void Dispose()
    {
        _job?.Dispose();
        _programs?.Processes.EndAll();
    }

    /// <summary>Starts the program that stays up, so that it loads its libraries while the sweep is planned.</summary>
    public void WarmUp(string programsFile)
    {
        try
        {
            (_programs ??= ExternalPrograms.Read(programsFile)).WarmUp();
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            // The first run that needs it will say so.
        }
    }

    /// <summary>The job was valid when it was planned, so whatever is wrong here is wrong with this machine.</summary>
    private (LoadedJob, ExternalPrograms) Load(SlotTask task)
    {
        try
        {
            if (_job?.Json != task.Lease.Job)
            {
                _job?.Dispose();
                _job = null;
                _job = new LoadedJob(task.Lease.Job, task.DataPath, FileCache.Derived(task.CacheFolder));
            }

            return (
                _job,
                task.ProgramsFile is { } file && _job.Pipeline.Has(ExternalModel.StepName)
                    ? _programs ??= ExternalPrograms.Read(file)
                    : ExternalPrograms.None);
        }
        catch (InputException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    /// <summary>Consecutive runs differ in configuration or fold, and so share one seed's folds.</summary>
    private Fold FoldOf(LoadedJob job, Lease lease)
    {
        var seed = job.Trial?.SplitSeed ?? lease.Seed;
        var key = $"{job.SplitKey} {seed}";
        if (_split?.Key != key)
        {
            _split = (key, job.Folds((uint)seed).ToLookup(fold => fold.Name));
        }

        return job.Narrow(_split.Value.Folds[lease.Fold].Single());
    }

    /// <param name="lastEpochs">Takes the classes that a network gives the test samples after each of its last epochs.</param>
    private static TestPredictions FitAndPredict(
        LoadedJob job,
        Fold fold,
        ExternalPrograms programs,
        RunSession session,
        RunJournal journal,
        List<int[]> lastEpochs)
    {
        var test = job.Samples.Select(fold.Test);
        var task = session.Task;
        var context = journal.Attach(new FitContext
        {
            Seed = (uint)task.Lease.Seed,
            Device = task.Device,
            LeaveDevice = task.Device == "cpu" || task.Lease.DemandsGpu ? null : journal.LeaveDevice,
            Threads = Math.Min(task.Lease.Cpus, Environment.ProcessorCount),
            Validation = fold.Validation.Length == 0 ? null : job.Samples.Select(fold.Validation),
            Tested = test.Labels,
            CacheFolder = FileCache.Derived(task.CacheFolder),
            Programs = programs,
            StoredFiles = task.StoredFiles ?? [],
            Checkpoints = session,
            Cancellation = session.Cancellation,
            LastEpochs = LastEpochs.Of(test, lastEpochs.AddRange),
            StopAfterEpoch = job.Trial?.StopAfter,
        }).ScoredBy(job.TuneMetric);
        if (task.CheckpointPath is not null)
        {
            journal.Log($"Resumed from a checkpoint of an earlier attempt{(job.Trial is null ? "" : " or budget")}.");
        }

        var pipeline = Tuner.Fit(job.Pipeline, job.Tune, job.Samples.Select(fold.Train), context);
        if (pipeline.Steps.OfType<Potato>().ToList() is [_, ..] potatoes)
        {
            journal.Training = new(potatoes.Sum(potato => potato.Dropped), fold.Train.Length);
        }

        var isHypnogram = job.Samples.Shape.Kind == DataKind.SleepEpochs;
        return RunScores.Pair(pipeline.Predict(test), test.Labels, fold.Test, isHypnogram);
    }
}

using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tuning;

/// <summary>
/// Cross-validates candidates as a tree: those that begin with the same steps share one fit of them in each fold,
/// and leading stateless steps are applied once for all folds.
/// </summary>
internal sealed class CandidateSearch(
    IReadOnlyList<PipelineSpec> candidates, IReadOnlyList<string> names, IReadOnlyList<Fold> folds)
{
    private readonly List<double>[] _scores = [.. candidates.Select(_ => new List<double>())];
    private readonly Exception?[] _failures = new Exception?[candidates.Count];

    /// <summary>The index of the best candidate. One that fails is passed over with a warning, unless all do.</summary>
    public int Best(SampleSet train, FitContext context)
    {
        var quiet = context with
        {
            Checkpoints = null,
            LastEpochs = null,
            LeaveDevice = context.LeaveDevice is null ? null : () => { },
            Record = (_, _) => { },
            Report = _ => { },
            Log = _ => { },
            Warn = _ => { },
        };
        Share([.. Enumerable.Range(0, candidates.Count)], 0, train, quiet);
        var failed = Array.FindIndex(_failures, failure => failure is not null);
        if (Array.TrueForAll(_failures, failure => failure is not null))
        {
            throw _failures[0]!;
        }

        if (failed >= 0)
        {
            context.Warn(
                $"{_failures.Count(failure => failure is not null)} of {candidates.Count} candidates failed and were passed "
                + $"over. The first, {names[failed]}: {_failures[failed]!.Message}");
        }

        double[] means = [.. _scores.Select((scores, index) => _failures[index] is null ? InnerFolds.Mean(scores) : double.NaN)];
        foreach (var (name, mean) in names.Zip(means).Where(candidate => !double.IsNaN(candidate.Second)))
        {
            context.Log($"candidate {name} scored {mean:G6}");
        }

        return InnerFolds.Best(means);
    }

    private void Share(int[] group, int depth, SampleSet samples, FitContext context) => Branch(group, depth, (branch, step) =>
    {
        if (step is Transformer { IsStateless: true } stateless)
        {
            var (next, nextContext) = Pipeline.Advance(stateless, samples, context);
            Share(branch, depth + 1, next, nextContext);
            return;
        }

        foreach (var fold in folds)
        {
            var test = samples.Select(fold.Test);
            Evaluate(
                branch, depth, samples.Select(fold.Train), test.WithLabels(test.Labels.WithoutTruth()), test.Labels, context);
        }
    });

    private void Evaluate(int[] group, int depth, SampleSet train, SampleSet test, SampleLabels truth, FitContext context) =>
        Branch(group, depth, (branch, step) =>
    {
        if (step is Transformer transformer)
        {
            var (next, nextContext) = Pipeline.Advance(transformer, train, context);
            Evaluate(branch, depth + 1, next, transformer.Transform(test), truth, nextContext);
            return;
        }

        context.Cancellation.ThrowIfCancellationRequested();
        step.Fit(train, context);
        var score = (context.Score ?? DefaultScore.Of)(((Estimator)step).Predict(test), truth);
        foreach (var index in branch)
        {
            _scores[index].Add(score);
        }
    });

    private void Branch(int[] group, int depth, Action<int[], Step> visit)
    {
        foreach (var branch in group.Where(index => _failures[index] is null).GroupBy(index =>
            candidates[index].Steps[depth].ToJson().ToJsonString()))
        {
            try
            {
                visit([.. branch], candidates[branch.First()].Steps[depth].Build());
            }
            catch (Exception error) when (error is InputException or ArithmeticException or ProgramFailedException)
            {
                foreach (var index in branch)
                {
                    _failures[index] = error;
                }
            }
        }
    }
}

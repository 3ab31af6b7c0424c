using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tuning;

/// <summary>
/// Cross-validates candidates as a tree: those that begin with the same steps share one fit of them in each fold,
/// and leading stateless steps are applied once for all folds. What an earlier attempt has scored is not fitted again.
/// </summary>
internal sealed class CandidateSearch(
    IReadOnlyList<PipelineSpec> candidates,
    IReadOnlyList<string> names,
    IReadOnlyList<Fold> folds,
    InnerScoring scoring,
    SearchProgress progress)
{
    private readonly Exception?[] _failures = progress.Failures;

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

        var scores = _failures
            .Select((failure, index) => failure is null ? scoring.OfCandidate(progress.ResultsOf(index)) : double.NaN)
            .ToArray();
        foreach (var (name, score) in names.Zip(scores).Where(candidate => !double.IsNaN(candidate.Second)))
        {
            context.Log($"candidate {name} scored {score:G6}{(scoring.Pools ? ", on the folds' pooled predictions" : "")}");
        }

        WarnOfTie(Array.FindAll(scores, double.IsFinite), context);
        return InnerFolds.Best(scores);
    }

    /// <summary>A perfect score for all leaves nothing to choose.</summary>
    private static void WarnOfTie(double[] scores, FitContext context)
    {
        if (scores is [not 1 and var first, _, ..] && Array.TrueForAll(scores, score => score == first))
        {
            context.Warn($"all {scores.Length} candidates scored the same on the inner folds, so the first was taken.");
        }
    }

    private void Share(int[] group, int depth, SampleSet samples, FitContext context) => Branch(
        Array.FindAll(group, index => !progress.IsScored(index, folds.Count - 1)),
        depth,
        (branch, step) =>
        {
            if (step is Transformer { IsStateless: true } stateless)
            {
                var (next, nextContext) = Pipeline.Advance(stateless, samples, context);
                Share(branch, depth + 1, next, nextContext);
                return;
            }

            foreach (var (number, fold) in folds.Index())
            {
                var test = samples.Select(fold.Test);
                var held = new HeldOut(number, test.WithLabels(test.Labels.WithoutTruth()), test.Labels);
                Evaluate(branch, depth, samples.Select(fold.Train), held, context);
            }
        });

    private void Evaluate(int[] group, int depth, SampleSet train, HeldOut held, FitContext context) => Branch(
        Array.FindAll(group, index => !progress.IsScored(index, held.Fold)),
        depth,
        (branch, step) =>
        {
            if (step is Transformer transformer)
            {
                var (next, nextContext) = Pipeline.Advance(transformer, train, context);
                Evaluate(
                    branch, depth + 1, next, held with { Samples = transformer.Transform(held.Samples) }, nextContext);
                return;
            }

            context.Cancellation.ThrowIfCancellationRequested();
            step.Fit(train, context with { Checkpoints = progress.ForFold(branch[0], held.Fold) });
            progress.Score(branch, held.Fold, scoring.OfFold(((Estimator)step).Predict(held.Samples), held.Truth));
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

    /// <summary>The test side of one inner fold.</summary>
    private sealed record HeldOut(int Fold, SampleSet Samples, SampleLabels Truth);
}

using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;
using SpdBench.Models.Transfer;

namespace SpdBench.Models.Tuning;

/// <summary>Fits a pipeline, first choosing its parameters inside the training set if there is a search.</summary>
public static class Tuner
{
    /// <summary>
    /// The best candidate, the first on a tie, fitted on all of <paramref name="train"/>. Records its values as <c>tuned</c>.
    /// </summary>
    public static Pipeline Fit(PipelineSpec pipeline, TuneSpec? tune, SampleSet train, FitContext? context = null)
    {
        context ??= new FitContext();
        if (tune is null)
        {
            return pipeline.Build().Fit(train, context);
        }

        var candidates = (
            tune.Random is { } count ? tune.Grid.Draw(count, new RandomState(context.Seed).Below) : tune.Grid.All()).ToList();
        var specs = candidates.ConvertAll(candidate => pipeline.With(candidate));
        var names = candidates.ConvertAll(candidate => candidate.ToJson().ToJsonString());
        var labels = train.Shape.Kind == DataKind.SleepEpochs ? NightSplit.Grouped(train.Labels) : train.Labels;
        var folds = FoldsOf(specs[0], tune, labels, context);
        var scoring = new InnerScoring(train.Labels, folds, context);
        var progress = new SearchProgress(context.Checkpoints, specs.Count, folds.Count, scoring.Pools);
        var best = progress.KnownWinner
            ?? new CandidateSearch(specs, names, folds, scoring, progress).Best(train, context);
        context.Record("tuned", candidates[best].ToJson());
        return specs[best].Build().Fit(train, context with { Checkpoints = progress.ForWinner(best) });
    }

    /// <summary>
    /// How many leading steps are stateless and untouched by the search, and so can be computed once for all runs.
    /// </summary>
    public static int SharedSteps(PipelineSpec pipeline, TuneSpec? tune) => pipeline.Steps
        .TakeWhile(step =>
            tune?.Grid.Keys.Any(key => key.Split('.')[0].Trim().Equals(step.Name, StringComparison.OrdinalIgnoreCase)) != true)
        .TakeWhile(step => step.Build() is Transformer { IsStateless: true })
        .Count();

    private static IReadOnlyList<Fold> FoldsOf(
        PipelineSpec pipeline, TuneSpec tune, SampleLabels train, FitContext context) =>
        pipeline.CalibratedSteps.FirstOrDefault() is { } step
            ? Calibration.Of(step, train, context.Tested).InnerFoldsOf(train, tune)
            : InnerFolds.Of(train, tune);
}

using System.Text.Json;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning.Searches;

/// <summary>
/// Names a search's runs as any others are named: by data, pipeline, rows and seed. So every search and sweep that asks
/// for the same work shares it.
/// </summary>
internal sealed class CandidateRuns(PlannedSearch search, SearchSettings settings)
{
    private readonly SearchReport _start = search.Start;

    /// <summary>
    /// The id that holds the place of a winner's run until there is a winner. No worker is ever given it.
    /// </summary>
    public static string PlaceholderId(string model, SearchReport start, string split, long seed) =>
        Identity.OfRun(Identity.Of($"{model}/search/{start.Metric}/{start.Settings.ToJsonString()}"), split, seed);

    /// <summary>One run for each inner fold.</summary>
    /// <exception cref="Inputs.InputException">The candidate's values do not go together.</exception>
    public List<PlannedRun> OfTrial(Trial trial, int? budget)
    {
        var isCutShort = budget is not null && budget < search.Budgets[^1];
        var pipeline = PipelineOf(trial);
        if (isCutShort && !search.Continues)
        {
            pipeline = pipeline.With(settings.Halving!.Resource, Node.FromJson(budget));
        }

        // A network keeps its full number of epochs, on which the schedule of its learning rate may depend.
        var stopAfter = isCutShort && search.Continues ? budget : null;
        var job = JobOf(pipeline);
        var model = stopAfter is null
            ? Identity.OfModel(job)
            : Identity.Of($"{Identity.OfModel(job)}/stop after/{stopAfter}");
        var spec = new TrialSpec(_start.Seeds[0], settings.Folds, Json.Word(settings.Groups), 0, stopAfter);
        var name = $"{_start.Config} · trial {trial.Number}{(budget is null ? "" : $", budget {budget}")}";
        return
        [
            .. search.InnerSplits.Select((split, fold) => new PlannedRun(
                Identity.OfRun(model, split, settings.Seed),
                PlannedJob.Of(job with { Trial = spec with { InnerFold = fold } }),
                _start.Dataset,
                search.InnerSplits.Count == 1 ? name : $"{name}, inner fold {fold}",
                _start.Metric,
                settings.Seed,
                _start.Fold) { KeepsCheckpoint = stopAfter is not null }),
        ];
    }

    /// <summary>The runs that a configuration with the winner's values and no search would have.</summary>
    public List<PlannedRun> OfWinner(Trial winner)
    {
        var job = JobOf(PipelineOf(winner));
        var model = Identity.OfModel(job);
        return ForEachSeed(job, seed => Identity.OfRun(model, search.Split, seed));
    }

    public SearchDecision Refusal(string error)
    {
        var model = Identity.OfModel(search.Job);
        return new(ForEachSeed(search.Job, seed => PlaceholderId(model, _start, search.Split, seed)), error);
    }

    private List<PlannedRun> ForEachSeed(JobSpec spec, Func<long, string> id)
    {
        var job = PlannedJob.Of(spec);
        return
        [
            .. _start.Seeds.Select(seed =>
                new PlannedRun(id(seed), job, _start.Dataset, _start.Config, _start.Metric, seed, _start.Fold)),
        ];
    }

    private PipelineSpec PipelineOf(Trial trial) =>
        PipelineSpec.Parse(Node.FromJson(JsonSerializer.SerializeToNode(search.Job.Pipeline, Json.Options)))
            .With((MapNode)Node.FromJson(trial.Parameters));

    private JobSpec JobOf(PipelineSpec pipeline) =>
        search.Job with { Pipeline = Json.Read<List<StepSpec>>(pipeline.ToJson().ToJsonString()) };
}

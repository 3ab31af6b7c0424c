using SpdBench.Planning.Searches;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning.Tests.Searches;

/// <summary>Whole searches, with made-up scores that arrive in any order.</summary>
public sealed class SearchRoundTests : IDisposable
{
    private const string Space = "space: {spdnet.lr: {log: [1e-5, 1]}, spdnet.norm: [none, mean]}";
    private const string Halving = "halving: {resource: spdnet.epochs, min: 2}";

    private readonly Planner _planner = new();

    public void Dispose() => _planner.Dispose();

    [Theory]
    [InlineData($"{Space}, trials: 30, parallel: 4")]
    [InlineData($"{Space}, trials: 30, {Halving}")]
    [InlineData($"{Space}, trials: 20, sampler: random, folds: 2, {Halving}")]
    public async Task The_order_in_which_runs_end_changes_nothing(string keys)
    {
        // Few different scores, so many ties, and a failure now and then.
        static TrialResult Result(PlannedRun run) => Convert.ToInt32(run.Id[..2], 16) % 6 is var level and > 0 ? new(level / 6.0, null) : new(null, "broke down");
        var search = (await PlanAsync($"search: {{{keys}}}")).Searches.Single();
        var ends = Enumerable.Range(0, 12).Select(seed => Play(search, Result, seed)).ToList();

        Assert.Single(ends.Select(end => Sweeps.Json.Write(end.Last.Report) + Sweeps.Json.Write(end.Last.Decision)).Distinct());
        Assert.True(ends.Select(end => string.Concat(end.Ended.Select(run => run.Run.Id))).Distinct().Count() > 1);
        Assert.All(ends, end => Assert.InRange(end.Ended.Count, 1, search.Cost.Runs));
        Assert.Contains(ends[0].Last.Report.Trials, trial => trial.Error == "broke down");
        Assert.Null(ends[0].Last.Report.Leader.Error);
    }

    [Theory]
    [InlineData("accuracy", 1)]
    [InlineData("log_loss", -1)]
    public async Task Halving_promotes_the_best_third_from_its_checkpoints(string metric, int sign)
    {
        var search = (await PlanAsync($"search: {{{Space}, trials: 9, sampler: random, {Halving}}}", metric)).Searches.Single();
        var (last, ended) = Play(search, run => new(RateOf(run), null), seed: 1);

        var ranked = last.Report.Trials.OrderByDescending(trial => sign * (double)trial.Parameters["spdnet.lr"]).ToList();
        Assert.Equal([18, 6, 6, 2, 2, 2, 2, 2, 2], ranked.Select(trial => trial.Budget.Value));
        Assert.Equal(ranked[0].Number, last.Report.BestTrial);
        Assert.Equal(search.Cost.Budget, ranked.Sum(trial => trial.Budget));

        var rungs = ended.FindAll(run => run.Trial == ranked[0].Number);
        Assert.Equal([null, rungs[0].Run.Id, rungs[1].Run.Id], rungs.Select(run => run.After));
        Assert.Equal([2, 6, null], rungs.Select(run => JobOf(run.Run).Trial.StopAfter));
        Assert.Equal([true, true, false], rungs.Select(run => run.Run.KeepsCheckpoint));
        Assert.All(rungs, run => Assert.Equal(18, (int)JobOf(run.Run).Pipeline[0].Parameters["epochs"]));
    }

    [Fact]
    public async Task A_promotion_that_is_certain_does_not_wait_for_the_rung()
    {
        var search = (await PlanAsync($"search: {{{Space}, trials: 9, sampler: random, {Halving}}}")).Searches.Single();
        var first = new SearchPlanner().Advance(search, search.Start, new Dictionary<string, TrialResult>());
        SearchStep After(int ended) => new SearchPlanner().Advance(
            search, first.Report, first.Runs.Take(ended).ToDictionary(run => run.Run.Id, run => new TrialResult(run.Trial, null)));

        Assert.Empty(After(6).Runs);
        Assert.Equal(first.Runs.Take(3).Select(run => run.Run.Id).Order(), After(6).Spent.Order());
        Assert.Equal([8, 7], After(8).Runs.Select(run => run.Trial));
    }

    [Fact]
    public async Task The_winner_is_an_ordinary_configuration_and_wins_a_tie_by_coming_first()
    {
        var search = (await PlanAsync("search: {space: {spdnet.lr: [0.1, 0.2, 0.3]}}")).Searches.Single();
        var decision = Play(search, run => new(RateOf(run) switch { 0.1 => 0.2, 0.2 => 0.3, _ => 0.1 + 0.2 }, null), seed: 0).Last.Decision;
        var plain = await PlanAsync("set: {spdnet.lr: 0.2}");
        Assert.Equal(plain.Runs.Select(run => (run.Id, run.Job)), decision.Runs.Select(run => (run.Id, run.Job)));
    }

    [Fact]
    public async Task Values_that_do_not_go_together_are_passed_over()
    {
        var search = (await PlanAsync(
            "search: {space: {logistic_regression.penalty: [elasticnet, l2], logistic_regression.l1_ratio: [null, 0.5]}}",
            steps: "tangent_space, logistic_regression")).Searches.Single();
        var report = Play(search, _ => new(0.5, null), seed: 0).Last.Report;
        Assert.Contains(report.Trials, trial => trial is { Error: not null, Rungs: [{ Runs: [] }] });
        Assert.Collection(
            SearchWarnings.Of([report]),
            warning => Assert.Contains("passed over", warning),
            warning => Assert.Contains("scored the same", warning));
    }

    [Fact]
    public async Task If_all_that_were_promoted_fail_the_next_best_wins_with_a_warning()
    {
        var search = (await PlanAsync($"search: {{space: {{spdnet.lr: [0.1, 0.3, 0.2]}}, {Halving}}}")).Searches.Single();
        var report = Play(search, run => JobOf(run).Trial.StopAfter == 2 ? new(RateOf(run), null) : new(null, "diverged"), seed: 0).Last.Report;
        Assert.Equal("""{"spdnet.lr":0.2}""", report.Best.ToJsonString());
        Assert.Contains("on a smaller budget", SearchWarnings.Of([report]).Single());
    }

    [Fact]
    public async Task Without_any_score_there_is_no_winner()
    {
        var plan = await PlanAsync($"search: {{{Space}, trials: 12, {Halving}}}");
        var last = Play(plan.Searches.Single(), _ => new(null, null), seed: 0).Last;
        Assert.Null(last.Report.Best);
        Assert.Contains("accuracy is not defined", last.Decision.Error);
        Assert.Equal(plan.Runs.Select(run => run.Id), last.Decision.Runs.Select(run => run.Id));
    }

    private static JobSpec JobOf(PlannedRun run) => Sweeps.Json.Read<JobSpec>(run.Job.Json);

    private static double RateOf(PlannedRun run) => (double)JobOf(run).Pipeline[0].Parameters["lr"];

    /// <summary>Ends a few runs between steps, at random, and keeps nothing of the search but its report as text.</summary>
    private static (SearchStep Last, List<TrialRun> Ended) Play(PlannedSearch search, Func<PlannedRun, TrialResult> result, int seed)
    {
        var random = new Random(seed);
        List<TrialRun> open = [];
        List<TrialRun> ended = [];
        var results = new Dictionary<string, TrialResult>();
        var spent = new HashSet<string>();
        for (var report = search.Start; ;)
        {
            var step = new SearchPlanner().Advance(search, Sweeps.Json.Read<SearchReport>(Sweeps.Json.Write(report)), results);
            if (step.Decision is not null)
            {
                Assert.Empty(open);
                return (step, ended);
            }

            Assert.DoesNotContain(step.Runs, run => spent.Contains(run.After));
            spent.UnionWith(step.Spent);
            report = step.Report;
            open.AddRange(step.Runs);
            Assert.NotEmpty(open);
            foreach (var run in open.OrderBy(_ => random.Next()).Take(1 + random.Next(1 + seed)).ToList())
            {
                open.Remove(run);
                ended.Add(run);
                results[run.Run.Id] = result(run.Run);
            }
        }
    }

    private Task<SweepPlan> PlanAsync(string keys, string metric = "accuracy", string steps = "spdnet: {epochs: 18}") => _planner.PlanAsync($$"""
        datasets: [{name: A, source: synthetic/spd, generator: {samples: 40, classes: 2, channels: 4} }]
        protocol: {kind: holdout, split_seed: 1}
        seeds: [3, 4]
        metrics: [{{metric}}]
        configs: [{pipeline: [{{steps}}], {{keys}} }]
        """);
}

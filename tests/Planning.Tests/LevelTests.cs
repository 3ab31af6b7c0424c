using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Planning.Tests;

/// <summary>Seeded simulations of how often a test or a verdict is wrong. Each bound is 5% and two standard errors of its draws.</summary>
public sealed class LevelTests(ITestOutputHelper output)
{
    private const int Subjects = 10;
    private const int Count = 200;
    private const int Seeds = 3;
    private const int ContestDraws = 400;
    private const int VerdictDraws = 4000;

    private static readonly string[] Methods = ["a", "b"];

    public static TheoryData<string, string, string> Protocols => new()
    {
        { "kind: given", "accuracy", "samples" },
        { "kind: given", "accuracy", "noisy seeds" },
        { "kind: given", "accuracy", "subjects" },
        { "kind: given", "macro_f1", "samples" },
        { "kind: given", "roc_auc", "samples" },
        { "kind: holdout, test: 0.3", "accuracy", "samples" },
        { "kind: holdout, test: 0.3, split_seed: 1", "accuracy", "samples" },
        { "kind: kfold", "accuracy", "samples" },
        { "kind: kfold", "accuracy", "noisy seeds" },
        { "kind: kfold, shuffle: false", "accuracy", "samples" },
        { "kind: kfold, per: subject", "accuracy", "subjects" },
        { "kind: time_kfold", "accuracy", "samples" },
        { "kind: group_kfold", "accuracy", "subjects" },
        { "kind: stratified_group_kfold", "accuracy", "patients" },
        { "kind: leave_one_out", "accuracy", "subjects" },
        { "kind: leave_one_out", "balanced_accuracy", "patients" },
        { "kind: folds, sets: {x: {train: [g0, g1, g2, g3], test: [g4, g5, g6]}, y: {train: [g0, g1, g5, g6], test: [g7, g8, g9]}}", "accuracy", "subjects" },
    };

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Two_equally_good_methods_are_seldom_called_different(string protocol, string metric, string world)
    {
        var share = ShareCalledDifferent(protocol, metric, world, ContestDraws, advantage: 0);

        output.WriteLine($"LEVEL {share:P1}: {protocol}, {metric}, {world}");
        Assert.InRange(share, 0, Bound(ContestDraws));
    }

    [Theory]
    [InlineData("kind: given", "accuracy", "noisy seeds")]
    [InlineData("kind: given", "macro_f1", "samples")]
    [InlineData("kind: kfold", "accuracy", "samples")]
    [InlineData("kind: leave_one_out", "accuracy", "subjects")]
    [InlineData("kind: leave_one_out", "balanced_accuracy", "patients")]
    public void A_much_better_method_is_found(string protocol, string metric, string world) =>
        Assert.InRange(ShareCalledDifferent(protocol, metric, world, draws: 40, advantage: 1.5), 0.7, 1);

    [Theory]
    [InlineData("runs")]
    [InlineData("runs, and our folds share each seed's luck")]
    [InlineData("runs, three, of unknown number")]
    [InlineData("runs, of unknown number, with a standard error")]
    [InlineData("one figure")]
    [InlineData("subjects")]
    [InlineData("each subject")]
    [InlineData("each subject, some of whom fail here")]
    public void A_method_just_outside_the_margin_is_seldom_called_reproduced(string published)
    {
        var outside = ShareReproduced(published, gap: 0.0201, VerdictDraws);

        output.WriteLine($"LEVEL {outside:P1}: reproduced against {published}");
        Assert.InRange(outside, 0, Bound(VerdictDraws));
        Assert.InRange(ShareReproduced(published, gap: 0, draws: 100), published.Contains("fail") ? 0 : 0.8, 1);
    }

    private static double Bound(int draws) => 0.05 + (2 * Math.Sqrt(0.05 * 0.95 / draws));

    private static OutlineDataset Outline(Protocol protocol, string metric) => new()
    {
        Name = "d",
        Hash = "d",
        Samples = Count,
        Classes = ["a", "b"],
        Subjects = Subjects,
        Protocol = ParameterSet.ToJson(protocol),
        Metrics = [metric],
        Configs = [.. Methods.Select(method => new OutlineConfig(method, []))],
    };

    /// <summary>Each method is a threshold, learned from the training set, on a feature of its own. The features are drawn alike.</summary>
    private static double ShareCalledDifferent(string keys, string metric, string world, int draws, double advantage)
    {
        var protocol = ParameterSet.Bind<Protocol>(Yaml.Parse($"{{{keys}}}"), "protocol");
        var labels = Noise.Classes(Count, world == "patients" ? row => row * Subjects / Count % 2 : null) with
        {
            Subjects = world is "subjects" or "patients" ? Noise.Names(Count, row => row * Subjects / Count) : null,
            Splits = [.. Enumerable.Range(0, Count).Select(row => row < 60 ? "train" : "test")],
        };
        var folds = Enumerable.Range(0, Seeds).SelectMany(seed => protocol.Split(labels, (uint)seed).Select(fold => (Seed: seed, Fold: fold))).ToList();
        var outline = new SweepOutline { Name = "s", Datasets = [Outline(protocol, metric)] };
        var bySubject = new SampleClusters("subjects", [.. Enumerable.Range(0, Count).Select(row => row * Subjects / Count)]);
        var clusters = new Dictionary<string, IReadOnlyList<SampleClusters>> { ["d"] = labels.Subjects is null ? [] : [bySubject] };
        var noise = new Noise(7);
        var different = 0;
        for (var draw = 0; draw < draws; draw++)
        {
            var runs = new List<RunRow>();
            var predictions = new Dictionary<string, TestPredictions>();
            foreach (var method in Methods)
            {
                // A method suits some subjects better than others, and in some worlds each seed shifts its threshold.
                double[] strengths = [.. Enumerable.Range(0, Subjects).Select(_ => 0.5 + (method == "a" ? advantage : 0) + (labels.Subjects is null ? 0 : 0.3 * noise.Next()))];
                double[] feature = [.. labels.Labels.Select((label, row) => (((2 * label) - 1) * strengths[row * Subjects / Count]) + noise.Next())];
                foreach (var (seed, fold) in folds)
                {
                    var id = $"{method} {seed} {fold.Name}";
                    predictions[id] = Predict(feature, labels, fold, world == "noisy seeds" ? 0.5 * noise.Next() : 0);
                    var scores = Scores.All(predictions[id], seed);
                    runs.Add(new RunRow { Id = id, Dataset = "d", Config = method, Seed = seed, Fold = fold.Name, Unit = fold.Unit, State = RunState.Succeeded, Metrics = scores }.Slim([metric]));
                }
            }

            var evidence = new TestEvidence(predictions, clusters);
            different += ComparisonReport.Of(new Contest([.. Contender.Of(outline, runs)], metric, evidence)).Pairs.Single().Significant ? 1 : 0;
        }

        return (double)different / draws;
    }

    private static TestPredictions Predict(double[] feature, SampleLabels labels, Fold fold, double shift)
    {
        var threshold = fold.Train.GroupBy(row => labels.Labels[row]).Average(rows => rows.Average(row => feature[row])) + shift;
        return new()
        {
            Rows = fold.Test,
            Classes = labels.Classes,
            Truth = [.. fold.Test.Select(row => (double)labels.Labels[row])],
            Predicted = [.. fold.Test.Select(row => feature[row] > threshold ? 1.0 : 0)],
            Decisions = [.. fold.Test.SelectMany(row => new[] { 0, feature[row] - threshold })],
        };
    }

    /// <summary>The paper and we run the same experiment, and our method is truly <paramref name="gap"/> worse.</summary>
    private static double ShareReproduced(string published, double gap, int draws)
    {
        var noise = new Noise(11);
        var units = published is "runs" or "one figure" || published.Contains("unknown") ? 1 : Subjects;
        var outline = new SweepOutline { Name = "s", Datasets = [Outline(new Protocol(), "accuracy")] };
        var reproduced = 0;
        for (var draw = 0; draw < draws; draw++)
        {
            var isOverSubjects = published.Contains("subject");
            double[] levels = [.. Enumerable.Range(0, units).Select(_ => 0.8 + (isOverSubjects ? 0.05 * noise.Next() : 0))];
            double[] OneSeed()
            {
                var luck = isOverSubjects ? 0 : 0.005 * noise.Next();
                return Array.ConvertAll(levels, level => level + luck + ((isOverSubjects ? 0.01 : 0.001) * noise.Next()));
            }

            var runs =
                from seed in Enumerable.Range(0, 5)
                from score in OneSeed().Index()
                let fails = published.Contains("fail") && score.Item < 0.75
                select new RunRow
                {
                    Id = "",
                    Dataset = "d",
                    Config = "a",
                    Seed = seed,
                    Fold = units > 1 ? $"{score.Index}" : null,
                    Unit = isOverSubjects ? $"{score.Index}" : null,
                    State = fails ? RunState.Failed : RunState.Succeeded,
                    Metrics = new Dictionary<string, double> { ["accuracy"] = score.Item - gap },
                };
            var table = new PaperTable { Id = "p", Title = "p", Cells = [Figure(published, OneSeed)] };
            reproduced += ReportBuilder.Build("", SweepState.Completed, outline, [.. runs], table).Rows[0].Verdict == Verdict.Reproduced ? 1 : 0;
        }

        return (double)reproduced / draws;
    }

    private static PaperCell Figure(string published, Func<double[]> oneSeed)
    {
        var isOverRuns = published.StartsWith("runs", StringComparison.Ordinal);
        var values = isOverRuns ? [.. Enumerable.Range(0, published.Contains("three") ? 3 : 10).Select(_ => oneSeed().Average())] : oneSeed();
        var summary = Sweeps.Statistics.Summary.Of(values);
        var isError = published.Contains("standard error");
        return new()
        {
            Dataset = "d",
            Config = "a",
            Metric = "accuracy",
            Mean = summary.Mean,
            Std = values.Length > 1 && !isError ? summary.Std : null,
            StandardError = isError ? summary.Std / Math.Sqrt(values.Length) : null,
            N = published.Contains("unknown") ? null : values.Length,
            SpreadOver = published.Contains("subject") ? Spread.Subjects : Spread.Runs,
            Folds = published.StartsWith("each", StringComparison.Ordinal) ? values.Index().ToDictionary(value => $"{value.Index}", value => value.Item) : null,
        };
    }
}

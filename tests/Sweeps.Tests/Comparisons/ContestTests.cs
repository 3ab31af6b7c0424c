using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Comparisons;

public class ContestTests
{
    private static readonly double[] Low = [0.5, 0.9, 0.6, 0.8, 0.7, 0.55, 0.85, 0.65];
    private static readonly double[] High = [.. Low.Select((score, i) => score + 0.01 + (0.001 * i))];
    private static readonly OutlineDataset BySubject = Fpha("a", "b") with { Protocol = Object("""{"kind": "leave_one_out"}""") };

    [Fact]
    public void Subjects_are_paired_and_corrected_across_both_directions()
    {
        var contest = Of(BySubject, [.. Subjects("a", High).Reverse(), .. Subjects("b", Low)]);

        Assert.Equal((1 / 256.0, 2 / 256.0, true, "subjects"), (contest[0, 1].P, contest[0, 1].Adjusted, contest[0, 1].Significant, contest[0, 1].Datasets[0].Units));
        Assert.Equal(1, contest[1, 0].P);
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void Two_methods_need_six_subjects(int subjects, bool tooFew)
    {
        var contest = Of(BySubject, [.. Subjects("a", Low[..subjects]), .. Subjects("b", High)]);

        Assert.Equal((tooFew, !tooFew, (1, 0)), (contest.TooFewPairs, contest[1, 0].Significant, contest.Leaders.Value));
    }

    [Fact]
    public void For_an_error_the_lower_score_wins()
    {
        var pair = ComparisonReport.Of(Of(BySubject, [.. Subjects("a", High, "mae"), .. Subjects("b", Low, "mae")], "mae")).Pairs.Single();

        Assert.Equal(("b", "a", true), (pair.Better, pair.Worse, pair.Significant));
        Assert.Equal(0.0135, pair.Difference, 1e-12);
    }

    [Theory]
    [InlineData("""{"kind": "kfold", "folds": 4, "shuffle": true}""", 1 / 3.0)]
    [InlineData("""{"kind": "holdout", "test": 0.25, "validation": 0.25}""", 0.5)]
    public void Splits_of_the_same_samples_get_the_corrected_test(string protocol, double overlap)
    {
        var comparison = Of(Fpha("a", "b") with { Protocol = Object(protocol) }, [.. Seeds("a", High), .. Seeds("b", Low)])[0, 1];

        Assert.Equal(PairedTest.OfFolds(High.Zip(Low, (a, b) => a - b), overlap), comparison.Datasets[0].Test);
    }

    [Fact]
    public void Seeds_on_the_same_folds_add_no_evidence()
    {
        PairComparison With(int seeds) => Of(
            Fpha("a", "b") with { Protocol = Object("""{"kind": "group_kfold", "folds": 8}""") },
            [.. from seed in Enumerable.Range(0, seeds) from run in Subjects("a", High).Concat(Subjects("b", Low)) select run with { Unit = null, Seed = seed }])[0, 1];

        Assert.Equal(8, With(10).Datasets[0].Test.N);
        Assert.Equal(With(1).P, With(10).P, 1e-12);
    }

    [Fact]
    public void Subjects_are_averaged_first()
    {
        var runs = Subjects("a", High).Concat(Subjects("b", Low)).Select(run => run with { Unit = $"{(run.Fold[0] - '0') / 2}" });

        var paired = Of(BySubject, [.. runs])[0, 1].Datasets[0];

        Assert.Equal(("subjects", 4, 0.7), (paired.Units, paired.Test.N, paired.Scores.First().Second));
    }

    [Theory]
    [InlineData("fpha", true)]
    [InlineData("other", false)]
    public void Across_sweeps_data_are_matched_by_content(string hash, bool paired)
    {
        var renamed = Contender.Of(Outline(BySubject with { Name = "Hands", Hash = hash }), Subjects("b", Low).Select(run => run with { Dataset = "Hands" })).Last();

        var contest = new Contest([Contender.Of(Outline(BySubject), Subjects("a", High)).First(), renamed], "accuracy", TestEvidence.None);

        Assert.Equal(paired, contest[0, 1] is not null);
    }

    [Theory]
    [InlineData("same files", 1)]
    [InlineData("other files", 2)]
    public void The_same_files_under_another_filter_count_once(string origin, int counted)
    {
        RunRow[] runs = [.. Subjects("a", High), .. Subjects("b", Low)];
        var outline = Outline(BySubject with { Origin = "same files" }, BySubject with { Name = "Filtered", Hash = "filtered", Origin = origin });

        var contest = new Contest([.. Contender.Of(outline, runs.Concat(runs.Select(run => run with { Dataset = "Filtered" })))], "accuracy", TestEvidence.None);

        Assert.Equal(counted, contest[0, 1].Datasets.Count);
    }

    /// <summary>The expected values are SciPy's binomtest(wins, wins + losses, alternative="greater").</summary>
    [Theory]
    [InlineData(1, 0, 0.5)]
    [InlineData(4, 0, 0.0625)]
    [InlineData(15, 5, 0.020694732666015625)]
    public void On_one_test_set_identical_seeds_get_McNemars_test(int wins, int losses, double p)
    {
        var test = OnOneTestSet("accuracy", seeds: 10, (config, _, sample) => config == "a" ? sample < wins || sample >= wins + losses : sample >= wins).Test;

        Assert.Equal("McNemar's exact test", test.Method);
        Assert.Equal(p, test.P, 1e-12);
    }

    [Theory]
    [InlineData("macro_f1")]
    [InlineData("kappa")]
    [InlineData("balanced_accuracy")]
    public void Under_any_metric_four_samples_prove_little_and_forty_prove_much(string metric)
    {
        double With(int wins) => OnOneTestSet(metric, seeds: 1, (config, _, sample) => sample < 90 && (config == "a" || sample >= wins)).Test.P;

        Assert.InRange(With(4), 0.0625, 0.2);
        Assert.InRange(With(40), 0, 1e-6);
    }

    [Fact]
    public void A_gap_that_one_unlucky_seed_makes_is_not_significant()
    {
        var paired = OnOneTestSet("accuracy", seeds: 3, (config, seed, sample) => config == "a" || seed > 0 || sample >= 50);

        Assert.Equal(0.5 / 3, paired.Test.MeanDifference, 1e-12);
        Assert.InRange(paired.Test.P, 0.1, 0.5);
    }

    [Fact]
    public void Samples_of_one_subject_are_one_piece_of_evidence()
    {
        var paired = OnOneTestSet("accuracy", seeds: 1, (config, _, sample) => config == "a" || sample >= 25, [.. Enumerable.Range(0, 100).Select(sample => sample / 25)]);

        Assert.Equal(("test subjects", 4, 0.5), (paired.Units, paired.Test.N, Math.Round(paired.Test.P, 12)));
    }

    private static PairedScores OnOneTestSet(string metric, int seeds, Func<string, int, int, bool> isRight, int[] subjects = null)
    {
        int[] rows = [.. Enumerable.Range(0, 100)];
        List<RunRow> runs = [.. from config in new[] { "a", "b" } from seed in Enumerable.Range(0, seeds) select Run(config, 0, seed)];
        var predictions = runs.ToDictionary(run => run.Id, run => new TestPredictions
        {
            Rows = rows,
            Classes = ["x", "y"],
            Truth = [.. rows.Select(row => (double)(row % 2))],
            Predicted = [.. rows.Select(row => (double)((row + (isRight(run.Config, (int)run.Seed, row) ? 0 : 1)) % 2))],
        });
        var evidence = new TestEvidence(predictions, new Dictionary<string, IReadOnlyList<SampleClusters>> { ["fpha"] = subjects is null ? [] : [new("subjects", subjects)] });
        return new Contest([.. Contender.Of(Outline(Fpha("a", "b")), runs)], metric, evidence)[0, 1].Datasets.Single();
    }

    private static IEnumerable<RunRow> Subjects(string config, double[] scores, string metric = "accuracy") =>
        scores.Select((score, subject) => Run(config, score, 0, metric) with { Fold = $"{subject}", Unit = $"{subject}" });

    private static Contest Of(OutlineDataset dataset, RunRow[] runs, string metric = "accuracy") => new([.. Contender.Of(Outline(dataset), runs)], metric, TestEvidence.None);
}

using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Reports;

public class VerdictTests
{
    private const string Aim = "AIM-(1)";

    [Theory]
    [InlineData(Verdict.Reproduced, 0.887, 0.892, 0.897)]
    [InlineData(Verdict.Reproduced, 0.881, 0.882, 0.883)]
    [InlineData(Verdict.Lower, 0.86, 0.865, 0.87)]
    [InlineData(Verdict.Higher, 0.92, 0.925, 0.93)]
    [InlineData(Verdict.Inconclusive, 0.873, 0.878, 0.883)]
    [InlineData(Verdict.Inconclusive, 0.75, 0.85, 0.95)]
    [InlineData(Verdict.Inconclusive, 0.897)]
    public void Against_89_70(Verdict expected, params double[] scores) => Assert.Equal(expected, Report(Fpha(Aim), Seeds(Aim, scores)).Rows[0].Verdict);

    /// <summary>Our five runs average 80, and vary by only 0.16.</summary>
    [Theory]
    [InlineData("mean,sd,n", "80,1.5,100", Verdict.Reproduced, "(Welch's)")]
    [InlineData("mean,se,n", "80,1.5,100", Verdict.Inconclusive, "(Welch's)")]
    [InlineData("mean,sd", "80,0.5", Verdict.Reproduced, "unknown n taken as 3")]
    [InlineData("mean,sd", "80,5", Verdict.Inconclusive, "unknown n taken as 3")]
    [InlineData("mean,sd", "83,5", Verdict.Inconclusive, "unknown n taken as 3")]
    [InlineData("mean,sd", "80,1", Verdict.Reproduced, "unknown n taken as 3")]
    [InlineData("mean,se", "80,1", Verdict.Inconclusive, "unknown n taken as 3")]
    public void The_papers_own_noise_counts_however_it_is_given(string columns, string figure, Verdict expected, string basis)
    {
        var table = PaperImport.FromText($"method,{columns}\nA,{figure}", new() { Dataset = "FPHA" });

        var row = Report(Fpha("A"), Seeds("A", 0.798, 0.799, 0.8, 0.801, 0.802), table).Rows[0];

        Assert.Equal(expected, row.Verdict);
        Assert.Contains(basis, row.Reason);
    }

    [Fact]
    public void A_transcribed_figure_says_so()
    {
        var row = Report(Fpha("SPDNetMLR"), Seeds("SPDNetMLR", 0.85, 0.86), "spdnn-2026").Rows[0];

        Assert.Equal(Evidence.Transcribed, row.Paper.Evidence);
        Assert.Contains(row.Notes, note => note.Contains("from a transcription"));
    }

    [Fact]
    public void The_sweeps_margin_overrides_the_tables()
    {
        var paper = BuiltInPapers.Find("liebn-2024") with { Margin = 5 };
        Verdict? With(double? margin) => ReportBuilder.Build("", SweepState.Completed, Outline(Fpha(Aim)) with { Margin = margin }, [.. Seeds(Aim, 0.86, 0.865, 0.87)], paper).Rows[0].Verdict;

        Assert.Equal((Verdict.Reproduced, Verdict.Lower), (With(null), With(1)));
    }

    [Theory]
    [InlineData("generated", Verdict.NotComparable, "the data are generated")]
    [InlineData("fewer", Verdict.NotComparable, "samples: 1057 here, 1175 in the paper")]
    [InlineData("slightly fewer", Verdict.Reproduced, "samples: 1058 here, 1175 in the paper")]
    [InlineData("classes", Verdict.NotComparable, "classes: 2 here, 45 in the paper")]
    [InlineData("protocol", Verdict.NotComparable, "protocol: kfold here, given in the paper")]
    [InlineData("epochs", Verdict.NotComparable, "epochs: 20 here, 200 in the paper")]
    [InlineData("rate", Verdict.Reproduced, "lr: 0.01 here, 0.005 in the paper")]
    public void What_differs_is_named(string change, Verdict expected, string note)
    {
        var dataset = change switch
        {
            "generated" => Fpha(Aim) with { Generated = true },
            "fewer" => Fpha(Aim) with { Samples = 1057 },
            "slightly fewer" => Fpha(Aim) with { Samples = 1058 },
            "classes" => Fpha(Aim) with { Classes = ["a", "b"] },
            "protocol" => Fpha(Aim) with { Protocol = Object("""{"kind": "kfold", "folds": 5}""") },
            "epochs" => Fpha() with { Configs = [Config(Aim, """{"epochs": 20}""")] },
            _ => Fpha() with { Configs = [Config(Aim, """{"epochs": 200.0, "lr": 0.01}""")] },
        };

        var row = Report(dataset, Seeds(Aim, 0.892, 0.897, 0.902)).Rows[0];

        Assert.Equal(expected, row.Verdict);
        Assert.Equal([note], row.Notes);
    }

    [Fact]
    public void Generated_data_are_not_comparable_under_any_name() =>
        Assert.Equal(Verdict.NotComparable, Report(Fpha("mine") with { Name = "Nights", Generated = true }, []).Rows[0].Verdict);

    [Fact]
    public void Published_folds_are_paired_so_that_their_spread_does_not_hide_a_steady_gap()
    {
        const string Model = "SPDTransNet L=21";
        var folds = BuiltInPapers.Find("spdtransnet-2024").Cells.Single(cell => cell is { Config: Model, Metric: "macro_f1" }).Folds;
        var dataset = Fpha() with
        {
            Name = "MASS-SS3",
            Samples = 59317,
            Classes = ["Awake", "N1", "N2", "N3", "REM"],
            Protocol = Object("""{"kind": "folds"}"""),
            Metrics = ["macro_f1"],
            Configs = [Config(Model, """{"patience": 20}""")],
        };
        var runs = folds.Reverse().Select((fold, i) => Run(Model, fold.Value - 0.015 + (0.001 * ((i % 3) - 1) * Math.Sign(30 - i)), 42, "macro_f1", "MASS-SS3") with { Fold = fold.Key });

        var report = Report(dataset, runs, "spdtransnet-2024");

        Assert.Equal(Verdict.Reproduced, report.Rows[0].Verdict);
        Assert.Equal(-0.015 + (1.6972608943617378 * 0.001 * Math.Sqrt(20.0 / 30 / 31)), report.Rows[0].Interval.High, 1e-9);
        Assert.Contains("paired over 31 folds", report.Rows[0].Reason);
        Assert.Equal(["SPDTransNet L=13", "SPDTransNet L=29", "Classic MHA", "DeepSleepNet", "IITNet", "GraphSleepNet", "Dequidt et al.", "Seraphim et al."], report.PublishedOnly.Select(cell => cell.Config));
    }

    [Fact]
    public void Over_subjects_the_seeds_give_the_interval()
    {
        var row = Kalunga(12, seeds: 3).Rows[0];

        Assert.Equal((12, Spread.Subjects, Verdict.Reproduced), (row.N, row.Over, row.Verdict));
        Assert.Equal(0.712, row.Mean.Value, 1e-12);
        Assert.Equal(0.04 * Math.Sqrt(13), row.Std.Value, 1e-12);
        Assert.Equal(0.712 - 0.7089 + (2.919985580355516 * 0.002 * Math.Sqrt(1 + (1 / 3.0))), row.Interval.High, 1e-9);
    }

    [Fact]
    public void Over_subjects_one_seed_is_inconclusive_and_other_subjects_are_not_comparable() =>
        Assert.Equal((Verdict.Inconclusive, Verdict.NotComparable), (Kalunga(12, seeds: 1).Rows[0].Verdict, Kalunga(6, seeds: 3).Rows[0].Verdict));

    [Fact]
    public void A_subject_that_always_fails_leaves_no_complete_seed() => Assert.Equal(
        Verdict.Inconclusive, Kalunga(12, seeds: 3, run => run.Unit == "0" ? run with { State = RunState.Failed } : run).Rows[0].Verdict);

    [Fact]
    public void One_subject_fewer_than_the_papers_is_never_reproduced() => Assert.StartsWith("subjects: 11 here, 12 in the paper, which moves", Kalunga(11, seeds: 3).Rows[0].Reason);

    [Fact]
    public void A_fold_lost_in_one_seed_is_enough_to_hold_the_verdict_back()
    {
        var report = Kalunga(12, seeds: 5, run => run is { Seed: 4, Fold: "3/1" } ? run with { State = RunState.Failed } : run);

        Assert.Equal((Verdict.Inconclusive, "lost_folds", "SSVEP_MDM"), (report.Rows[0].Verdict, report.Checks.Single().Code, report.Checks.Single().Config));
    }

    [Fact]
    public void Seeds_that_broke_down_hold_it_back_too() => Assert.Equal(
        Verdict.Inconclusive, Report(Fpha(Aim), [.. Seeds(Aim, 0.892, 0.897, 0.902), Run(Aim, 0, 3) with { State = RunState.Failed }]).Rows[0].Verdict);

    [Theory]
    [InlineData(0.897, Verdict.Inconclusive, "no number of seeds would settle it")]
    [InlineData(0.7, Verdict.Lower, "ours taken as one of the paper's runs")]
    public void Seeds_that_change_nothing_can_show_a_gap_but_never_agreement(double score, Verdict expected, string reason)
    {
        var row = Report(Fpha(Aim), Seeds(Aim, [.. Enumerable.Repeat(score, 10)])).Rows[0];

        Assert.Equal(expected, row.Verdict);
        Assert.Contains(reason, row.Reason);
    }

    [Fact]
    public void Nor_do_they_when_each_has_the_same_folds()
    {
        var runs = from seed in Enumerable.Range(0, 3) from fold in Enumerable.Range(0, 5) select Run(Aim, 0.895 + (0.001 * fold), seed) with { Fold = $"{fold}" };

        Assert.Equal(Verdict.Inconclusive, Report(Fpha(Aim), runs).Rows[0].Verdict);
    }

    [Fact]
    public void Over_subjects_identical_seeds_give_no_interval()
    {
        var row = Kalunga(12, seeds: 3, run => run with { Metrics = new Dictionary<string, double> { ["accuracy"] = 0.71 } }).Rows[0];

        Assert.Equal((Verdict.Inconclusive, null), (row.Verdict, row.Interval));
    }

    [Fact]
    public void An_inconclusive_verdict_names_the_fewest_seeds_that_settle_it()
    {
        // n scores with a mean of 88.7 and a standard deviation of 1.5, whatever n is.
        ReportRow With(int n)
        {
            var scale = 0.015 / Math.Sqrt(n * (n + 1) / 12.0);
            return Report(Fpha(Aim), Seeds(Aim, [.. Enumerable.Range(0, n).Select(i => 0.887 + (scale * (i - ((n - 1) / 2.0))))])).Rows[0];
        }

        var more = With(3).SeedsToSettle.Value;

        Assert.Contains($"about {more} more seeds", With(3).Reason);
        Assert.Equal((Verdict.Inconclusive, Verdict.Reproduced), (With(2 + more).Verdict, With(3 + more).Verdict));
    }

    [Fact]
    public void Near_the_margin_the_papers_own_noise_leaves_it_open_for_good()
    {
        var row = Report(Fpha(Aim), Seeds(Aim, 0.877, 0.878, 0.879)).Rows[0];

        Assert.Equal((Verdict.Inconclusive, null), (row.Verdict, row.SeedsToSettle));
        Assert.Contains("no number of seeds", row.Reason);
    }

    [Fact]
    public void Another_margin_is_named_and_the_tables_verdict_is_kept_beside_it()
    {
        var row = Report(Fpha(Aim), Seeds(Aim, 0.50, 0.51, 0.52), BuiltInPapers.Find("liebn-2024"), margin: 100).Rows[0];

        Assert.Equal("reproduced (margin ±100 points, method not checked)", row.Verdict.Value.Text(row.Caveats));
        Assert.Equal((Verdict.Lower, 0.02), (row.AtTableMargin.Verdict, row.AtTableMargin.Margin));
    }

    [Fact]
    public void A_budget_cannot_be_cut_by_way_of_a_search()
    {
        var tuned = Config(Aim) with { Tune = Object("""{"grid": {"SPDNet.epochs": [2, 3]}}""") };

        Assert.Equal("epochs: searched over [2, 3] here, 200 in the paper", Report(Fpha() with { Configs = [tuned] }, []).Rows[0].Reason);
        var searched = Config(Aim) with { Search = Object("""{"space": {"spdnet.theta": [1, 2]}}""") };
        Assert.Equal("spdnet.theta: chosen by a search here", Report(Fpha() with { Configs = [searched] }, []).Rows[0].Reason);
    }

    private static SweepReport Kalunga(int subjects, int seeds, Func<RunRow, RunRow> change = null)
    {
        var dataset = Fpha("SSVEP_MDM") with
        {
            Name = "Kalunga2016",
            Samples = 896,
            Subjects = subjects,
            Classes = ["a", "b", "c", "d"],
            Protocol = Object("""{"kind": "kfold", "folds": 5, "per": "subject", "shuffle": true}"""),
        };
        var runs = from seed in Enumerable.Range(0, seeds)
                   from subject in Enumerable.Range(0, subjects)
                   from fold in Enumerable.Range(0, 5)
                   let score = 0.71 + (0.002 * seed) + (0.04 * (subject - 5.5)) + (0.01 * (fold - 2))
                   select Run("SSVEP_MDM", score, seed, dataset: dataset.Name) with { Unit = $"{subject}", Fold = $"{subject}/{fold}" };
        return Report(dataset, runs.Select(change ?? (run => run)), "moabb-2024");
    }
}

using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Reports;

public sealed class ChanceTests
{
    [Theory]
    [InlineData("accuracy", 0.9, 0.2)]
    [InlineData("accuracy", 0.6, 0.4)]
    [InlineData("accuracy", 0.1, 1.0)]
    [InlineData("log_loss", 0.1, 0.2)]
    [InlineData("log_loss", 0.45, 0.6)]
    public void P_counts_the_true_labels_and_every_shuffle_that_is_as_good(string metric, double score, double p)
    {
        var row = Row(metric, Runs(metric, score));

        Assert.Equal(score, row.Mean);
        Assert.Equal(0.45, row.Chance.Mean.Value, 12);
        Assert.Equal(p, row.Chance.P.Value, 12);
    }

    [Theory]
    [InlineData(1, RunState.Queued, null)]
    [InlineData(0, RunState.Failed, null)]
    [InlineData(1, RunState.Failed, 0.25)]
    public void A_run_without_a_result_never_counts_as_a_low_score(int run, RunState state, double? p)
    {
        var runs = Runs("accuracy", 0.9);
        runs[run] = runs[run] with { State = state };

        Assert.Equal(p, Row("accuracy", runs).Chance.P);
    }

    [Theory]
    [InlineData("calibration")]
    [InlineData("train_size")]
    public void Another_amount_of_training_data_is_not_the_papers_protocol(string key)
    {
        var dataset = Fpha("AIM-(1)") with { Protocol = Object($$"""{"kind": "given", "{{key}}": [5]}""") };

        Assert.Equal(Verdict.NotComparable, Report(dataset, Seeds("AIM-(1)", 0.887, 0.892, 0.897)).Rows[0].Verdict);
    }

    private static List<RunRow> Runs(string metric, double score) =>
    [
        Run("m", score, metric: metric),
        .. new[] { 0.3, 0.4, 0.5, 0.6 }.Select(
            (chance, index) => Run(PermutationTest.NameOf("m", index + 1), chance, metric: metric)),
    ];

    private static ReportRow Row(string metric, List<RunRow> runs) =>
        Report(Fpha("m") with { Metrics = [metric], Permutations = new(4, "among all samples") }, runs, paper: "")
            .Rows.Single();
}

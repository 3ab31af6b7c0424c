using System.Text.Json.Nodes;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Reports;

public class ReportTests
{
    [Fact]
    public void The_json_has_the_documented_keys()
    {
        var json = Json.Write(Report(Fpha("AIM-(1)") with { Samples = 500 }, Seeds("AIM-(1)", 0.25, 0.5, 0.75)));
        var expected = JsonNode.Parse("""
            { "id": "id", "state": "completed",
              "rows": [{ "dataset": "FPHA", "samples": 500, "config": "AIM-(1)", "metric": "accuracy", "mean": 0.5, "std": 0.25, "max": 0.75, "n": 3, "failed": 0,
                         "paper": { "mean": 0.897, "std": 0.0051, "n": 10 }, "verdict": "not comparable", "notes": ["samples: 500 here, 1175 in the paper"] }],
              "runs": [{ "dataset": "FPHA", "config": "AIM-(1)", "seed": 0, "fold": null, "state": "succeeded", "reused": false, "attempts": 1,
                         "metrics": { "accuracy": 0.25 }, "epoch_seconds": 0.07, "error": null }] }
            """);

        AssertHolds(expected, JsonNode.Parse(json));
        Assert.Equal(json, Json.Write(Json.Read<SweepReport>(json)));
    }

    [Fact]
    public void A_failed_run_is_counted_and_never_scored()
    {
        var row = Report(Fpha("SPDNet"), [.. Seeds("SPDNet", 0.85, 0.86), Run("SPDNet", 0, 2) with { State = RunState.Failed, Error = "the loss is NaN" }]).Rows[0];

        Assert.Equal((0.855, 2, 1), (row.Mean, row.N, row.Failed));
        Assert.Equal(["1 run failed and is left out: the loss is NaN"], row.Notes);
    }

    [Fact]
    public void A_row_has_no_verdict_before_its_first_result()
    {
        var row = Report(Fpha("SPDNet"), [Run("SPDNet", 0) with { State = RunState.Queued }]).Rows[0];

        Assert.Equal((null, null, 1, 0.8559), (row.Mean, row.Verdict, row.Pending, row.Paper.Mean));
    }

    [Fact]
    public void Held_out_runs_are_reported_apart()
    {
        var report = Report(Fpha("SPDNet"), [.. Seeds("SPDNet", 0.5, 0.75), Run("SPDNet", 0.25) with { HeldOut = true }]);

        Assert.Equal((0.625, 2), (report.Rows.Single().Mean, report.Rows.Single().N));
        Assert.Equal((0.25, 1, null), (report.HeldOut.Single().Mean, report.HeldOut.Single().N, report.HeldOut.Single().Verdict));
    }

    [Fact]
    public void Names_match_in_any_case_but_a_sign_counts()
    {
        var rows = Report(Fpha("lcm−(0.5)", "LCM-(-0.5)") with { Name = "fpha" }, []).Rows;

        Assert.Equal([0.8633, null], rows.Select(row => row.Paper?.Mean));
    }

    [Fact]
    public void A_sweep_that_matches_nothing_is_told_the_papers_names() =>
        Assert.Equal(["Hands: no row matches liebn-2024, whose data sets are Radar, HDM05, FPHA."], Report(Fpha("SPDNet") with { Name = "Hands" }, []).Warnings);

    [Fact]
    public void The_ranking_counts_pairs_in_the_papers_order()
    {
        var ranking = Report(Fpha("SPDNet", "SPDNetBN", "AIM-(1)"), [Run("SPDNet", 0.85), Run("SPDNetBN", 0.9), Run("AIM-(1)", 0.89)]).Rankings.Single();

        Assert.Equal("2 of 3 pairs of methods kept the paper's order. The best is SPDNetBN here, and AIM-(1) in the paper.", ranking.Describe());
    }

    private static void AssertHolds(JsonNode expected, JsonNode actual)
    {
        switch (expected)
        {
            case JsonObject keys:
                Assert.All(keys, key => AssertHolds(key.Value, Assert.Contains(key.Key, actual.AsObject())));
                break;
            case JsonArray items:
                AssertHolds(items[0], actual[0]);
                break;
            default:
                Assert.Equal(expected?.ToString(), actual?.ToString());
                break;
        }
    }
}

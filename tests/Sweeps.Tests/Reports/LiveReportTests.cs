using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Reports;

public class LiveReportTests
{
    [Fact]
    public void A_report_that_follows_its_runs_is_at_each_step_the_one_that_would_be_built_afresh()
    {
        string[] configs = ["SPDNet", "SPDNetBN", "Mine"];
        var data = Fpha(configs) with { Classes = ["a", "b"], Metrics = ["accuracy", "macro_f1"] };
        var outline = Outline(data, data with { Name = "Shuffled", Permutations = new(1, "freely") });
        var paper = BuiltInPapers.Find("liebn-2024");
        var random = new Random(0);
        RunRow[] runs =
        [
            .. from dataset in outline.Datasets
               from config in configs.SelectMany(name => (dataset.Permutations?.NamesOf(name) ?? []).Prepend(name))
               from place in Enumerable.Range(0, 4)
               let run = Run(config, 0, place / 2, dataset: dataset.Name)
               select run with { Fold = $"{place % 2}", State = RunState.Queued },
        ];
        var grouped = GroupedRuns.Of(runs);

        for (var step = 0; step < 150; step++)
        {
            // Late on, some test sets lack a class, which makes every configuration's F1 pooled.
            var place = random.Next(runs.Length);
            Dictionary<string, double> metrics = new()
            {
                ["accuracy"] = random.NextDouble(),
                ["macro_f1"] = random.NextDouble(),
                ["recall:a"] = 1,
                [step < 100 || step % 9 > 0 ? "recall:b" : "kappa"] = 1,
            };
            var state = random.Next(5) == 0 ? RunState.Failed : RunState.Succeeded;
            string[] warnings = step % 40 == 39 ? ["odd"] : [];
            runs[place] = (runs[place] with { State = state, Metrics = metrics, Warnings = warnings }).Slim(data.Metrics);
            grouped = grouped.After(runs, [place]);

            Assert.Equal(
                Json.Write(ReportBuilder.Build("id", SweepState.Running, outline, runs, paper)),
                Json.Write(ReportBuilder.Build("id", SweepState.Running, outline, runs, paper, grouped: grouped)));
        }
    }
}

using System.Text;
using System.Xml.Linq;
using SpdBench.Exports.Plots;
using SpdBench.Exports.Tables;
using SpdBench.Inputs;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Exports.Tests;

public class SubjectTests
{
    private static readonly SweepReport BySubject = Report(
        Fpha("A", "<b>"),
        [
            Of("A", "S10", 0, 0.6), Of("A", "S10", 1, 0.8), Of("A", "S2", 0, 0.5), Of("A", "S2", 1, 0.5),
            Of("<b>", "S10", 0, 0.9), Of("<b>", "S10", 1, 0.9), Of("<b>", "S2", 0, 0.99),
            Of("<b>", "S2", 1, 0) with { State = RunState.Failed, Metrics = new Dictionary<string, double>() },
        ],
        paper: "");

    [Fact]
    public async Task Each_subject_has_its_mean_and_one_that_lacks_a_run_is_marked_and_never_the_best()
    {
        var latex = Encoding.UTF8.GetString((await Exporter.ExportAsync("subjects-latex", BySubject)).Bytes);

        Assert.Contains(
            """
                Subject & A & \textless{}b\textgreater{} \\
                \midrule
                S2 & \textbf{50.00} & 99.00{*} \\
                S10 & 70.00 & \textbf{90.00} \\
                Mean & 60.00 $\pm$ 14.14 & 94.50 $\pm$ 6.36{*} \\
            """,
            latex);
        Assert.Contains("Check lost\\_folds", latex);
    }

    [Fact]
    public async Task Scores_that_are_not_of_subjects_give_no_table() => await Assert.ThrowsAsync<InputException>(
        () => Exporter.ExportAsync("subjects-latex", Report(Fpha("A"), Seeds("A", 0.5, 0.6))));

    [Fact]
    public void Each_dot_tells_its_value_and_leads_to_its_own_run_even_where_only_some_are_drawn()
    {
        double[] scores = [.. Enumerable.Range(0, 400).Select(seed => seed * 37 % 400 / 400.0)];
        var table = ResultTable.Of(Report(Fpha("<b>"), Seeds("<b>", scores), paper: ""))[0];

        var plot = XElement.Parse(ScorePlots.Comparison(table, (_, point) => point?.RunId ?? "all").Svg);

        var dots = plot.Elements().Where(shape => (string)shape.Attribute("data-open") is not (null or "all")).ToList();
        Assert.Equal(150, dots.Count);
        Assert.All(dots, dot =>
        {
            var seed = int.Parse(((string)dot.Attribute("data-open"))["<b>/".Length..], provider: null);
            Assert.Equal($"<b>, seed {seed}: {100 * scores[seed]:0.00}", dot.Value);
        });
    }

    [Fact]
    public void A_transcribed_figure_says_so_where_its_method_was_not_run()
    {
        var table = ResultTable.Of(Report(Fpha("Mine"), Seeds("Mine", 0.8), "spdnn-2026"))[0];

        Assert.Contains(
            "RResNet-AIM, RResNet-LEM, SPDNetMLR: the published figure is from a transcription, and was not read in the paper itself",
            table.Footnotes());
    }

    private static RunRow Of(string config, string subject, int seed, double score) =>
        Run(config, score, seed) with { Fold = subject, Unit = subject };
}

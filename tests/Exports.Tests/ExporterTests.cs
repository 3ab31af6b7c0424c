using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using ChartForgeX.Raster;
using SpdBench.Exports.Plots;
using SpdBench.Inputs;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Exports.Tests;

public class ExporterTests
{
    private static readonly string[] Awkward = ["=1+1", "<b>", "a_b%", "x|\"y\",\\z"];
    private static readonly SweepReport Named = Report(Fpha(Awkward), Awkward.SelectMany(name => Seeds(name, 0.25, 0.75)), paper: "") with { Name = "../<i>\"" };
    private static readonly SweepReport Compared = Report(Fpha("AIM-(1)"), Seeds("AIM-(1)", 0.887, 0.892, 0.897));

    [Theory]
    [InlineData("csv", "FPHA,1175,'=1+1,accuracy,false,0.5,", ",<b>,", ",a_b%,", ",\"x|\"\"y\"\",\\z\",")]
    [InlineData("runs-csv", "'=1+1/0,FPHA,'=1+1,0,,,false,succeeded,0.25,14,0.07,,,\r\n")]
    [InlineData("markdown", "| =1+1 | 50.00 ± 35.36 | 2 |", "| &lt;b&gt; |", @"| a\_b% |", "| x\\|\"y\",\\\\z |")]
    [InlineData("latex", "=1+1 &", @"\textless{}b\textgreater{} &", @"a\_b\% &", @"\textbackslash{}z &", @"\toprule")]
    [InlineData("html", "<td>=1+1</td>", "<td>&lt;b&gt;</td>", "<td>a_b%</td>", "<h1>../&lt;i&gt;&quot;</h1>")]
    [InlineData("svg", ">=1+1<", ">&lt;b&gt;<", ">a_b%<")]
    public async Task Names_stay_text(string format, params string[] expected)
    {
        var text = await TextAsync(format, Named);

        Assert.All(expected, part => Assert.Contains(part, text));
    }

    [Theory]
    [InlineData("markdown", "| AIM-(1) | 89.20 ± 0.50 | 3 | 89.70 ± 0.51 | -0.50 | [-1.24, +0.24] | reproduced (method not checked) | 0.070 s |")]
    [InlineData("markdown", "| SPDNet |  |  | 85.59 ± 0.72 |  |  | published only |  |")]
    [InlineData("latex", @"AIM-(1) & 89.20 $\pm$ 0.50 & 3 & 89.70 $\pm$ 0.51 & $-$0.50 & {[}$-$1.24, +0.24] & reproduced (method not checked) & 0.070 s \\")]
    [InlineData("json", "\"verdict\": \"reproduced\"")]
    public async Task The_table_has_ours_the_papers_and_the_verdict(string format, string line) => Assert.Contains(line, await TextAsync(format, Compared));

    [Theory]
    [InlineData("csv", "leak_overlap: Windows-overlap.")]
    [InlineData("runs-csv", "leak_overlap: Windows-overlap.")]
    [InlineData("predictions-csv", ",leak_overlap,\r\n")]
    [InlineData("json", "Windows-overlap.")]
    [InlineData("markdown", "Windows-overlap")]
    [InlineData("latex", "Windows-overlap")]
    [InlineData("html", "Windows-overlap")]
    [InlineData("svg", "Windows-overlap")]
    public async Task A_check_is_in_every_export(string format, string expected)
    {
        var report = Report(Fpha("a") with { Checks = [new("leak_overlap", "FPHA", null, "Windows-overlap.")] }, Seeds("a", 0.5, 0.6));

        Assert.Contains(expected, Encoding.UTF8.GetString((await Exporter.ExportAsync(format, report, Details)).Bytes));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("runs-csv")]
    [InlineData("predictions-csv")]
    [InlineData("json")]
    [InlineData("markdown")]
    [InlineData("latex")]
    [InlineData("html")]
    [InlineData("svg")]
    public async Task What_a_model_saw_of_the_test_subject_is_in_every_export(string format)
    {
        var plain = Config("a") with { Saw = new(0, 0, Unlabelled: false) };
        var adapting = Config("b") with { Saw = new(0, 0, Unlabelled: true) };
        var mixed = Report(Fpha() with { Configs = [plain, adapting] }, [Run("a", 0.5), Run("b", 0.6)]);
        var alike = Report(Fpha() with { Configs = [adapting] }, [Run("b", 0.6)]);

        Assert.Contains("nothing", await TextAsync(format, mixed));
        Assert.Contains("unlabelled samples", await TextAsync(format, mixed));
        Assert.Contains("unlabelled samples", await TextAsync(format, alike));
    }

    [Fact]
    public async Task The_page_stands_alone()
    {
        var file = await Exporter.ExportAsync("html", Named, Details);
        var html = Encoding.UTF8.GetString(file.Bytes);

        Assert.Equal("i.html", file.FileName);
        Assert.Equal(12, html.Split("<svg ").Length - 1);
        Assert.DoesNotMatch(@"<b>|<i>|<script|src=|href=|url\(", html);
    }

    [Fact]
    public async Task Every_plot_is_well_formed_even_where_training_diverged()
    {
        using var zip = new ZipArchive(new MemoryStream((await Exporter.ExportAsync("plots", Compared, Details)).Bytes));

        Assert.Equal(["comparison.svg", "time.svg", "curve-train-loss.svg", "roc.svg", "roc-1.svg", "confusion-1.svg"], zip.Entries.Select(entry => entry.Name));
        Assert.All(zip.Entries, entry => Assert.DoesNotMatch("NaN|Infinity|∞", XDocument.Load(entry.Open()).ToString()));
    }

    [Fact]
    public async Task The_png_shows_both_series()
    {
        Assert.True(RasterImageDecoder.TryRead(new MemoryStream((await Exporter.ExportAsync("png", Compared)).Bytes), out var image));

        var colours = image.Pixels.Chunk(4).Select(pixel => Convert.ToHexStringLower(pixel)).ToHashSet();
        Assert.Equal(1560, image.Width);
        Assert.Superset(new HashSet<string> { "ffffffff", "3b7dddff", "e07b1aff" }, colours);
    }

    [Theory]
    [InlineData("latx", "", "did you mean 'latex'")]
    [InlineData("svg", "confusion", "did you mean 'confusion-1'")]
    public async Task An_unknown_name_is_answered_with_the_nearest(string format, string plot, string advice) =>
        Assert.Contains(advice, (await Assert.ThrowsAsync<InputException>(() => Exporter.ExportAsync(format, Compared, Details, plot))).Message);

    [Fact]
    public async Task A_sweep_without_results_has_tables_and_no_plots()
    {
        var empty = Report(Fpha("SPDNet"), []);

        Assert.Contains("85.59", await TextAsync("html", empty));
        await Assert.ThrowsAsync<InputException>(() => Exporter.ExportAsync("svg", empty));
    }

    [Fact]
    public void A_hypnogram_is_one_night_with_wake_on_top()
    {
        var test = new TestPredictions { Rows = [0, 1, 2, 3, 4], Classes = ["N1", "REM", "W"], Truth = [2, 0, 0, 1, 1], Predicted = [2, 2, 0, 1, 0], Recordings = ["a", "a", "a", "a", "b"] };

        var plot = HypnogramPlot.Of(test, "a");

        Assert.Equal("The two agree on 75.0% of the 4 epochs that were tested.", plot.Caption);
        Assert.Matches(">W<.*>REM<.*>N1<", plot.Svg);
    }

    private static async Task<string> TextAsync(string format, SweepReport report) => Encoding.UTF8.GetString((await Exporter.ExportAsync(format, report, Details)).Bytes);

    private static Task<Dictionary<string, RunDetail>> Details(IReadOnlyCollection<string> ids) => Task.FromResult(ids.ToDictionary(id => id, _ => new RunDetail
    {
        Predictions = new() { Rows = [0, 1, 2], Classes = ["<b>", "\u0001"], Truth = [0, 1, 1], Predicted = [0, 1, 0], Probabilities = [0.9, 0.1, 0.2, 0.8, 0.6, 0.4] },
        Curve = [.. new[] { 2, 1, 1e300, double.NaN }.Select((loss, epoch) => new CurvePoint(epoch + 1, 1, new Dictionary<string, double> { ["train_loss"] = loss }))],
    }));
}

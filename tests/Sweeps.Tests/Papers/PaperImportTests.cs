using System.Text;
using CsCheck;
using SpdBench.Inputs;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Sweeps.Tests.Papers;

public class PaperImportTests
{
    private const string Printed = "Method,Radar,HDM05\nSPDNet,93.25 ± 1.10,59.13 ± 0.67\nLCM-(-0.5),94.80 ± 0.71,–\n";

    private static readonly string[] Expected = ["HDM05 SPDNet accuracy 0.5913 0.0067", "Radar LCM-(-0.5) accuracy 0.948 0.0071", "Radar SPDNet accuracy 0.9325 0.011"];

    [Theory]
    [InlineData("Ha\u0308nde-1", true)]
    [InlineData("H\u00C4NDE \u2013 1", true)]
    [InlineData("H\u00E4nde-1\u200B", true)]
    [InlineData("Hande-1", false)]
    public void Names_match_when_they_read_the_same(string name, bool matches) =>
        Assert.Equal(matches, PaperTable.Key(name) == PaperTable.Key("H\u00E4nde-1"));

    [Theory]
    [InlineData(Printed)]
    [InlineData(",,Radar,HDM05\n,SPDNet,93.25 ± 1.10,59.13 ± 0.67\n,LCM-(-0.5),94.80 ± 0.71,\n")]
    [InlineData("Method,Ref.,Radar,HDM05,Remarks\nSPDNet,[12],93.25 ± 1.10,59.13 ± 0.67,from 2017\nLCM-(-0.5),,94.80 ± 0.71,,ours\n")]
    [InlineData("Method,Radar,HDM05\r\nSPDNet,93.25 (1.10),59.13 (0.67)\r\n\r\nLCM-(-0.5),94.80(0.71),\r\n")]
    [InlineData("Table 4: Accuracy (%)\n\n METHOD ;Radar;HDM05\nSPDNet;93,25 +/- 1,10;59,13+-0,67\nLCM-(-0.5);94,80 +/- 0,71;n/a\n")]
    [InlineData("\tRadar (%)\tHDM05 (%)\nSPDNet\t93.25% ± 1.10%\t59.13 ± 0.67 %\nLCM-(-0.5)\t94.80 (±0.71)\t-\n")]
    [InlineData("Dataset,SPDNet,LCM-(-0.5)\nRadar,0.9325 ± 0.011,0.948 ± 0.0071\nHDM05,0.5913 ± 0.0067,\n")]
    [InlineData("Data set,Model,Mean,SD\nRadar,SPDNet,93.25,1.10\n,LCM-(-0.5),94.8,0.71\nHDM05,SPDNet,59.13,0.67\n")]
    [InlineData("dataset,method,Accuracy (%)\nRadar,SPDNet,93.25±1.10\nRadar,LCM-(-0.5),94.8±0.71\nHDM05,SPDNet,59.13±0.67\n")]
    [InlineData("| Method | Radar | HDM05 |\n|---|---:|---:|\n| SPDNet | 93.25 ± 1.10 | 59.13 ± 0.67† |\n| **LCM-(-0.5)** | **94.80 ± 0.71** | — |\n")]
    [InlineData("\\begin{tabular}{lrr}\\toprule\nMethod & Radar & HDM05 \\\\ \\midrule\nSPDNet & $93.25 \\pm 1.10$ & 59.13$\\pm$0.67 \\\\\nLCM-(-0.5) & \\textbf{94.80 $\\pm$ 0.71} & -- \\\\\n\\end{tabular}")]
    [InlineData("Method Radar HDM05\nSPDNet 93.25 ± 1.10 59.13 ± 0.67\nLCM-(-0.5) 94.80 ± 0.71 –\n")]
    [InlineData("Method       Radar         HDM05\nSPDNet       93.25 (1.10)  59.13 (0.67)\nLCM-(-0.5)   94.80 (0.71)  -\n")]
    public void Every_way_of_writing_a_table_gives_the_same_figures(string text)
    {
        Assert.Equal(Expected, Figures(PaperImport.FromText(text)));
        Assert.Equal(Expected, Figures(PaperImport.FromBytes("table.txt", Encoding.UTF8.GetBytes(text))));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("windows-1252")]
    public void So_does_every_encoding(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);

        var table = PaperImport.FromBytes("Smith (2025).csv", [.. encoding.Preamble, .. encoding.GetBytes(Printed)]);

        Assert.Equal(Expected, Figures(table));
        Assert.Equal("smith-2025", table.Id);
    }

    [Fact]
    public void A_stray_byte_spoils_nothing_else() => Assert.Equal(Expected, Figures(PaperImport.FromBytes("t.csv", [.. "Table"u8, 0xA0, .. "4\n"u8, .. Encoding.UTF8.GetBytes(Printed)])));

    [Fact]
    public void A_workbook_may_have_percent_cells() => Assert.Equal(Expected, Figures(PaperImport.FromBytes("t.xlsx", Xlsx.Of(
        ["Results"], [], ["Dataset", "Method", "Mean", "Std"], ["Radar", "SPDNet", 0.9325m, 0.011m], ["Radar", "LCM-(-0.5)", 94.8, 0.71], ["HDM05", "SPDNet", "59.13", "0.67"]))));

    [Fact]
    public void Metrics_may_head_the_columns()
    {
        var table = PaperImport.FromText("Model,MF1,N1 F1,κ,R2\nIITNet,78.48 ± 3.15,56.01,0.79,−0.25", new() { Dataset = "MASS", N = 31, SpreadOver = Spread.Folds });

        Assert.Equal(["MASS IITNet f1:N1 0.5601 ", "MASS IITNet kappa 0.79 ", "MASS IITNet macro_f1 0.7848 0.0315", "MASS IITNet r2 -0.25 "], Figures(table));
        Assert.All(table.Cells, cell => Assert.Equal((31, Spread.Folds), (cell.N, cell.SpreadOver)));
    }

    [Fact]
    public void Methods_may_head_the_columns_above_their_statistics()
    {
        var cell = PaperImport.FromText("Method,SPDNet,SPDNetBN\nFit Time (s),0.98,1.56\nMean±STD,93.25±1.10,94.85±0.99\nMax,94.4,96.13", new() { Dataset = "Radar" }).Cells[1];

        Assert.Equal(("SPDNetBN", 0.9485, 0.0099, 0.9613, 1.56), (cell.Config, cell.Mean, cell.Std, cell.Max, cell.EpochSeconds));
    }

    [Fact]
    public void The_long_form_carries_conditions_and_folds()
    {
        var table = PaperImport.FromText("dataset;method;subject;score;samples;protocol;epochs\nD;m;s1;50;3.000;kind: kfold, per: subject;200\nD;m;s2;70;;;");

        Assert.Equal("""{"name":"D","samples":3000,"classes":null,"protocol":{"kind":"kfold","per":"subject"},"budget":{"epochs":200},"settings":null}""", Json.Write(table.Datasets.Single()));
        Assert.Equal((0.6, 2, Spread.Subjects, 0.7), (table.Cells[0].Mean, table.Cells[0].N, table.Cells[0].SpreadOver, table.Cells[0].Folds["s2"]));
    }

    [Theory]
    [InlineData("Method,D\na,93.2\nb,0.85", "line 3: 0.85 is ambiguous: it could be 85% or 0.85%")]
    [InlineData("dataset,method,mean_percent\nD,a,0.85", "its heading says percent")]
    [InlineData("Method,D\na,193.2", "line 2: 193.2 is not a possible accuracy")]
    [InlineData("Method,D\na,93.2 ± −1", "negative")]
    [InlineData("Method,D\na,93.2\nb,good", "line 3: in column 'D', 'good' is not a finite number")]
    [InlineData("Method,D\na,93.2\nA,94", "line 3: accuracy of 'A' on 'D' was already given on line 2")]
    [InlineData("Method,D\n,93.2", "line 2: the method's name is empty")]
    [InlineData("Method,Accuracy\na,93.2", "does not name its data set")]
    [InlineData("dataset,method,std\nD,a,1.1", "needs the columns 'method' and 'mean'")]
    [InlineData("Method,D\na,-", "no scores")]
    [InlineData("dataset,method,metric,mean\nD,a,acuracy,90", "did you mean 'accuracy'")]
    [InlineData("dataset,method,mean,n\nD,a,90,2.5", "in column 'n', a whole number")]
    [InlineData("dataset,method,mean,protocol\nD,a,90,\"kind: kfold, fold: 5\"", "did you mean 'folds'")]
    [InlineData("dataset,method,mean,samples\nD,a,90,10\nD,b,91,11", "'samples' differs from line 2")]
    [InlineData("paper,dataset,method,mean\np,D,a,90\nq,D,a,91", "Give one's id: p, q")]
    public void A_doubtful_table_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PaperImport.FromText(text)).Message);

    [Fact]
    public void The_scale_settles_a_doubt() => Assert.Equal(0.0085, PaperImport.FromText("Method,D\na,93.2\nb,0.85", new() { Scale = ScoreScale.Percent }).Cells[1].Mean);

    [Fact]
    public void Too_many_figures_are_refused() => Assert.Contains("limit", Assert.Throws<InputException>(
        () => PaperImport.FromText("Method,D\n" + string.Concat(Enumerable.Range(0, PaperImport.MaxFigures + 1).Select(i => $"m{i},90\n")))).Message);

    [Fact]
    public void Any_jumble_of_cells_gives_a_table_that_can_be_stored_or_a_clear_error()
    {
        string[] words = ["method", "dataset", "mean", "std", "max", "n", "metric", "fold", "protocol", "MAE", "f1:", "a", "", "-", "0.5", "93,2", "1e308", "9 ± 1", "(", "a: b", "%"];
        var cell = Gen.Int[0, words.Length - 1].Select(index => words[index]);
        Assert.All(
            Gen.Int[1, 5].SelectMany(width => cell.Array[width].Array[1, 4]).Cases(10_000),
            rows =>
            {
                var error = Record.Exception(() => Json.Write(PaperImport.FromText(string.Join('\n', rows.Select(row => string.Join('\t', row))), new() { Dataset = "D" })));
                Assert.True(error is null or InputException, error?.ToString());
            });
    }

    [Theory]
    [InlineData("method,mean,se,n\nA,80,1,4", false, 0.02, 0.01)]
    [InlineData("Method;Accuracy;Standard Error;Runs\nA;80;1;4", false, 0.02, 0.01)]
    [InlineData("method,mean ± SEM,n\nA,80 ± 1,4", false, 0.02, 0.01)]
    [InlineData("method,mean,sem\nA,80,1", false, null, 0.01)]
    [InlineData("method,D,n\nA,80 ± 1,4", true, 0.02, 0.01)]
    [InlineData("method,D\nA,80 ± 1", true, null, 0.01)]
    [InlineData("method,mean,sd,sem,n\nA,80,2,1,4", true, 0.02, null)]
    [InlineData("method,mean,std,n\nA,80,1,4", true, 0.02, 0.01)]
    [InlineData("method,accuracy,se,n\nA,80,1,4", true, 0.02, 0.01)]
    [InlineData("method,accuracy,Se,Sp\nA,80,75,85", false, null, null)]
    public void A_standard_error_is_never_taken_for_a_deviation(string text, bool stated, double? std, double? error)
    {
        var cell = PaperImport.FromText(text, new() { Dataset = "D", StandardErrors = stated }).Cells.Single();

        Assert.Equal((0.8, std, error), (cell.Mean, cell.Std, cell.StandardError));
    }

    private static IEnumerable<string> Figures(PaperTable table) => table.Cells.Select(cell => $"{cell.Dataset} {cell.Config} {cell.Metric} {cell.Mean} {cell.Std}").Order(StringComparer.Ordinal);
}

using System.Text;
using System.Text.RegularExpressions;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Tables;

public sealed class TableTests : IDisposable
{
    private const string Labels = "file,subject,target\ns1.npy,Zoé,-1.5\ns2.npy,Noël,0.25\n";
    private const string Connectomes = "subject,target,a,b,c\nZoé,-1.5,1.0,-0.5,1.0\nNoël,0.25,1.0,0.25,1.0\n";

    private static readonly double[] Correlations = [1, 0.1, 0.2, 0.3, 0.1, 1, 0.4, 0.5, 0.2, 0.4, 1, 0.6, 0.3, 0.5, 0.6, 1];

    private static readonly Dictionary<string, Func<string, byte[]>> Savers = new()
    {
        ["clean"] = Encoding.UTF8.GetBytes,
        ["byte-order mark"] = text => Bytes.Text("\uFEFF" + text),
        ["UTF-16 with tabs"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text.Replace(',', '\t')),
        ["legacy code page, CRLF"] = text => Encoding.Latin1.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["semicolons, decimal commas"] = text => Bytes.Text(Regex.Replace(text.Replace(',', ';'), @"(?<=\d)\.(?=\d)", ",")),
        ["title, empty rows"] = text => Bytes.Text("Study of March\n\n" + text.Replace("\n", "\n,,\n\n")),
        ["headers in capitals, spaced"] = text => Bytes.Text(text[..text.IndexOf('\n')].ToUpperInvariant().Replace(",", " , ") + text[text.IndexOf('\n')..]),
        ["Unicode minus, percent"] = text => Bytes.Text(text.Replace('-', '−').Replace(",0.25", ",25%")),
        ["xlsx"] = text => Xlsx.Of([.. text.Trim().Split('\n').Select(line => line.Split(',').Select(cell => double.TryParse(cell, out var number) ? number : (object)cell).ToArray())]),
    };

    private readonly TempFolder _folder = new();

    public TableTests()
    {
        _folder.Put("data/s1.npy", Npy.Matrix(1));
        _folder.Put("data/s2.npy", Npy.Matrix(2));
    }

    public static TheoryData<string> Forms => [.. Savers.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void Labels_connectomes_and_recordings_read_the_same_however_they_were_saved(string form)
    {
        SampleSet Read(string text, string keys)
        {
            _folder.Put("table.csv", Savers[form](text));
            return _folder.Samples(keys);
        }

        var connectomes = Read(Connectomes, "files: table.csv, task: regression");
        Assert.Equal([1, -0.5, -0.5, 1, 1, 0.25, 0.25, 1], connectomes.ToArray());
        Assert.All([connectomes, Read(Labels, "files: data, labels: table.csv, task: regression")], samples =>
        {
            Assert.Equal([-1.5, 0.25], samples.Labels.Targets);
            Assert.Equal(["Zoé", "Noël"], samples.Labels.Subjects);
        });
        var recording = new Take(["C3", "C4"], [[-1.5, 0.25, 3, 4], [5, 6, 7.125, 8]], 10, [(0, 1), (2, 2)]).Csv();
        Assert.Equal([-1.5, 0.25, 5, 6, 3, 4, 7.125, 8], Read(recording, "files: table.csv, sampling_rate: 10, events: {1: a, 2: b}, window: [0, 0.1]").ToArray());
    }

    [Theory]
    [InlineData("File name,Class\nS2,y\nS1,x", "files: data")]
    [InlineData("path,label\nC:\\study\\data\\s1.npy,x\n./data/s2.npy,y\nother/s2.npy,z", "files: data")]
    [InlineData("participant_id,group\nsub-02,y\nsub-01,x", "files: 'data/s{subject}.npy', columns: {label: group}")]
    [InlineData("id,label\ns2,y\ns1,x", "files: data")]
    [InlineData("label\nx\ny", "files: data")]
    public void Rows_are_joined_by_file_by_subject_or_in_order(string table, string keys)
    {
        _folder.Write("data/labels.csv", table);
        Assert.Equal(["x", "y"], _folder.Samples($"{keys}, labels: data/labels.csv").LabelNames());
    }

    [Theory]
    [InlineData("file,label\ns1,x", "labels.csv has no row for this file")]
    [InlineData("file,label\ns1,x\ns2,y\ns1.npy,z", "both fit this file, and they differ")]
    [InlineData("file,label\ns1,x\ns2,n/a", "the label of the matrix (line 3 of labels.csv) is missing")]
    [InlineData("file,label\ns1,Left\ns2,left", "one label spelt in two ways")]
    [InlineData("file,label,subject\ns1,x,07\ns2,y,7", "one subject spelt in two ways")]
    [InlineData("file,age\ns1,1\ns2,2", "Name the right one under 'columns: {label: …}'")]
    [InlineData("label\nx\ny\nz", "it has 3 labels, and there are 2 samples")]
    [InlineData("subject,label\nAda,x\nBo,y", "cannot be joined")]
    public void A_label_table_that_does_not_fit_says_why(string table, string message)
    {
        _folder.Write("labels.csv", table);
        Assert.Contains(message, _folder.Error("files: data, labels: labels.csv"));
    }

    [Theory]
    [InlineData("1,.1,.2,.3,1,.4,.5,1,.6,1", "")]
    [InlineData("1,.1,1,.2,.4,1,.3,.5,.6,1", "")]
    [InlineData(".70710678,.1,.70710678,.2,.4,.70710678,.3,.5,.6,.70710678", "")]
    [InlineData("1,.1,.2,.3,.1,1,.4,.5,.2,.4,1,.6,.3,.5,.6,1", "")]
    [InlineData(".1,.2,.3,.4,.5,.6", ", triangle: upper_no_diagonal")]
    [InlineData(".1,.2,.4,.3,.5,.6", ", triangle: lower_no_diagonal")]
    public void Every_flattening_gives_the_same_matrix(string row, string keys)
    {
        _folder.Write("a.csv", $",label,age,site,{string.Join(',', row.Split(',').Select((_, index) => $"e{index}"))}\n0,x,31,Oslo,{row}\n1,y,45,Rome,{row}");
        Load.Close(Correlations, _folder.Samples($"files: a.csv, columns: {{ignore: age}}{keys}")[1].ToArray(), 1e-8);
        Assert.Contains("do not make a matrix's triangle; their columns are age, e0", _folder.Error($"files: a.csv{keys}"));
    }

    [Fact]
    public void An_order_that_the_values_do_not_settle_is_asked_for()
    {
        _folder.Write("a.csv", "label,a,b,c,d,e,f\nx,.1,.2,.3,.4,.5,.6\ny,.1,.2,.3,.4,.5,.6");
        Assert.Contains("several orders give positive definite matrices. Set 'triangle'", _folder.Error("files: a.csv"));
        Assert.Equal([6], _folder.Samples("files: a.csv, kind: vectors").Shape.Dims);
    }

    [Theory]
    [InlineData("2,1\n1,3")]
    [InlineData(",V1,M1\nV1,2,1\nM1,1,3")]
    [InlineData("2.000e+00 1.000e+00\n1.000e+00 3.000e+00\n")]
    [InlineData("   2.0   1.0\n   1.0   3.0\n")]
    public void A_square_table_is_one_matrix(string text)
    {
        Array.ForEach(["x.txt", "y.txt"], name => _folder.Write(name, text));
        Assert.Equal([2, 1, 1, 3], _folder.Samples("files: '{label}.txt'")[1]);
    }

    [Fact]
    public void Features_are_aligned_by_name_and_a_spreadsheets_habits_make_no_new_class()
    {
        _folder.Write("a.csv", "id,label,p,q\na,1.0,1,2\nb,no\u00A0go,3,4\nTotal,1,4,6");
        _folder.Write("b.csv", "id,Q,P,label\nc,6,5,1\nd,8,7,no  go");
        var dataset = _folder.Data("files: '*.csv', kind: vectors");
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], dataset.Samples.ToArray());
        Assert.Equal(["1", "no go", "1", "no go"], dataset.Samples.LabelNames());
        Assert.Equal("summary rows left out: 1 (a.csv, line 4).", Assert.Single(dataset.Warnings));
    }

    [Fact]
    public void Markers_may_be_words_and_may_last()
    {
        _folder.Write("a.csv", "Cz,cue\n1,\n2,left\n3,left\n4,right\n5,\n6,left\n7,");
        var samples = _folder.Samples("files: a.csv, sampling_rate: 1, event_channel: cue, events: {left: L, right: R}, window: [0, 1]");
        Assert.Equal([2, 3, 4, 5, 6, 7], samples.ToArray());
        Assert.Equal(["L", "R", "L"], samples.LabelNames());
    }
}

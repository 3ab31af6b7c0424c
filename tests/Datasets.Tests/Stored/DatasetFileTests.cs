using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;

namespace SpdBench.Datasets.Tests.Stored;

public sealed class DatasetFileTests : IDisposable
{
    private static readonly Dataset Small = new(new SampleSet(
        DataShape.Signals(1, 2, 128) with { StartTime = -0.5, Channels = ["Cz"] },
        [1, 2, 3, 4, 1, 2],
        new SampleLabels(3) { Classes = ["a", "é"], Labels = [0, 1, 0], Subjects = ["1", "1", "2"], Splits = ["train", "train", "test"] }))
    { Generated = true };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void What_is_written_is_read_back()
    {
        var path = _folder.Put("a", Small.Stored());
        using var data = DatasetFile.Open(path);
        Assert.True(DatasetFile.Is(path) && data.Info.Generated);
        Assert.Equivalent((Small.Samples.Shape, Small.Samples.Labels), (data.Info.Shape, data.Info.Labels), strict: true);
        Assert.Equal([3, 4, 1, 2], data.Samples.Select([1, 2]).ToArray());
        Assert.False(DatasetFile.Is(_folder.Put("b", Npy.Matrix(1))));
    }

    /// <summary>If this changes, every finished run in every home is computed again.</summary>
    [Fact]
    public void The_bytes_of_a_data_set_never_change()
    {
        const string Header = """{"kind":"Signals","dims":[1,2],"count":3,"generated":true,"classes":["a","\u00E9"],"copies":[[2,0]],"sampling_rate":128,"start_time":-0.5,"""
            + "\"channels\":[\"Cz\"],\"labels\":[0,1,0],\"subjects\":[\"1\",\"1\",\"2\"],\"splits\":[\"train\",\"train\",\"test\"]}";
        Assert.Equal(Bytes.Join(Bytes.Text("SPDBENCH"), Bytes.Of(1, 240), Bytes.Text(Header, 240, ' '), Bytes.Of<double>(1, 2, 3, 4, 1, 2)), Small.Stored());
    }

    [Fact]
    public void File_names_and_formats_are_no_part_of_the_identity()
    {
        _folder.Put("one/a/1.npy", Npy.Matrix(1));
        _folder.Put("one/b/2.npy", Npy.Matrix(2));
        _folder.Put("other.mat", Mat.File(MatForm.Compressed, new() { ["C"] = Mat.Numbers([1, 0.5, 0.5, 1, 2, 0.5, 0.5, 1], 2, 2, 2), ["y"] = Mat.Cells("a", "b") }));
        Assert.Equal(_folder.Data("files: 'one/{label}'").Stored(), _folder.Data("files: other.mat").Stored());
    }

    [Theory]
    [InlineData("[0,1,0]", "[0,2,0]")]
    [InlineData("[0,1,0]", "[0,1]  ")]
    [InlineData("\"dims\":[1,2]", "\"dims\":[1,3]")]
    [InlineData("\"dims\":[1,2]", "\"dims\":null ")]
    [InlineData("[[2,0]]", "[[7,0]]")]
    [InlineData("[\"1\",\"1\",\"2\"]", "[null,\"\",\"2\"]")]
    public void A_header_that_does_not_fit_its_data_is_refused(string sound, string damaged)
    {
        var latin = System.Text.Encoding.Latin1;
        var path = _folder.Put("a", latin.GetBytes(latin.GetString(Small.Stored()).Replace(sound, damaged)));
        Assert.Contains("damaged", Assert.Throws<InputException>(() => DatasetFile.ReadInfo(path)).Message);
    }

    [Fact]
    public void A_copy_is_a_leak_only_across_the_split()
    {
        var info = DatasetFile.ReadInfo(_folder.Put("a", Small.Stored()));
        Assert.StartsWith("1 test sample is identical", info.LeakWarning([new Fold([2], [], [0, 1])]));
        Assert.Null(info.LeakWarning([new Fold([0, 2], [], [1])]));
    }

    [Fact]
    public void Samples_past_the_memory_allowance_come_back_from_disk()
    {
        var buffer = new SampleBuffer(memoryBytes: 40);
        Enumerable.Range(0, 5).ToList().ForEach(row => buffer.Add([row, -row]));
        buffer.Set(3, [9, 9]);
        Assert.Equal([0, 0, 1, -1, 2, -2, 9, 9, 4, -4], new SampleSet(DataShape.Vectors(2), buffer, new SampleLabels(5)).ToArray());
    }

    [Fact]
    public void The_fingerprint_follows_the_keys_and_every_file_that_is_read()
    {
        Array.ForEach(Take.Ramps().Files("fif"), file => _folder.Put(file.Name, file.Content));
        _folder.Write("labels.csv", "file,subject\na_raw,1");
        string Print(string keys = "") => DatasetLoader.Fingerprint(Load.Spec($"files: '*.fif', labels: labels.csv{keys}"), new LoadContext { BaseFolder = _folder.Path });
        List<string> prints = [Print(), Print(", on_invalid: error"), Print(", on_invalid: drop")];
        foreach (var name in new[] { "a_raw.fif", "a-eve.fif", "labels.csv" })
        {
            File.SetLastWriteTimeUtc(_folder.File(name), DateTime.UnixEpoch);
            prints.Add(Print());
        }

        Assert.Equal(prints[0], prints[1]);
        Assert.Distinct(prints[1..]);
    }

    [Theory]
    [InlineData("labels: ../labels.csv")]
    [InlineData("files: ../other.npz")]
    [InlineData("sleep: {hypnograms: ../a.edf}")]
    public async Task An_upload_cannot_name_other_files(string options)
    {
        var error = await Assert.ThrowsAsync<InputException>(() => DatasetLoader.LoadUploadAsync(_folder.Put("a.npy", Npy.Matrix(1)), (MapNode)Yaml.Parse(options)));
        Assert.Contains("unknown upload option", error.Message);
    }
}

using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Files;

public sealed class ReadingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.pickle", "pickle.load(open(")]
    [InlineData("a.pt", "torch.load(")]
    [InlineData("a.H5", "h5py.File(")]
    [InlineData("a.parquet", "pd.read_parquet(")]
    [InlineData("a.xdf", "pyxdf.load_xdf(")]
    [InlineData("a.nii.gz", "fit_transform(")]
    public void A_kind_that_is_not_read_gets_the_Python_that_converts_it(string name, string call)
    {
        var path = _folder.Write($"data/{name}", "anything");
        Assert.All(
            ["data", "data/*", $"data/{name}"], files => Assert.Contains($"{call}\"{path}\"", _folder.Error($"files: '{files}'")));

        Array.ForEach(["data/x.npy", "data/y.npy"], other => _folder.Put(other, Npy.Matrix(1)));
        _folder.Data("files: 'data/{label}.*'").Warns($"see how to convert it: 1 ({name})");
    }

    [Fact]
    public void A_pattern_for_an_unknown_kind_names_the_kinds_that_are_read()
    {
        _folder.Write("a.cnt", "anything");
        Assert.Contains("this kind of file is not read. These are: .npy", _folder.Error("files: '*.cnt'"));
    }

    [Fact]
    public void Many_files_keep_their_order_and_the_first_fault_is_the_one_reported()
    {
        foreach (var index in Enumerable.Range(1, 300))
        {
            _folder.Put($"{index:000}_{index % 2}.npy", Npy.Matrix(index));
        }

        Assert.Equal(Enumerable.Range(1, 300).Select(index => (double)index), _folder.Samples("files: '*_{label}.npy'").Firsts());
        Array.ForEach(["120_0.npy", "121_1.npy", "290_0.npy"], name => _folder.Write(name, "damaged"));
        Assert.Contains("120_0.npy", _folder.Error("files: '*_{label}.npy'"));
    }

    [Fact]
    public void Files_are_read_at_the_same_time()
    {
        using var both = new Barrier(2);
        Assert.Equal([true, true], ReadAhead.Map([1, 2], _ => 0, _ => both.SignalAndWait(TimeSpan.FromMinutes(1))));
    }

    [Fact]
    public void Both_kinds_of_stamp_tell_apart_files_of_one_size_and_time()
    {
        var path = _folder.File("a.npy");
        (string Usual, string Portable) StampOf(double first)
        {
            File.SetLastWriteTimeUtc(_folder.Put("next.npy", Npy.Matrix(first)), DateTime.UnixEpoch);
            File.Move(_folder.File("next.npy"), path, overwrite: true);
            return (FileStamp.Of(path), FileStamp.OfContent(path));
        }

        var before = StampOf(1);
        Assert.Equal(before, (FileStamp.Of(path), FileStamp.OfContent(path)));
        var after = StampOf(2);
        Assert.NotEqual(before.Usual, after.Usual);
        Assert.NotEqual(before.Portable, after.Portable);
    }

    [Fact]
    public void A_FIF_tag_that_points_to_itself_is_refused()
    {
        var content = Fif.Raw(Take.Ramps());
        Bytes.Of(true, 36).CopyTo(content, 36 + 12);
        _folder.Put("a_raw.fif", content);
        Assert.Contains("in a circle", _folder.Error("files: a_raw.fif"));
    }
}

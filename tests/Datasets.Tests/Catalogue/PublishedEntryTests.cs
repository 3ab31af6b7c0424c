using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tests.Catalogue;

/// <summary>Each entry reads files laid out as its source's are. Its download is taken out, so that no test can reach the network.</summary>
public sealed class PublishedEntryTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Radar_signals_become_covariances_of_their_windows()
    {
        // Windows of 2 with hop 2 make the rows [1, 2, 3] + i[0, 0, 3] and [0, 4, 2].
        var signal = Npy.Raw("<c8", "6,", Bytes.Of<float>(1, 0, 0, 0, 2, 0, 4, 0, 3, 3, 2, 0));
        _folder.Put("radar/radar/0_drone_2.npy", signal);
        _folder.Put("radar/radar/1_bird_10.npy", signal);
        var samples = (await LoadAsync("radar", ", radar: {window: 2, hop: 2}")).Samples;
        Assert.Equal(["2", "10"], samples.Labels.Classes);
        Load.Close([4, 1, 1, 4], samples[0].ToArray(), 1e-12);
    }

    [Theory]
    [InlineData("hdm05", "HDM05/0_a_5.npy", "HDM05/1_a_7.npy", null)]
    [InlineData("afew", "afew/train/0_5.npy", "afew/val/1_7.npy", "val")]
    [InlineData("fpha", "train/0_5.npy", "val/1_7.npy", "val")]
    public async Task Matrices_are_labelled_by_the_number_after_the_last_underscore(string source, string first, string second, string? split)
    {
        _folder.Put($"{source}/{first}", Npy.Raw("<c16", "2, 2", Bytes.Of<double>(2, 0, 1, 0, 1, 0, 2, 0)));
        _folder.Put($"{source}/{second}", Npy.Matrix(1));
        var dataset = await LoadAsync(source);
        Assert.Equal(["5", "7"], dataset.Samples.LabelNames());
        Assert.Equal([2, 1, 1, 2], dataset.Samples[0]);
        Assert.Equal(split, dataset.Samples.Labels.Splits?[1]);
        Assert.Empty(dataset.Warnings);
    }

    [Theory]
    [InlineData("kalunga2016", "kalunga2016/subject01", "kalunga2016/unpacked/x/subject01", 64, 24, 513)]
    [InlineData("physionet-mi", "eegmmidb/S001", "physionet-mi/S001", 45, 64, 481)]
    public async Task Recordings_are_cut_as_MOABB_cuts_them(string source, string real, string place, int count, int channels, int times)
    {
        foreach (var file in Directory.GetFiles(Repository.Shared($"data/{real}")))
        {
            File.Copy(file, _folder.File($"{place}/{Path.GetFileName(file)}"));
        }

        var samples = (await LoadAsync(source, ", subjects: [1]")).Samples;
        Assert.Equal([count, channels, times], [samples.Count, .. samples.Shape.Dims]);
    }

    [Fact]
    public async Task Data_without_an_address_say_where_to_put_them()
    {
        var error = await Assert.ThrowsAsync<InputException>(() => DatasetLoader.LoadAsync(Load.Spec("source: FPHA"), new LoadContext { DownloadFolder = _folder.Path }));
        Assert.Contains($"in {Path.Combine(_folder.Path, "fpha")}", error.Message);
        Assert.Contains("which a server does not do", _folder.Error("source: fpha"));
    }

    private async Task<Dataset> LoadAsync(string source, string keys = "")
    {
        var entry = (PublishedEntry)DatasetCatalogue.Find(source) with { Fetch = (_, _) => Task.CompletedTask };
        var context = new LoadContext { DownloadFolder = _folder.Path };
        return FileLoader.Load(await entry.FetchAsync(Load.Spec($"source: {source}{keys}"), context, default), context, default);
    }
}

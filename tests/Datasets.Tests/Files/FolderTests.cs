using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Files;

public sealed class FolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Données [v2] (final)/{split}/{label}/*.npy")]
    [InlineData("données [v2] (final)/{Split}/{label}")]
    [InlineData(@".\Données [v2] (final)\{split}\{label}\*")]
    [InlineData("**/{split}/{label}/?.npy")]
    public void Odd_names_and_stray_files_do_no_harm(string pattern)
    {
        const string Root = "Donne\u0301es [v2] (final)";
        Array.ForEach([("val/10/c.NPY", 3), ("train/2/b.npy", 2), ("train/10/a.npy", 1)], ((string Path, int First) file) => _folder.Put($"{Root}/{file.Path}", Npy.Matrix(file.First)));
        Array.ForEach([".DS_Store", "train/.DS_Store", "train/2/._b.npy", "train/2/Thumbs.db", "train/2/notes.txt", "__MACOSX/2/b.npy", "train/.ipynb_checkpoints/a.npy"], name => _folder.Write($"{Root}/{name}", "litter"));
        var samples = _folder.Samples($"files: '{pattern}'");
        Assert.Equal([1, 2, 3], [samples[0][0], samples[1][0], samples[2][0]]);
        Assert.Equal([["2", "10"], ["10", "2", "10"], ["train", "train", "val"]], [samples.Labels.Classes, samples.LabelNames(), samples.Labels.Splits]);
    }

    [Fact]
    public void Captures_share_a_name_and_choose_subjects()
    {
        Array.ForEach(["sub-01/sub-01_ses-a_x", "sub-01/sub-01_ses-b_y", "sub-02/sub-02_ses-a_x", "sub-01/sub-02_ses-a_z"], name => _folder.Put($"{name}.npy", Npy.Matrix(1)));
        const string Files = "files: 'sub-{subject}/sub-{subject}_ses-{session}_{label}.npy'";
        var samples = _folder.Samples($"{Files}, subjects: [1]");
        Assert.Equal([["01", "01"], ["a", "b"], ["x", "y"]], [samples.Labels.Subjects, samples.Labels.Sessions, samples.LabelNames()]);
        Assert.Contains("unknown subject '3'", _folder.Error($"{Files}, subjects: [1, 3]"));
    }

    [Theory]
    [InlineData("files: 'dat/{label}/*.npy'", "which holds: data")]
    [InlineData("files: 'data/{lable}/*.npy'", "did you mean '{label}'")]
    [InlineData("files: 'data/*/*.npy'", "nothing gives its samples a label")]
    [InlineData("files: 'data/a/{label}.npy'", "every sample has the label '1'")]
    [InlineData("files: 'data/{split}/{label}.npy'", "is 'a'; it must be train, val or test")]
    [InlineData("files: 'data/{label}/*.npy', task: regression", "is 'a', but regression needs a number")]
    [InlineData("files: 'data/{label}/*.npy', filter: [1, 30]", "'filter' does not apply to matrices")]
    [InlineData("files: 'data/{label}/*.npy', subjects: [1]", "names no subjects")]
    [InlineData("files: ['data/{label}/*.npy', '{label}.npy']", "it holds matrices of 1 × 1, but data/a/1.npy holds matrices of 2 × 2")]
    [InlineData("files: 'https://example.org/a.npz'", "is not a path on this computer")]
    public void A_wrong_pattern_says_what_is_wrong(string keys, string message)
    {
        _folder.Put("data/a/1.npy", Npy.Matrix(1));
        _folder.Put("data/b/2.npy", Npy.Matrix(2));
        _folder.Put("small.npy", Npy.Of([1], 1, 1));
        Assert.Contains(message, _folder.Error(keys));
    }
}

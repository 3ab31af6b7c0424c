namespace SpdBench.EndToEnd.Tests;

/// <summary>The cases of tests/cases/files whose right result is a score, or something that the command prints.</summary>
public sealed class FileCaseTests : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Theory]
    [InlineData("labels-unknown-id-column")]
    [InlineData("meg-with-eeg")]
    public async Task Data_that_are_read_right_score_in_full(string name) =>
        Assert.All(await ScoresAsync(Case($"{name}/sweep.yaml")), score => Assert.Equal(1, score));

    [Fact]
    public async Task Files_that_swap_names_are_read_again()
    {
        foreach (var file in new[] { "sweep.yaml", "train/left.npy", "train/right.npy", "test/left.npy", "test/right.npy" })
        {
            File.Copy(Case($"stale-same-size-and-time/{file}"), _product.Write(file, ""), overwrite: true);
            File.SetLastWriteTimeUtc(Here(file), DateTime.UnixEpoch);
        }

        Assert.Equal(0, Assert.Single(await ScoresAsync("sweep.yaml")));
        File.Move(Here("test/left.npy"), Here("test/other"));
        File.Move(Here("test/right.npy"), Here("test/left.npy"));
        File.Move(Here("test/other"), Here("test/right.npy"));
        Assert.Equal(1, Assert.Single(await ScoresAsync("sweep.yaml")));
    }

    [Fact]
    public async Task What_was_read_is_printed_and_remembered_until_a_flag_says_to_read_again()
    {
        var sweep = Case("bids-events-tsv/sweep.yaml");
        const string Expected = """
            d was read as:
              shape     40 signals of 3 × 51 (channels × times) at 100 Hz, from 0 to 0.5 s; from 2 files
              channels  C3, Cz, C4
              left out  EXG1 (EOG in channels.tsv); P3 (bad in a channels.tsv)
              events    from the column 'trial_type' of events.tsv
              labels    the names under 'events'
              classes   left: 20, right: 20
              subjects  2 (01, 02), with 20 samples each
              sessions  none given
            """;
        Assert.Contains(Expected, (await _product.RunAsync("run", sweep)).Expect(0).Errors);

        var memo = Assert.Single(Directory.GetFiles(Path.Join(_product.Home, "cache", "read")));
        await File.WriteAllTextAsync(memo, (await File.ReadAllTextAsync(memo)).Replace("C3, Cz", "remembered"));
        Assert.Contains("remembered", (await _product.RunAsync("run", sweep, "--dry-run")).Expect(0).Output);
        Assert.Contains(Expected, (await _product.RunAsync("run", sweep, "--dry-run", "--reread")).Expect(0).Output);
    }

    [Fact]
    public async Task A_data_set_that_was_stored_earlier_is_described_too()
    {
        Assert.Contains(
            "which is one-hot", (await _product.RunAsync("datasets", "add", "mine", Case("onehot/a.npz"))).Expect(0).Errors);
        var sweep = _product.Write("sweep.yaml", "{datasets: [source: mine], configs: [pipeline: [covariances, mdm]]}");
        Assert.Contains("classes   0: 20, 1: 20", (await _product.RunAsync("run", sweep, "--dry-run")).Expect(0).Output);
    }

    [Fact]
    public async Task Only_covariances_take_signals_of_unequal_length()
    {
        Assert.Single(await ScoresAsync(Case("roi-unequal-lengths/sweep.yaml")));
        var sweep = _product.Write("sweep.yaml", $$"""
            datasets: [{name: d, files: '{{Case("roi-unequal-lengths")}}/{label}/*.tsv', sampling_rate: 0.5}]
            configs: [pipeline: [log_variance, lda]]
            """);
        Assert.Contains("the data are signals of unequal length", (await _product.RunAsync("run", sweep)).Expect(2).Errors);
    }

    private static string Case(string path) => Repository.File($"tests/cases/files/{path}");

    private string Here(string file) => Path.Join(_product.Folder, file);

    private async Task<double[]> ScoresAsync(string sweep)
    {
        var rows = (await _product.RunAsync("run", sweep, "--json")).Expect(0).Json["rows"].AsArray();
        Assert.NotEmpty(rows);
        return [.. rows.Select(row => (double)row["mean"])];
    }
}

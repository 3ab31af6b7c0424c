using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Stored;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Arrays;

public sealed class LayoutTests : IDisposable
{
    private const string Trials = "files: a.mat, window: [0, 0.2]";

    private static readonly double[] Correlations = [1, 0.5, -0.2, 0.5, 1, 0.1, -0.2, 0.1, 1];

    /// <summary>40 times × 2 channels. The first channel counts the samples from 1.</summary>
    private static readonly NumericArray Signal = Mat.Numbers(Enumerable.Range(1, 80).Select(value => (double)value), 40, 2);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(MatForm.Compressed)]
    [InlineData(MatForm.Hdf5)]
    public void BBCI_markers_may_be_times_with_one_hot_classes(MatForm form)
    {
        _folder.Put("a.mat", Mat.File(form, new()
        {
            ["cnt"] = Struct(("x", Signal), ("fs", Mat.Numbers([10])), ("clab", Mat.Cells("C3", "C4"))),
            ["mnt"] = Struct(("x", Mat.Numbers([0.1, 0.2]))),
            ["mrk"] = Struct(
                ("time", Mat.Numbers([500, 2000, 3000])), ("y", Mat.Numbers([0, 1, 1, 0, 0, 1], 2, 3)),
                ("className", Mat.Cells("hand", "foot"))),
        }));
        var samples = _folder.Samples(Trials);
        Assert.Equal([5, 20, 30], samples.Firsts());
        Assert.Equal(["foot", "hand", "foot"], samples.LabelNames());
        Assert.Contains("with the positions of its trials. Give 'window'", _folder.Error("files: a.mat"));
    }

    [Fact]
    public void Trials_without_a_label_are_dropped_or_take_it_from_a_label_file()
    {
        var markers = Struct(("pos", Mat.Numbers([5, 15, 25])), ("y", Mat.Numbers([1, double.NaN, 2])));
        _folder.Put(
            "a.mat",
            Mat.File(MatForm.Plain, new() { ["cnt"] = Signal, ["mrk"] = markers, ["nfo"] = Struct(("fs", Mat.Numbers([10]))) }));
        Assert.Contains("the label of epoch 2 of 3 is missing", _folder.Error(Trials));
        Assert.Equal([5, 25], _folder.Samples($"{Trials}, on_invalid: drop").Firsts());

        _folder.Put(
            "true.mat", Mat.File(MatForm.Plain, new() { ["true_y"] = Mat.Numbers([1, 2, 2]), ["test_idx"] = Mat.Numbers([2]) }));
        Assert.Equal(["1", "2", "2"], _folder.Samples($"{Trials}, labels: true.mat").LabelNames());
    }

    [Fact]
    public void A_label_for_each_moment_gives_an_epoch_for_each_flash()
    {
        var flashes = Enumerable.Range(1, 40).Select(time => time is 8 or 9 ? 2.0 : time is 12 or 13 or 30 ? 1 : 0);
        var data = Struct(
            ("X", Signal), ("y", Mat.Numbers(flashes, 40, 1)), ("trial", Mat.Numbers([5, 25])),
            ("classes", Mat.Cells("other", "target")));
        _folder.Put("a.mat", Mat.File(MatForm.Plain, new() { ["data"] = data }));
        var samples = _folder.Samples($"{Trials}, sampling_rate: 10");
        Assert.Equal([8, 12, 30], samples.Firsts());
        Assert.Equal(["target", "other", "other"], samples.LabelNames());
    }

    [Fact]
    public void Positions_in_an_npz_count_from_zero()
    {
        _folder.Put("a.npz", Npy.Archive(("eeg", Npy.Of(Signal.Real, 2, 40)), ("onsets", Npy.Of([5, 20])), ("y", Npy.Texts("a", "b"))));
        const string Keys = "files: a.npz, sampling_rate: 10, window: [0, 0.2], variables: {x: eeg, positions: onsets}";
        Assert.Equal([6, 21], _folder.Samples(Keys).Firsts());
    }

    [Fact]
    public void Cells_of_unequal_length_are_signals_that_survive_storing()
    {
        var cells = new CellArray([Mat.Numbers([1, 2, 4, 5, 7, 6], 3, 2), Mat.Numbers([1, 3, 2, 4, 8, 6, 7, 5], 4, 2)]);
        _folder.Put("a.mat", Mat.File(MatForm.Plain, new() { ["trials"] = cells, ["y"] = Mat.Numbers([1, 2]) }));
        using var stored = DatasetFile.Open(_folder.Put("stored", _folder.Data("files: a.mat").Stored()));
        Assert.Equal(DataKind.UnequalSignals, stored.Info.Shape.Kind);
        Assert.Equal([1, 2, 4, Padding.Value, 5, 7, 6, Padding.Value, 1, 3, 2, 4, 8, 6, 7, 5], stored.Samples.ToArray());
        Assert.Equal(["1", "2"], stored.Samples.LabelNames());
        Assert.Equal([1, 2, 4, 5, 7, 6, 1, 3, 2, 8, 6, 7], Padding.Cropped(stored.Samples).ToArray());
    }

    [Fact]
    public void Lengths_that_give_the_class_away_and_lengths_along_the_wrong_axis_are_told()
    {
        foreach (var index in Enumerable.Range(0, 10))
        {
            var times = 20 + (index % 2 * 20) + index;
            _folder.Put($"{index % 2}/{index}.npy", Npy.Of(Enumerable.Range(0, 2 * times).Select(value => Math.Sin(value)), times, 2));
        }

        Assert.Contains("state the order under 'axes'", _folder.Error("files: '{label}/*.npy'"));
        _folder.Data("files: '{label}/*.npy', axes: [times, channels]").Warns("the classes differ in the length of their signals");
    }

    [Theory]
    [InlineData(0, "fisher_z")]
    [InlineData(double.PositiveInfinity, "fisher_z")]
    [InlineData(double.NaN, "fisher_z")]
    [InlineData(0, "correlation")]
    public void A_connectome_without_its_diagonal_is_refused_until_its_values_are_named(double diagonal, string values)
    {
        var saved = Correlations.Select(r => r == 1 ? diagonal : values == "fisher_z" ? Math.Atanh(r) : r);
        Array.ForEach(["a.npy", "b.npy"], name => _folder.Put(name, Npy.Of(saved, 3, 3)));
        Assert.Contains("Set 'connectome: fisher_z' if", _folder.Error("files: '{label}.npy', on_invalid: regularize"));
        Load.Close(Correlations, _folder.Samples($"files: '{{label}}.npy', connectome: {values}")[0].ToArray(), 1e-15);
    }

    [Fact]
    public void Fishers_z_is_not_taken_for_correlations_nor_a_covariance_for_either()
    {
        Array.ForEach(["a.npy", "b.npy"], name => _folder.Put(name, Npy.Of([8, 1.2, 0, 1.2, 8, 0, 0, 0, 8], 3, 3)));
        _folder.Data("files: '{label}.npy'").Warns("for Fisher's z, set 'connectome: fisher_z'");
        Assert.Contains("it holds 1.2, which is no correlation", _folder.Error("files: '{label}.npy', connectome: correlation"));
        _folder.Put("a.npy", Npy.Matrix(2));
        Assert.Contains("its diagonal varies", _folder.Error("files: '{label}.npy', connectome: fisher_z"));
    }

    [Theory]
    [InlineData(",")]
    [InlineData(" ")]
    public void A_table_of_Fishers_z_may_have_infinity_on_its_diagonal(string separator)
    {
        var rows = Correlations.Select(r => r == 1 ? "inf" : $"{Math.Atanh(r)}").Chunk(3).Select(row => string.Join(separator, row));
        Array.ForEach(["a.txt", "b.txt"], name => _folder.Write(name, string.Join('\n', rows)));
        Assert.Contains("its diagonal holds infinite values", _folder.Error("files: '{label}.txt'"));
        Load.Close(Correlations, _folder.Samples("files: '{label}.txt', connectome: fisher_z")[0].ToArray(), 1e-15);
    }

    [Fact]
    public void The_channel_names_of_FieldTrip_are_not_taken_for_labels()
    {
        var trials = new CellArray([Mat.Numbers([1, 2, 4, 5, 7, 6], 2, 3), Mat.Numbers([1, 3, 2, 4, 8, 6, 7, 5], 2, 4)]);
        var data = Struct(
            ("trial", trials), ("label", Mat.Cells("C3", "C4")), ("fsample", Mat.Numbers([10])),
            ("trialinfo", Mat.Numbers([7, 8])));
        _folder.Put("a.mat", Mat.File(MatForm.Plain, new() { ["data"] = data }));
        Assert.Equal(["7", "8"], _folder.Samples("files: a.mat").LabelNames());
    }

    [Fact]
    public void Rows_of_Fishers_z_give_correlations()
    {
        var row = $"{Math.Atanh(0.5)},{Math.Atanh(-0.2)},{Math.Atanh(0.1)}";
        _folder.Write("a.csv", $"label,p,q,r\nx,{row}\ny,{row}");
        Load.Close(Correlations, _folder.Samples("files: a.csv, connectome: fisher_z")[0].ToArray(), 1e-15);
    }

    [Theory]
    [InlineData("1.5 2.5\n3.5 4.5\n0.5 6.5", "1 2")]
    [InlineData(
        "# made by 3dmaskave, on a long line; of words\n#  ni_dimen = 3\n 1.5   2.5\n 3.5   4.5\n 0.5   6.5\n# </matrix>", "1 2")]
    [InlineData("Subject 3\n\n#2001 #2002\n1.5 2.5\n3.5 4.5\n0.5 6.5", "#2001 #2002")]
    [InlineData("#2001\t#2002\tnote\n1.5\t2.5\tok\n3.5\t4.5\tok\n0.5\t6.5\tok", "#2001 #2002")]
    [InlineData("# a note\r\n#2001\t#2002\r\n1.5\t2.5\r\n3.5\t4.5\r\n0.5\t6.5\r\n", "#2001 #2002")]
    [InlineData(
        "File\tSub-brick\tMean_1\tMean_2\na.nii\t0[?]\t1.5\t2.5\na.nii\t1[?]\t3.5\t4.5\na.nii\t2[?]\t0.5\t6.5", "Mean_1 Mean_2")]
    public void A_1D_file_is_a_time_series_whatever_its_comments(string text, string channels)
    {
        Array.ForEach(["a.1D", "b.1d"], name => _folder.Write(name, text));
        var samples = _folder.Samples("files: '{label}.1D'");
        Assert.Equal([1.5, 3.5, 0.5, 2.5, 4.5, 6.5], samples[1]);
        Assert.Equal(channels.Split(' '), samples.Shape.Channels);
    }

    [Fact]
    public void Positions_part_neighbouring_trials_of_one_class()
    {
        var held = Mat.Numbers(Enumerable.Range(0, 40).Select(time => time < 10 ? 0.0 : time < 30 ? 1 : 2), 40, 1);
        void Save(params double[] positions) => _folder.Put(
            "a.mat", Mat.File(MatForm.Plain, new() { ["X"] = Signal, ["y"] = held, ["trial"] = Mat.Numbers(positions) }));
        Save(11, 21, 31);
        var samples = _folder.Samples($"{Trials}, sampling_rate: 10");
        Assert.Equal([11, 21, 31], samples.Firsts());
        Assert.Equal(["1", "1", "2"], samples.LabelNames());
        Save(9, 19, 29);
        _folder.Data($"{Trials}, sampling_rate: 10").Warns("2 changes, and 3 positions in 'trial'");
    }

    [Theory]
    [InlineData(1.5, 10)]
    [InlineData(1, 20)]
    public void Positions_in_seconds_are_refused(double first, int rate)
    {
        _folder.Put(
            "a.npz", Npy.Archive(("X", Npy.Of(Signal.Real, 2, 40)), ("at", Npy.Of([first, 2])), ("y", Npy.Texts("a", "b"))));
        Assert.Contains(
            "look like seconds",
            _folder.Error($"files: a.npz, sampling_rate: {rate}, window: [0, 0.2], variables: {{positions: at}}"));
    }

    [Fact]
    public void Correlations_that_are_called_Fishers_z_are_warned_of()
    {
        Array.ForEach(["a.npy", "b.npy"], name => _folder.Put(name, Npy.Of(Correlations, 3, 3)));
        var dataset = _folder.Data("files: '{label}.npy', connectome: fisher_z");
        dataset.Warns("have ones on the diagonal and nothing larger");
        Assert.Contains("made into correlations by tanh", dataset.Line("layout"));

        _folder.Write("a.csv", "label,p,q,r\nx,0.5,0.2,0.1\ny,0.4,0.2,0.1");
        Assert.Empty(_folder.Data("files: a.csv, connectome: fisher_z").Warnings);
    }

    [Fact]
    public void Cells_with_unequal_channels_are_not_turned_unless_axes_say_so()
    {
        var cells = new CellArray([Mat.Numbers(Signal.Real[..30], 3, 10), Mat.Numbers(Signal.Real[..20], 2, 10)]);
        _folder.Put("a.mat", Mat.File(MatForm.Plain, new() { ["X"] = cells, ["y"] = Mat.Numbers([1, 2]) }));
        Assert.Contains("seem to differ in their channels", _folder.Error("files: a.mat"));
        Assert.Contains("All must have the same channels", _folder.Error("files: a.mat, axes: [channels, times]"));
        Assert.Equal([10, 3], _folder.Samples("files: a.mat, axes: [times, channels]").Shape.Dims);
    }

    private static StructArray Struct(params (string Name, Variable Value)[] fields) => Mat.Struct(fields.ToDictionary());
}

using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tests.Arrays;

public sealed class ArrayTests : IDisposable
{
    private static readonly double[] ThreeMatrices = [2, 1, 1, 3, 4, 1, 1, 5, 6, 1, 1, 7];

    private readonly TempFolder _folder = new();

    public static TheoryData<MatForm> Forms => [.. Enum.GetValues<MatForm>()];

    public static TheoryData<string, byte[], bool> Encodings => new()
    {
        { ">f8", Bytes.Of<double>(true, 1, 2, 3, 4, 5, 6), false },
        { "<f8", Bytes.Of<double>(1, 4, 2, 5, 3, 6), true },
        { ">f4", Bytes.Of<float>(true, 1, 4, 2, 5, 3, 6), true },
        { "<f2", Bytes.Of(Enumerable.Range(1, 6).Select(value => (Half)value)), false },
        { ">i2", Bytes.Of<short>(true, 1, 2, 3, 4, 5, 6), false },
        { "<i8", Bytes.Of<long>(1, 2, 3, 4, 5, 6), false },
        { "|u1", [1, 2, 3, 4, 5, 6], false },
        { ">c8", Bytes.Of<float>(true, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0), false },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Every_type_and_order_gives_the_same_rows(string type, byte[] content, bool fortran) =>
        Assert.Equal([[1, 2, 3], [4, 5, 6]], ((NumericArray)NumpyFile.ReadArray(_folder.Put("a.npy", Npy.Raw(type, "2, 3", content, fortran)))).Slices(0, 1));

    [Fact]
    public void An_npz_gives_labels_subjects_sessions_and_splits()
    {
        _folder.Put("a.npz", Npy.Archive(
            ("X", Npy.Of(ThreeMatrices, 3, 2, 2)), ("y", Npy.Texts("été", "b", "été")), ("subject", Npy.Of([10, 2, 2])), ("session", Npy.Texts("one")), ("split", Npy.Texts("Train", "validation", "test"))));
        var samples = _folder.Samples("files: a.npz");
        Assert.Equal(ThreeMatrices, samples.ToArray());
        Assert.Equal([["b", "été"], ["10", "2", "2"], ["one", "one", "one"], ["train", "val", "test"]], [samples.Labels.Classes, samples.Labels.Subjects, samples.Labels.Sessions, samples.Labels.Splits]);
        Assert.Equal([1, 0, 1], samples.Labels.Labels);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void MATLAB_matrices_are_stacked_along_the_last_axis_or_in_cells(MatForm form)
    {
        var cells = new CellArray([.. ThreeMatrices.Chunk(4).Select(matrix => Mat.Numbers(matrix, 2, 2))]);
        foreach (var stack in new Variable[] { cells, Mat.Numbers(ThreeMatrices, 2, 2, 3), Mat.Numbers(ThreeMatrices, 2, 2, 3) with { Imaginary = new double[12] } })
        {
            _folder.Put("a.mat", Mat.File(form, new() { ["spd"] = stack, ["Labels"] = Mat.Cells("links", "Füße", "links") }));
            var samples = _folder.Samples("files: a.mat");
            Assert.Equal(ThreeMatrices, samples.ToArray());
            Assert.Equal(["links", "Füße", "links"], samples.LabelNames());
        }
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Epochs_are_read_from_named_fields_in_the_stated_order(MatForm form)
    {
        // The value at time t, trial k and channel c is 100k + 10c + t.
        var values = from channel in Enumerable.Range(0, 3) from trial in Enumerable.Range(0, 2) from time in Enumerable.Range(0, 5) select (100.0 * trial) + (10 * channel) + time;
        var fields = new Dictionary<string, Variable> { ["eeg"] = Mat.Numbers(values, 5, 2, 3), ["cond"] = Mat.Numbers([2, 1]), ["clab"] = Mat.Cells("C3", "Cz", "C4"), ["fs"] = Mat.Numbers([10]) };
        _folder.Put("a.mat", Mat.File(form, new() { ["s"] = Mat.Struct(fields), ["montage"] = Mat.Numbers(new double[9], 3, 3) }));
        const string Keys = "files: a.mat, variables: {x: s.eeg, y: s.cond, channels: s.clab}";
        var samples = _folder.Samples($"{Keys}, axes: [times, trials, channels], channels: [C4, C3], tmin: -0.2, window: [0, 0.1]");
        Assert.Equal([22, 23, 2, 3, 122, 123, 102, 103], samples.ToArray());
        Assert.Equal(["2", "1"], samples.LabelNames());
        Assert.Contains("State it, as in 'axes:", _folder.Error(Keys));
        Assert.Contains("montage. Name it under 'variables", _folder.Error("files: a.mat"));
        Assert.Contains("did you mean 's.eeg'", _folder.Error("files: a.mat, variables: {x: s.egg}"));
    }

    [Theory]
    [InlineData("3, 4", "", DataKind.Vectors, new[] { 4 })]
    [InlineData("3, 1, 2, 2", "", DataKind.Matrices, new[] { 2, 2 })]
    [InlineData("3, 2, 2", ", kind: signals", DataKind.Signals, new[] { 2, 2 })]
    [InlineData("3, 1, 4", ", sampling_rate: 100", DataKind.Signals, new[] { 1, 4 })]
    public void The_shape_tells_what_a_sample_is(string shape, string keys, DataKind kind, int[] dims)
    {
        _folder.Put("a.npz", Npy.Archive(("X", Npy.Raw("<f8", shape, Bytes.Of(ThreeMatrices))), ("y", Npy.Of([0, 1, 0]))));
        var samples = _folder.Samples($"files: a.npz{keys}");
        Assert.Equal(kind, samples.Shape.Kind);
        Assert.Equal(dims, samples.Shape.Dims);
        Assert.Equal(ThreeMatrices, samples.ToArray());
    }

    [Theory]
    [InlineData("|O", "3,", "never loaded because they can run code")]
    [InlineData("<f8", "2,", "3 samples but 2 labels")]
    [InlineData("<f8", "1000000, 1000000", "the limit is 500,000,000")]
    [InlineData("<f8", "400000000,", "damaged or cut short")]
    public void Labels_that_cannot_be_used_say_why(string type, string shape, string message)
    {
        _folder.Put("a.npz", Npy.Archive(("X", Npy.Of(ThreeMatrices, 3, 2, 2)), ("y", Npy.Raw(type, shape, Bytes.Of(0.0, 1.0)))));
        Assert.Contains(message, _folder.Error("files: a.npz"));
    }

    [Fact]
    public void Compressed_arrays_that_expand_hugely_are_refused()
    {
        const int Side = 2100;
        var (header, zeros) = (Mat.File(MatForm.Plain, []), new byte[8 * Side * Side]);
        var packed = Bytes.Zlib([.. Bytes.Of(14, zeros.Length), .. zeros]);
        _folder.Put("a.mat", [.. header, .. Bytes.Of(15, packed.Length), .. packed]);
        _folder.Put("a.npz", Npy.Archive(("X", Npy.Raw("<f8", $"{Side}, {Side}", zeros))));
        Assert.All(["a.mat", "a.npz"], name => Assert.Contains("the limit is 200 times", _folder.Error($"files: {name}")));
    }

    [Theory]
    [InlineData(MatForm.Plain)]
    [InlineData(MatForm.Hdf5)]
    public void Deep_nesting_is_refused(MatForm form)
    {
        var nest = Enumerable.Range(0, 20).Aggregate<int, Variable>(Mat.Text("x"), (inner, _) => new CellArray([inner]));
        Assert.Contains("more than 16 deep", Assert.Throws<InputException>(() => MatFile.Read(_folder.Put("a.mat", Mat.File(form, new() { ["a"] = nest })))).Message);
    }
}

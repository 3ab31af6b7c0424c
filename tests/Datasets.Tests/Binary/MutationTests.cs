using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Downloads;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Stored;
using SpdBench.Datasets.Tests.Downloads;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tests.Binary;

/// <summary>Damaged files either load or raise an <see cref="InputException"/>, in little memory. <c>SPDBENCH_MUTATIONS</c> sets how many are tried.</summary>
public sealed class MutationTests : IDisposable
{
    private const long MaxAllocatedBytes = 200 << 20;

    private static readonly int Mutations = int.TryParse(Environment.GetEnvironmentVariable("SPDBENCH_MUTATIONS"), out var count) ? count : 300;

    /// <summary>Values that do the most harm in a count, a size or an offset, as integers, floats or digits.</summary>
    private static readonly byte[][] Extremes =
    [
        [0], [0xFF], [0x7F], [0x80], new byte[4], new byte[8], Bytes.Of(-1), Bytes.Of(-1L), Bytes.Of(int.MaxValue), Bytes.Of(true, int.MaxValue), Bytes.Of(100_000_000), Bytes.Of(true, 100_000_000),
        Bytes.Of(1L << 40), Bytes.Of(long.MaxValue), Bytes.Of(1e8), Bytes.Of(1e300), Bytes.Of(double.NaN), Bytes.Of(true, 1e8f), Bytes.Text("99999999"), Bytes.Text("-1"), Bytes.Text("1e-9"), Bytes.Text("0"),
    ];

    private readonly TempFolder _folder = new();
    private IReadOnlyList<string> _warnings = [];

    public static TheoryData<string> Formats =>
        ["edf", "bdf", "gdf1", "gdf2", "fif", "multiplexed", "vectorized", "set", "set73", "fdt", "epochs", "npy", "npz", "Plain", "BigEndian", "Compressed", "Hdf5", "stored", "zip", "tgz"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Damage_never_crashes_or_exhausts_memory(string format)
    {
        var (files, read) = Prepare(format);
        var (random, refused) = (new Random(format.Sum(letter => letter)), 0);
        for (var mutation = 0; mutation < Mutations; mutation++)
        {
            var (name, original) = files[random.Next(files.Length)];
            _folder.Put(name, Mutate(original, random));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(read);
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(error is null or InputException, $"Mutation {mutation} of {name}: {error}");
            Assert.True(allocated < MaxAllocatedBytes, $"Mutation {mutation} of {name} allocated {allocated:N0} bytes: {error}");
            refused += error is null ? 0 : 1;
            _folder.Put(name, original);
        }

        Assert.InRange(refused, Mutations / 20, Mutations);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_cut_short_is_named_in_an_error_or_a_warning(string format)
    {
        var (files, read) = Prepare(format);
        var (name, content) = files[format is "multiplexed" or "vectorized" or "fdt" ? 1 : 0];
        foreach (var length in new[] { 1, 11, content.Length / 3, content.Length / 2, content.Length - 9, content.Length - 2 }.Select(length => length | 1))
        {
            _folder.Put(name, content[..length]);
            _warnings = [];
            var error = Record.Exception(read);
            var told = error is null
                ? Assert.Single(_warnings, warning => warning.Contains("cut short"))
                : Assert.IsType<InputException>(error).Message;
            Assert.Contains(name, told);
            var mayBeRead = format is "edf" or "bdf" or "fif" or "multiplexed";
            Assert.True(error is not null || mayBeRead, $"{length} bytes of {format} were accepted.");
        }
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        var content = original.ToArray();
        for (var changes = random.Next(1, 4); changes > 0; changes--)
        {
            // Most of a header is padding, so changes go to the bytes that say something, and to aligned places before them.
            var at = Enumerable.Range(0, 8).Select(_ => random.Next(content.Length)).FirstOrDefault(place => content[place] is not (0 or (byte)' ')) & -(1 << random.Next(4));
            byte[] patch = random.Next(3) == 0 ? [(byte)(content[at] ^ (1 << random.Next(8)))] : Extremes[random.Next(Extremes.Length)];
            patch.AsSpan(0, Math.Min(patch.Length, content.Length - at)).CopyTo(content.AsSpan(at));
        }

        return random.Next(10) == 0 ? content[..random.Next(content.Length)] : content;
    }

    private static double[] TwoMatrices => [2, 1, 1, 2, 3, 1, 1, 3];

    private ((string Name, byte[] Content)[] Files, Action Read) Prepare(string format)
    {
        (string Name, byte[] Content)[] files = format switch
        {
            "epochs" => [("a-epo.fif", Fif.Epochs(Take.Ramps()))],
            "npy" => [("a.npy", Npy.Of(TwoMatrices, 2, 2, 2))],
            "npz" => [("a.npz", Npy.Archive(("X", Npy.Of(TwoMatrices, 2, 2, 2)), ("y", Npy.Texts("a", "b"))))],
            "stored" => [("a.data", _folder.Data("source: synthetic/spd, generator: {samples: 6, channels: 2}").Stored())],
            "zip" => [("a.zip", Bytes.Zip(("one/a.npy", Npy.Matrix(1)), ("b.npy", Npy.Matrix(2))))],
            "tgz" => [("a.tgz", Bytes.Gzip(ArchiveTests.Tar(("one/a.npy", Npy.Matrix(1)), ("b.npy", Npy.Matrix(2)))))],
            _ when Enum.TryParse<MatForm>(format, out var form) => [("a.mat", Mat.File(form, new()
            {
                ["data"] = Mat.Struct(new Dictionary<string, Variable> { ["X"] = Mat.Numbers(TwoMatrices, 2, 2, 2), ["y"] = Mat.Cells("a", "b") }),
            }))],
            _ => Take.Ramps().Files(format),
        };
        var path = files.Select(file => _folder.Put(file.Name, file.Content)).ToArray()[0];
        _folder.Write("labels.csv", "label\na\nb");
        var spec = Load.Spec($"files: {files[0].Name}" + Path.GetExtension(path) switch
        {
            ".npy" => ", labels: labels.csv",
            ".npz" or ".mat" => "",
            _ => ", events: {1: a, 2: b}, window: [0, 0.5], filter: [1, 4]",
        });
        Action read = format switch
        {
            "stored" => () => ReadStored(path),
            "zip" or "tgz" => () => Archives.Unpack(path, _folder.File("out"), default),
            _ => () => LoadAndStore(spec),
        };
        read();
        return (files, read);
    }

    private void LoadAndStore(DatasetSpec spec)
    {
        var dataset = FileLoader.Load(spec, new LoadContext { BaseFolder = _folder.Path }, default);
        dataset.Stored();
        _warnings = dataset.Warnings;
    }

    private static void ReadStored(string path)
    {
        using var data = DatasetFile.Open(path);
        Assert.Equal(data.Samples.Count * data.Samples.Shape.Size, data.Samples.ToArray().Length);
    }
}

using SpdBench.Datasets.Tests.Support;
using SpdBench.Datasets.Validation;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Tests.Validation;

public sealed class InvalidSampleTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<double[], string> Faults => new()
    {
        { [1, 0, 0, double.NaN], "holds NaN (a missing value) in row 2, column 2" },
        { [1, double.PositiveInfinity, 0, 1], "holds an infinite value in row 1, column 2" },
        { [0, 0, 0, 0], "is all zeros" },
        { [1, 0, 0, 0], "row 2 is all zeros, as a flat channel leaves it" },
        { [0, 0.5, 0.5, 0], "needs its diagonal of ones" },
        { [1, 0.2, 0.3, 1], "is not symmetric" },
        { [1, 2, 2, 1], "it has the eigenvalue -1" },
        { [1, -1, -1, 1], "as an average reference makes them" },
        { [1, 2, 2, 4], "rank 1 of 2, as when there are more channels than time samples" },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Faults))]
    public void The_file_and_the_cause_are_named_in_any_unit(double[] matrix, string cause) => Assert.All([1, 1e-28], unit =>
    {
        Save([.. matrix.Select(entry => entry * unit)], unit);
        var message = _folder.Error("files: a.npz");
        Assert.StartsWith($"{_folder.File("a.npz")}: matrix 2 of 3 ", message);
        Assert.Contains(cause, message);
        var dataset = _folder.Data("files: a.npz, on_invalid: drop");
        Assert.Equal(["a", "c"], dataset.Samples.Labels.Classes);
        Assert.Contains("invalid samples dropped: 1 (a.npz: matrix 2 of 3", Assert.Single(dataset.Warnings));
    });

    [Theory]
    [InlineData(new double[] { 1, 1, 1, 1 }, new[] { 1.000001, 0.999999, 0.999999, 1.000001 })]
    [InlineData(new[] { 1, 0.2, 0.4, 1 }, new[] { 1, 0.3, 0.3, 1 })]
    [InlineData(new double[] { 0, 0, 0, 0 }, new[] { 4e-6, 0, 0, 4e-6 })]
    public void Regularizing_keeps_to_the_scale_of_the_data(double[] matrix, double[] expected)
    {
        Save([.. matrix.Select(entry => entry * 1e-24)], 1e-24);
        var samples = _folder.Samples("files: a.npz, on_invalid: regularize");
        Load.Close(expected, samples[1].ToArray().Select(entry => entry * 1e24), 1e-12);
        Assert.Equal(4e-24, samples[0][0]);
    }

    [Fact]
    public void NaN_cannot_be_regularized()
    {
        Save([1, 0, 0, double.NaN], 1);
        Assert.EndsWith("Set 'on_invalid: drop' to leave such samples out.", _folder.Error("files: a.npz, on_invalid: regularize"));
    }

    [Fact]
    public void A_covariance_passes_exactly_when_it_has_full_rank_however_its_channels_are_scaled() => EachSeed.Check(100, random =>
    {
        var (n, full) = (3 + random.Below(38), random.Below(2) == 0);
        var (times, covariance) = (full ? 2 * n : n - 1, new double[n * n]);
        double[] signals = [.. Enumerable.Range(0, n).Select(_ => Math.Pow(10, random.Uniform(-15, 3))).SelectMany(unit => random.Normal(times).Select(value => value * unit))];
        Matrix.Gram(signals, covariance, n, times);
        Assert.Equal(full, MatrixCheck.Problem(covariance, n) is null);
    });

    [Fact]
    public void Conditioning_is_the_ratio_of_the_extreme_eigenvalues()
    {
        Save([1, 0, 0, 100], 1);
        var (least, median, most) = Conditioning.Of(_folder.Samples("files: a.npz"));
        Load.Close([1, 3, 100], [least, median, most], 1e-12);
    }

    private void Save(double[] middle, double unit) =>
        _folder.Put("a.npz", Npy.Archive(("X", Npy.Of([4 * unit, 0, 0, 4 * unit, .. middle, 4 * unit, 2 * unit, 2 * unit, 4 * unit], 3, 2, 2)), ("y", Npy.Texts("a", "b", "c"))));
}

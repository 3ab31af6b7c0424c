using System.IO.Compression;
using SpdBench.Datasets.Arrays;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Sources;

namespace SpdBench.Models.Tests.Sources;

/// <summary>
/// Files that MNE 1.3 wrote for a generated head: three ellipsoids, 32 electrodes, 18 sources on each of two folded
/// hemispheres, and 12 in a volume. There are faulty versions of them, and MNE's results in <c>expected.npz</c>.
/// </summary>
internal sealed class GeneratedHead : IDisposable
{
    public GeneratedHead() => ZipFile.ExtractToDirectory(Repository.File("tests/vectors/head.zip"), Folder.Path);

    public TempFolder Folder { get; } = new();

    public List<string> Warnings { get; } = [];

    public HeadFiles Files => new()
    {
        Bem = this["head-bem.fif"],
        Sources = this["mixed-src.fif"],
        Electrodes = this["cap_raw.fif"],
        Trans = this["head-trans.fif"],
    };

    public string this[string name] => Folder.File(name);

    public static DenseMatrix Matrix(string path, string variable) =>
        DenseMatrix.FromRows(((NumericArray)VariableSet.Read(path).Find(variable)).Slices(0, 1));

    public static double Error(DenseMatrix expected, DenseMatrix actual) => (actual - expected).Norm() / expected.Norm();

    public static DenseMatrix Referenced(DenseMatrix gain) => gain.MinusRow(gain.ColumnMeans());

    public DenseMatrix Expected(string variable) => Matrix(this["expected.npz"], variable);

    public LeadField Solve(HeadFiles files) => ForwardSolution.Of(files, Warnings.Add).LeadField;

    public void Dispose() => Folder.Dispose();
}

using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Sources;
using SpdBench.Models.Sources.Files;
using SpdBench.Models.Sources.Heads;
using static SpdBench.Models.Tests.Sources.GeneratedHead;

namespace SpdBench.Models.Tests.Sources;

/// <summary>The head of MNE's subject <c>sample</c>, with 32 electrodes and 174 sources.</summary>
public sealed class SampleHeadTests
{
    [Theory]
    [InlineData("sample-320-320-320-bem.fif", "bem", 1e-5)]
    [InlineData("sample-320-320-320-bem-sol.fif", "bem", 1e-5)]
    [InlineData(null, "sphere", 0.01)]
    public void The_lead_field_is_that_of_MNE(string bem, string variable, double tolerance)
    {
        var warnings = new List<string>();
        var solution = Solve(bem, warnings.Add);

        var error = Error(Referenced(Matrix(Shared("expected.npz"), variable)), Referenced(solution.LeadField.Gain));
        TestContext.Current.TestOutputHelper.WriteLine($"{bem ?? "spheres"}: {error:0.0e0}");
        Assert.InRange(error, 0, tolerance);
        var positions = DenseMatrix.FromRows(solution.Positions.Select(position => position.ToArray()));
        Assert.InRange(Error(Matrix(Shared("expected.npz"), $"{variable}_positions"), positions), 0, 1e-6);
        Assert.Equal(bem is null ? ["14 of 174 sources are outside the innermost sphere"] : [], warnings.Select(text => text.Split(',')[0]));
    }

    /// <summary>Noiseless dipoles along each axis at each source of the real head, located with the standard one.</summary>
    [Fact]
    public void The_standard_head_is_as_rough_as_the_manual_says()
    {
        var real = Solve("sample-320-320-320-bem.fif", Assert.Fail);
        var gain = real.LeadField.Gain;
        var standard = StandardHead.LeadField(real.LeadField.Channels);
        var grid = StandardHead.Grid(StandardHead.Spheres);
        var found = new Sloreta(standard.Gain, DenseMatrix.Identity(gain.Rows)).Apply(gain);
        var dipoles = Enumerable.Range(0, gain.Columns).Where(column => real.LeadField.Regions[column / 3] != "deep").ToList();
        var members = Enumerable.Range(0, grid.Length).ToLookup(source => standard.Regions[source]);

        double Miss(int column) =>
            (grid[Enumerable.Range(0, grid.Length).MaxBy(source => found[source, column])].Position - real.Positions[column / 3]).Length;
        string Strongest(int column) => members.MaxBy(region => region.Average(source => found[source, column])).Key;
        var misses = dipoles.Select(Miss).Order().ToList();
        var right = dipoles.Average(column => Strongest(column) == real.LeadField.Regions[column / 3] ? 100.0 : 0);

        Assert.Equal(
            "411 dipoles: 15 mm, 29 mm, 89%",
            $"{dipoles.Count} dipoles: {1000 * misses[misses.Count / 2]:0} mm, {1000 * misses[misses.Count * 9 / 10]:0} mm, {right:0}%");
    }

    [Fact]
    public void Rough_regions_follow_the_cap_when_it_is_in_the_coordinates_of_the_MRI()
    {
        using var folder = new TempFolder();
        var cap = ElectrodeFile.Read(Shared("electrodes_raw.fif"), Assert.Fail);
        var toMri = TransFile.Read(Shared("sample-trans.fif")).Inverse();
        var rows = cap.Names.Zip(cap.Positions, (name, at) => $"{name},{string.Join(',', toMri.Move(at).ToArray())}\n");
        var files = new HeadFiles
        {
            Bem = Shared("sample-320-320-320-bem-sol.fif"),
            Sources = Shared("grid-src.fif"),
            Electrodes = folder.Write("mri.csv", "name,x,y,z\n" + string.Concat(rows)),
            Trans = HeadFiles.Identity,
        };
        var warnings = new List<string>();

        var solution = ForwardSolution.Of(files, warnings.Add);

        // The head is the same, so the deep sources are those round the cap's centre in either frame.
        var sphere = ConcentricSpheres.Fit(cap.Positions);
        var inHead = Solve("sample-320-320-320-bem-sol.fif", Assert.Fail).Positions;
        Assert.Equal(
            inHead.Select(position => CoarseRegions.Of(position, sphere) == "deep"),
            solution.LeadField.Regions.Select(region => region == "deep"));
        Assert.Contains("Sources with no atlas are named from that centre", warnings[^1]);
    }

    private static string Shared(string name) => Repository.Shared($"data/head/{name}");

    private static ForwardSolution Solve(string bem, Action<string> warn) => ForwardSolution.Of(
        new()
        {
            Bem = bem is null ? null : Shared(bem),
            Sphere = new(IsChosen: bem is null),
            Sources = Shared("grid-src.fif"),
            Electrodes = Shared("electrodes_raw.fif"),
            Trans = Shared("sample-trans.fif"),
        },
        warn);
}

using SpdBench.Models.Sources.Files;
using SpdBench.Models.Sources.Heads;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Sources;

public sealed class ElectrodeTests : IDisposable
{
    private static readonly string[] Names = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".Split(' ');
    private static readonly string[] Numbered = [.. Names.Select((_, index) => $"E{index}")];

    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    /// <summary>The angles are those that Easycap lists for its M1 cap, whose steps are 23° where ours are 22.5°.</summary>
    [Theory]
    [InlineData("Fp1", -92, -72)]
    [InlineData("AF4", 74, 65)]
    [InlineData("F3", -60, -51)]
    [InlineData("F6", 75, 41)]
    [InlineData("Fc1.", -32, -45)]
    [InlineData("EEG C3-REF", -46, 0)]
    [InlineData("CP6", 72, -21)]
    [InlineData("T5", -92, 36)]
    [InlineData("TP10", 115, -18)]
    [InlineData("POz", 69, -90)]
    [InlineData("O9", -115, 72)]
    [InlineData("Iz", 115, -90)]
    public void A_name_gives_the_position_on_a_real_cap(string name, double theta, double phi)
    {
        var ring = double.SinPi(theta / 180);
        var listed = new Point3(ring * double.CosPi(phi / 180), ring * double.SinPi(phi / 180), double.CosPi(theta / 180));
        Assert.InRange(double.RadiansToDegrees(Math.Acos(TenFive.Find(name).Value.Dot(listed))), 0, 4);
    }

    /// <summary>A real cap's table is up to 5° from the definition, which leaves no freedom.</summary>
    [Theory]
    [InlineData("AFz AF2 AF4 AF6 AF8", 67.5, 54)]
    [InlineData("Fz F2 F4 F6 F8", 45, 36)]
    [InlineData("FCz FC2 FC4 FC6 FT8", 22.5, 18)]
    [InlineData("Cz C2 C4 C6 T8", 0, 0)]
    [InlineData("CPz CP2 CP4 CP6 TP8", -22.5, -18)]
    [InlineData("Pz P2 P4 P6 P8", -45, -36)]
    [InlineData("POz PO2 PO4 PO6 PO8", -67.5, -54)]
    public void A_row_runs_in_equal_steps_on_a_circle_from_the_midline_to_the_equator(string names, double fromCz, double fromT8)
    {
        var row = Array.ConvertAll(names.Split(' '), name => TenFive.Find(name).Value);

        Close([0, double.SinPi(fromCz / 180), double.CosPi(fromCz / 180)], row[0].ToArray(), 1e-12);
        Close([double.CosPi(fromT8 / 180), double.SinPi(fromT8 / 180), 0], row[^1].ToArray(), 1e-12);
        var normal = (row[^1] - row[0]).Cross(new(1, 0, 0));
        Assert.All(row.Zip(row.Skip(1)), step =>
        {
            Assert.Equal(1, step.Second.Length, 1e-12);
            Assert.Equal(0, (step.Second - step.First).Dot(normal), 1e-12);
            Assert.Equal((row[1] - row[0]).Length, (step.Second - step.First).Length, 1e-12);
            Assert.True(step.Second.X > step.First.X);
        });
    }

    [Theory]
    [InlineData("Fz", "F1h", "F1")]
    [InlineData("FCC5", "FTT7h", "FTT7")]
    [InlineData("TPP8", "TPP10h", "TPP10")]
    [InlineData("F7", "FFT7", "FT7")]
    [InlineData("Oz", "O2h", "O2")]
    [InlineData("Fpz", "AFpz", "AFz")]
    public void A_position_of_the_10_05_system_is_halfway_between_its_neighbours(string before, string name, string after)
    {
        double To(string other) => (TenFive.Find(name).Value - TenFive.Find(other).Value).Length;
        Assert.Equal(To(before), To(after), 1e-12);
        Assert.InRange(To(before), 0.1, 0.2);
    }

    [Theory]
    [InlineData("Fpz-Cz")]
    [InlineData("C7")]
    [InlineData("E12")]
    public void Other_names_have_no_position(string name) => Assert.Null(TenFive.Find(name));

    [Theory]
    [InlineData("CapTrak", "m", 1, false)]
    [InlineData("CTF", "cm", 100, true)]
    [InlineData("EEGLAB", "mm", 1000, true)]
    public void A_BIDS_table_is_read_in_the_units_and_axes_of_its_sidecar(string system, string unit, double scale, bool noseFirst)
    {
        _folder.Write("sub-1_coordsystem.json", $$"""{"EEGCoordinateSystem": "{{system}}", "EEGCoordinateUnits": "{{unit}}"}""");
        _folder.Write("sub-2_coordsystem.json", "not this one");

        IsStandard(Read(Names, at => (noseFirst ? new(at.Y, -at.X, at.Z) : at) * scale));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Landmarks_bring_any_axes_into_head_coordinates()
    {
        var scanner = RigidMotion.ToHead(new(0.05, 0.02, 0.01), new(0, 0.07, 0.03), new(0.01, -0.06, 0));
        string Mark(Point3 at) => $"[{string.Join(", ", scanner.Move(at).ToArray())}]";
        _folder.Write("sub-1_coordsystem.json", $$$"""
            {"EEGCoordinateSystem": "Other", "AnatomicalLandmarkCoordinateSystem": "Other", "AnatomicalLandmarkCoordinates":
              {"NAS": {{{Mark(new(0, 0.1, 0))}}}, "LPA": {{{Mark(new(-0.07, 0, 0))}}}, "RPA": {{{Mark(new(0.08, 0, 0))}}}}}
            """);

        IsStandard(Read(Names, scanner.Move));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Landmarks_that_turn_the_cap_upside_down_are_refused(int mirror)
    {
        // Swapped ears, or ears that are mirrored with the cap. Names of no system cannot show either.
        WriteLandmarks("[0, 0.1, 0]", left: "[0.07, 0, 0]", right: "[-0.07, 0, 0]");

        Assert.Contains("LPA and RPA are swapped", Refusal(() => Read(Numbered, at => at with { X = mirror * at.X })));
    }

    [Fact]
    public void Landmarks_are_read_from_text_and_named_if_one_is_lacking_or_their_unit_is_another()
    {
        WriteLandmarks("""["0", "0.1", "-1e-2"]""", "[-0.07, 0, -0.01]", "[0.07, 0, -0.01]");
        IsStandard(Read(Names, at => at with { Z = at.Z - 0.01 }));
        Assert.Empty(_warnings);

        WriteLandmarks("[null, 0.1, 0]", "[-0.07, 0, 0]", "[0.07, 0, 0]");
        IsStandard(Read(Names, at => at));
        Assert.Contains("not used, since there is no position for NAS.", Assert.Single(_warnings));

        WriteLandmarks("[0, 0.1, 0]", "[-0.07, 0, 0]", "[0.07, 0, 0]");
        Read(Names, at => at * 1000);
        Assert.Contains("LPA and RPA are 0.14 mm apart", _warnings[^1]);
    }

    [Fact]
    public void Millimetres_that_are_called_metres_are_named_and_read_right()
    {
        _folder.Write("sub-1_coordsystem.json", """{"EEGCoordinateSystem": "CapTrak", "EEGCoordinateUnits": "m"}""");

        IsStandard(Read(Names, at => at * 1000));
        Assert.Matches("should be in metres.* read as millimetres", Assert.Single(_warnings));
    }

    [Fact]
    public void Names_show_mirrored_or_turned_axes_and_swapped_labels()
    {
        Assert.Contains("turned or mirrored", Refusal(() => Read(Names, at => at with { X = -at.X })));
        Assert.Contains("turned or mirrored", Refusal(() => Read(Names, at => new(at.Y, -at.X, at.Z))));

        Read([.. Names.Select(name => name switch { "C3" => "C4", "C4" => "C3", _ => name })], at => at);
        Assert.Contains("far from where their names say: C4, C3.", Assert.Single(_warnings));
    }

    [Fact]
    public void Axes_that_nothing_confirms_are_warned_of()
    {
        Read(Numbered, at => at);
        Assert.Contains("nothing says which way its axes point", Assert.Single(_warnings));
    }

    [Fact]
    public void BrainVisions_angles_are_read_and_a_channel_without_them_is_named()
    {
        string[] names = [.. Names, "Extra"];
        var coordinates = Names.Select(name => StandardHead.PositionOf(name).Value).Select(at =>
            $"{1000 * at.Length},{double.RadiansToDegrees(Math.Acos(at.Unit.Z))},{double.RadiansToDegrees(Math.Atan2(at.Y, at.X))}");
        string Lines(IEnumerable<string> values) => string.Concat(values.Select((value, index) => $"Ch{index + 1}={value}\n"));
        var header = $"[Channel Infos]\n{Lines(names.Select(name => $"{name},,0.1,µV"))}[Coordinates]\n{Lines(coordinates.Append("0,0,0"))}";

        IsStandard(ElectrodeFile.Read(_folder.Write("a.vhdr", header), _warnings.Add));
        Assert.Equal("channels with no position are left out of the lead field: Extra.", Assert.Single(_warnings));
    }

    [Fact]
    public void A_real_EEGLAB_cap_has_its_left_frontal_pole_on_the_left()
    {
        var cap = ElectrodeFile.Read(Repository.Shared("data/formats/test_raw_chanloc.set"), _warnings.Add);

        Assert.Equal("Fp1 (-26, 81, -4) mm", $"{cap.Names[0]} {cap.Positions[0]}");
        Assert.Empty(_warnings);
    }

    private static void IsStandard(Electrodes electrodes)
    {
        Assert.Equal(Names, electrodes.Names);
        Close(StandardHead.Electrodes(Names).SelectMany(at => at.ToArray()), electrodes.Positions.SelectMany(at => at.ToArray()), 1e-9);
    }

    private void WriteLandmarks(string nasion, string left, string right) => _folder.Write("sub-1_coordsystem.json", $$$"""
        {"EEGCoordinateSystem": "Other ", "AnatomicalLandmarkCoordinateSystem": "Other",
         "AnatomicalLandmarkCoordinates": {"NAS": {{{nasion}}}, "LPA": {{{left}}}, "RPA": {{{right}}} }}
        """);

    private Electrodes Read(string[] labels, Func<Point3, Point3> written)
    {
        var rows = labels.Zip(StandardHead.Electrodes(Names), (label, at) => $"{label}\t{string.Join('\t', written(at).ToArray())}\n");
        return ElectrodeFile.Read(_folder.Write("sub-1_run-1_electrodes.tsv", "name\tx\ty\tz\n" + string.Concat(rows)), _warnings.Add);
    }
}

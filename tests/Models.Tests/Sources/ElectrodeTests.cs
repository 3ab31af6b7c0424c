using SpdBench.Models.Sources.Files;
using SpdBench.Models.Sources.Heads;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Sources;

public sealed class ElectrodeTests : IDisposable
{
    private static readonly string[] Names = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".Split(' ');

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
        Read([.. Names.Select((_, index) => $"E{index}")], at => at);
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

    private Electrodes Read(string[] labels, Func<Point3, Point3> written)
    {
        var rows = labels.Zip(StandardHead.Electrodes(Names), (label, at) => $"{label}\t{string.Join('\t', written(at).ToArray())}\n");
        return ElectrodeFile.Read(_folder.Write("sub-1_run-1_electrodes.tsv", "name\tx\ty\tz\n" + string.Concat(rows)), _warnings.Add);
    }
}

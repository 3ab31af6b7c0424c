using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Recordings;

public sealed class ChannelTests : IDisposable
{
    private const string Tables = "files: '{label}.csv', sampling_rate: 100";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Timestamp,OriginalTimestamp,EEG.Counter,EEG.Interpolated,EEG.AF3,EEG.T7,EEG.RawCq", "EEG.AF3,EEG.T7")]
    [InlineData("EEG.AF3,EEG.T7,EEG.Battery,CQ.AF3,EQ.OVERALL,MOT.Q0,POW.AF3.Theta", "EEG.AF3,EEG.T7")]
    [InlineData("TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,Accelerometer_X,Gyro_Z,HeadBandOn,HSI_TP9,Battery", "RAW_TP9,RAW_AF7")]
    [InlineData("EEG 1,EEG 2,Accelerometer X,Gyroscope Y,Battery Level,Counter,Validation Indicator", "EEG 1,EEG 2")]
    [InlineData("Sample Index,EXG Channel 0,Accel Channel 2,Other,Not Used,Analog Channel 1,Digital Channel 0 (D11)", "EXG Channel 0")]
    [InlineData("package_num,ch1,ch2,accX,subject,trial,label", "ch1,ch2")]
    [InlineData("PacketCounter,acc_x,acc_y,gyro_x,pressure", "acc_x,acc_y,gyro_x,pressure")]
    [InlineData("ACC,ACC_L,Motor,Temporal,Timeseries_1", "ACC,ACC_L,Motor,Temporal,Timeseries_1")]
    [InlineData("TP9,AF7,Right AUX,AUX_RIGHT,AF7_CQ,Gyro Pitch,aX,Heart_Rate,Temperature,SampleNr", "TP9,AF7")]
    public void Housekeeping_is_left_out_and_named(string header, string kept)
    {
        SaveTables(header, (_, random) => Noise(header.Split(',').Length, random));
        var dataset = _folder.Data(Tables);
        Assert.Equal(kept.Split(','), dataset.Samples.Shape.Channels);
        Assert.All(header.Split(',').Except(kept.Split(',')), name => Assert.Contains(name, dataset.Line("left out")));
        Assert.Equal(header.Split(','), _folder.Samples($"{Tables}, channels: [{header}]").Shape.Channels);
    }

    [Fact]
    public void A_counter_or_clock_is_known_by_its_values_and_a_state_is_warned_of()
    {
        SaveTables("Nr,Zeit,C3,C4,Augen", (row, random) => [row % 32, 5 + (row / 100.0), .. Noise(2, random), row / 50]);
        var dataset = _folder.Data(Tables);
        Assert.Equal(["C3", "C4", "Augen"], dataset.Samples.Shape.Channels);
        dataset.Warns("as labels or triggers do; list them under 'bads' if they are no signals: 2 ('Augen' in a.csv");
        Assert.Equal(["C3", "C4"], _folder.Samples($"{Tables}, columns: {{ignore: Augen}}").Shape.Channels);
    }

    [Fact]
    public void A_rate_that_the_time_column_contradicts_is_warned_of()
    {
        SaveTables("time_ms,C3", (row, random) => [4 * row, .. Noise(1, random)]);
        _folder.Data("files: '{label}.csv', sampling_rate: 256").Warns("'time_ms' in a.csv runs at 250 Hz");
        Assert.Empty(_folder.Data("files: '{label}.csv', sampling_rate: 250").Warnings);
    }

    [Fact]
    public void Muscles_without_EEG_are_not_left_out_in_silence()
    {
        SaveTables("EMG_biceps,EMG_triceps,acc_x", (_, random) => Noise(3, random));
        _folder.Data(Tables).Warns("EMG_biceps, EMG_triceps were left out for their names alone");
    }

    [Fact]
    public void An_array_keeps_channels_whatever_their_names_but_not_one_of_trigger_codes()
    {
        double[] values = [.. Noise(8, new RandomState(0)), 0, 1, 0, 0, .. Noise(4, new RandomState(1))];
        var content = Npy.Archive(("X", Npy.Of(values, 4, 4)), ("channels", Npy.Texts("C3", "EOG", "STI 014", "Status")));
        Array.ForEach(["a.npz", "b.npz"], name => _folder.Put(name, content));
        var dataset = _folder.Data("files: '{label}.npz', kind: signals");
        Assert.Equal(["C3", "EOG", "Status"], dataset.Samples.Shape.Channels);
        dataset.Warns("also EOG, Status, which are not named as EEG is");
    }

    [Fact]
    public void Channels_and_files_in_other_units_are_warned_of()
    {
        SaveTables("M1,E1", (_, random) => [.. Noise(2, random).Zip([1e-13, 1e-5], (value, unit) => value * unit)]);
        _folder.Data(Tables).Warns("'E1' is about 100,000,000 times 'M1' in a.csv");

        Array.ForEach([("a/1", 1), ("a/2", 1e-6), ("b/3", 30)], ((string Name, double Scale) file) =>
            _folder.Put($"{file.Name}.npy", Npy.Of([file.Scale, 0, 0, file.Scale], 2, 2)));
        Assert.EndsWith(
            "1 (a/2.npy is about 1,000,000 times smaller than a/1.npy).",
            Assert.Single(_folder.Data("files: '{label}/*.npy'").Warnings));
    }

    [Fact]
    public void A_subject_in_another_unit_is_warned_of_within_one_file()
    {
        var values = Noise(4 * 2 * 50, new RandomState(0)).Select((value, index) => index < 200 ? value : value * 1e6);
        _folder.Put(
            "a.npz", Npy.Archive(("X", Npy.Of(values, 4, 2, 50)), ("y", Npy.Of([0, 1, 0, 1])), ("subject", Npy.Of([1, 1, 2, 2]))));
        _folder.Data("files: a.npz").Warns("times larger than subject 1 in a.npz");
    }

    [Fact]
    public void Swapped_axes_show_in_smoothness_when_there_are_more_regions_than_times()
    {
        var random = new RandomState(0);
        var rows = new List<double[]> { Noise(90, random) };
        while (rows.Count < 60)
        {
            rows.Add([.. rows[^1].Zip(Noise(90, random), (before, step) => (0.9 * before) + step)]);
        }

        Array.ForEach(["a.npy", "b.npy"], name => _folder.Put(name, Npy.Of(rows.SelectMany(row => row), 60, 90)));
        _folder.Data("files: '{label}.npy'").Warns("its values run smoothly across channels");
        Array.ForEach(["a.npy", "b.npy"], name => _folder.Put(name, Npy.Of(Noise(60 * 90, random), 60, 90)));
        Assert.Empty(_folder.Data("files: '{label}.npy'").Warnings);
    }

    [Fact]
    public void A_table_with_a_row_for_each_channel_is_warned_of_and_can_be_turned()
    {
        Array.ForEach(["a.csv", "b.csv"], name => _folder.Write(name, "1.5,2.5,0.5,4.5\n5.5,6.5,8.5,7.5"));
        _folder.Data(Tables).Warns("'axes: [channels, times]'");
        Assert.Equal([1.5, 2.5, 0.5, 4.5, 5.5, 6.5, 8.5, 7.5], _folder.Samples($"{Tables}, axes: [channels, times]")[0]);
    }

    [Fact]
    public void Whole_numbers_with_a_space_after_each_comma_are_separated_by_the_commas()
    {
        Array.ForEach(["a.csv", "b.csv"], name => _folder.Write(name, "C3, C4\n1, 2\n3, 5\n4, 9"));
        Assert.Equal(["C3", "C4"], _folder.Samples(Tables).Shape.Channels);
    }

    [Fact]
    public void A_last_row_that_is_cut_short_is_left_out_with_a_warning()
    {
        _folder.Write("a.csv", "C3,C4\n1,2\n3,5\n4,9\n6");
        _folder.Write("b.csv", "C3,C4\n1,2\n3,5\n4,9");
        var dataset = _folder.Data(Tables);
        Assert.Equal([1, 3, 4, 2, 5, 9], dataset.Samples[0]);
        dataset.Warns("a.csv: line 5 has 1 of 2 cells");
    }

    [Theory]
    [InlineData("ch1,ch2,accX,accY,accZ", 5, "accX, accY, accZ were kept")]
    [InlineData("ch1,ch2,accX", 2, "accX were left out")]
    [InlineData(
        "Insula,PCC,Amygdala,Target,Timekeeper,Misc_net", 3, "Target, Timekeeper, Misc_net were left out for their names")]
    public void A_choice_that_rests_on_doubtful_names_is_warned_of(string header, int kept, string warning)
    {
        SaveTables(header, (_, random) => Noise(header.Split(',').Length, random));
        var dataset = _folder.Data(Tables);
        Assert.Equal(kept, dataset.Samples.Shape.Dims[0]);
        dataset.Warns(warning);
    }

    [Fact]
    public void A_count_or_a_category_is_a_feature_whatever_its_name()
    {
        var rows = Enumerable.Range(0, 8).Select(row => $"{row},{row},{row % 3},{row % 2}");
        _folder.Write("a.csv", string.Join('\n', rows.Prepend("scan_id,n_scan,lesion_ID,label")));
        var dataset = _folder.Data("files: a.csv, kind: vectors");
        Assert.Equal(["n_scan", "lesion_ID"], dataset.Samples.Shape.Channels);
        Assert.Contains("1 ('lesion_ID' in a.csv)", Assert.Single(dataset.Warnings));
    }

    private static double[] Noise(int count, RandomState random) => [.. Enumerable.Range(0, count).Select(_ => random.Normal())];

    private void SaveTables(string header, Func<int, RandomState, double[]> row)
    {
        var random = new RandomState(0);
        foreach (var name in new[] { "a.csv", "b.csv" })
        {
            var lines = Enumerable.Range(0, 100).Select(index => string.Join(',', row(index, random)));
            _folder.Write(name, string.Join('\n', lines.Prepend(header)));
        }
    }
}

using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Tests;

/// <summary>The folders of tests/cases/files, each a kind of file that is easy to misread. Planning.Tests has their scores.</summary>
public class CaseTests
{
    [Theory]
    [InlineData("array-event-channel-held", "left 10, right 10", "1 2 3", 51)]
    [InlineData("bbci-cnt-mrk", "-1 10, 1 10", "C3 Cz C4", 51)]
    [InlineData("bci4-2b-colon-names", "left 12, right 12", "EEG:C3 EEG:Cz EEG:C4", 51)]
    [InlineData("bci4-true-labels", "1 6, 2 6", "EEG-Fz EEG-0 EEG-1 EEG-C3", 51)]
    [InlineData("bids-channels-tsv", "control 22, patient 22", "C3 Cz C4", 51)]
    [InlineData("bids-events-tsv", "left 20, right 20", "C3 Cz C4", 51)]
    [InlineData("bnci-cells", "left hand 20, right hand 20", "1 2 3", 51)]
    [InlineData("csv-atlas-id-header", "a 5, b 5", "2001 2002 2101", 50)]
    [InlineData("csv-openbci-counter", "rest 6, task 6", "EXG Channel 0 EXG Channel 1 EXG Channel 2", 249)]
    [InlineData("csv-state-column", "closed 10, open 10", "C3 Cz C4", 51)]
    [InlineData("edf-emotiv-housekeeping", "left 10, right 10", "AF3 F7 F3", 65)]
    [InlineData("eeglab-epochs-neighbour-event", "one 10, two 10", "C3 Cz C4", 60)]
    [InlineData("fif-eve-and-stim", "left 10, right 10", "C3 Cz C4", 51)]
    [InlineData("fif-tag-added-in-place", "left 10, right 10", "C3 Cz C4", 51)]
    [InlineData("fif-trigger-lines", "left 6, smiley 6", "C3 Cz C4", 51)]
    [InlineData("label-nfd-splits-class", "contr\u00F4le 16, patient 8", "", 3)]
    [InlineData("labels-unknown-id-column", "1 10, 2 10", "", 4)]
    [InlineData("meg-with-eeg", "a 30, b 30", "M1 M2 M3 E1 E2 E3", 60)]
    [InlineData("name-prefix-drops-roi", "0 10, 1 10", "EMG_biceps EMG_triceps EMG_deltoid acc_x acc_y", 50)]
    [InlineData("onehot", "0 20, 1 20", "1 2 3", 50)]
    [InlineData("roi-1D", "asd 6, tc 6", "#2001 #2002 #2003 #2004 #2005 #2006", 60)]
    [InlineData("stim-falling-code", "left 10, right 10", "C3 Cz C4", 51)]
    [InlineData("stim-negative-code", "nontarget 10, target 10", "1 2 3", 51)]
    public void It_is_read_right_with_no_warning(string name, string classes, string channels, int width)
    {
        var dataset = Read(name);
        Assert.Equal(classes, dataset.Samples.Counts());
        Assert.Equal(channels, string.Join(' ', dataset.Samples.Shape.Channels ?? []));
        Assert.Equal(width, dataset.Samples.Shape.Dims[1]);
        Assert.Empty(dataset.Warnings);
    }

    [Theory]
    [InlineData("edf-cut-short", 20, "a.edf: 23 of its 24 records are whole")]
    [InlineData("eeglab-boundary", 19, "cross a boundary where the recording was cut or joined: 1")]
    [InlineData("label-gbk-no-warning", 16, "a.csv is not valid UTF-8")]
    [InlineData("mixed-units-between-files", 80, "s2-epo.fif is about 1,000,000 times larger than s1-epo.fif")]
    [InlineData("roi-npy-time-first", 12, "'axes: [times, channels]'")]
    [InlineData("roi-unequal-lengths", 12, "from 60 to 71 time samples")]
    [InlineData("xlsx-two-sheets", 10, "only the sheet 'Site A' of a.xlsx was read, and not 'Site B'")]
    public void It_is_read_with_one_warning(string name, int samples, string warning)
    {
        var dataset = Read(name);
        Assert.Equal(samples, dataset.Samples.Count);
        Assert.Contains(warning, Assert.Single(dataset.Warnings));
    }

    [Theory]
    [InlineData("event-code-clash", "code 1 is 'left' in s1-epo.fif and 'right' in s2-epo.fif")]
    [InlineData("fif-maxshield", "(MaxShield), which distorts the signals. Apply MaxFilter")]
    [InlineData("labels-in-order-s1-s10-s2", "name order (s1.npy, s10.npy, s11.npy, …) is not their number order")]
    [InlineData("pkl-glob", "never loaded because it can run code. If you trust it, save its arrays as an .npz")]
    [InlineData("yaml-tab-line", "sweep.yaml, line 4:")]
    public void It_is_refused_with_the_cause(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(name)).Message);

    [Fact]
    public void The_cure_that_a_message_names_gives_the_right_result()
    {
        var counted = Read("labels-in-order-s1-s10-s2", "join: number_order").Samples;
        Assert.Equal([.. Enumerable.Repeat("control", 10), .. Enumerable.Repeat("patient", 10)], counted.LabelNames());
        Load.Close(Array("labels-in-order-s1-s10-s2/s2.npy", "X").Real, counted[1].ToArray(), 1e-12);

        var turned = Read("roi-npy-time-first", "axes: [times, channels]");
        Assert.Equal([6, 60], turned.Samples.Shape.Dims);
        Assert.Empty(turned.Warnings);

        Assert.Empty(Read("event-code-clash", "events: {left: left, right: right}").Warnings);
        Assert.Empty(Read("mixed-units-between-files", "files: [s1-epo.fif, s2fixed-epo.fif]").Warnings);
    }

    [Fact]
    public void Each_recording_takes_the_label_file_of_its_own_name()
    {
        static string[] LabelsOf(string name) => Array($"bci4-true-labels/true_labels/{name}.mat", "classlabel").Texts();
        string[] expected = [.. LabelsOf("A01E"), .. LabelsOf("A02E")];
        Assert.Equal(expected[..12], Read("bci4-true-labels").Samples.LabelNames());
        Assert.Equal(expected, Read("bci4-true-labels", "files: '*E.gdf', labels: true_labels").Samples.LabelNames());

        var both = Read(
            "bci4-true-labels",
            "files: 'A{subject}{session}.gdf', labels: 'true_labels/A{subject}{session}.mat', events: {768: trial}").Samples;
        Assert.Equal(["01", "02"], both.Labels.Subjects.Distinct());
        Assert.Equal(expected, both.LabelNames().Where((_, row) => both.Labels.Sessions[row] == "E"));
    }

    [Fact]
    public void The_eve_file_comes_before_the_trigger_channel_unless_a_key_says_otherwise()
    {
        var moved = Read("fif-eve-and-stim");
        var raw = Read("fif-eve-and-stim", "events_from: channel, window: [0.03, 0.53]");
        Assert.Equal("from the -eve.fif, and not the channel 'STI 014'", moved.Line("events"));
        Assert.Equal("from the channel 'STI 014'", raw.Line("events"));
        Assert.Equal(moved.Samples.ToArray(), raw.Samples.ToArray());
    }

    [Fact]
    public void Trial_positions_count_from_one()
    {
        var signal = Array("bbci-cnt-mrk/a.mat", "cnt").Real;
        Assert.Equal(signal[200..251], Read("bbci-cnt-mrk").Samples[1][..51].ToArray());

        var runs = Read("bnci-cells", "events: {left hand: L, 2: R}").Samples;
        Assert.Equal(["L", "R", "L"], runs.LabelNames()[..3]);
        Assert.Equal(["1-1", "1-2"], runs.Labels.Recordings.Distinct());
    }

    [Fact]
    public void An_average_reference_leaves_magnetometers_alone()
    {
        var plain = Read("meg-with-eeg").Samples[0].ToArray();
        var referenced = Read("meg-with-eeg", "reference: average").Samples[0].ToArray();
        Assert.Equal(plain[..180], referenced[..180]);
        Assert.Equal(0, referenced[180] + referenced[240] + referenced[300], 1e-9);
        Assert.Equal(plain[0], Read("meg-with-eeg", "channels: [M1, M2]").Samples[0][0] * 1e15, 1e-9);
    }

    [Fact]
    public void Scans_of_unequal_length_keep_all_their_times_or_are_cropped()
    {
        var whole = Read("roi-unequal-lengths").Samples;
        Assert.Equal(DataKind.UnequalSignals, whole.Shape.Kind);
        Assert.Equal([60, 70, 62], Enumerable.Range(0, 3).Select(row => Padding.Times(whole[row], 6)));

        var cropped = Read("roi-unequal-lengths", "window: [0, 118]").Samples;
        Assert.Equal(DataKind.Signals, cropped.Shape.Kind);
        Assert.Equal(whole[1][71..131].ToArray(), cropped[1][60..120].ToArray());
    }

    private static NumericArray Array(string file, string variable) =>
        (NumericArray)VariableSet.Read(Repository.File($"tests/cases/files/{file}")).Find(variable);

    private static Dataset Read(string name, string changes = "")
    {
        var folder = Repository.File($"tests/cases/files/{name}");
        var entry = Yaml.Read(Path.Join(folder, "sweep.yaml")).AsMap("the sweep")["datasets"].AsList()[0].AsMap("the data set");
        var spec = ParameterSet.Bind<DatasetSpec>(entry.Without("name").With((MapNode)Yaml.Parse($"{{{changes}}}")), "the data set");
        return DatasetLoader.LoadAsync(spec, new LoadContext { BaseFolder = folder }).GetAwaiter().GetResult();
    }
}

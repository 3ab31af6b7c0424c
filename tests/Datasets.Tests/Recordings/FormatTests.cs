using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Recordings;

public sealed class FormatTests : IDisposable
{
    private const string Cut = "events: {1: left, 2: right}, window: [-0.1, 0.1]";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Formats => ["edf", "bdf", "gdf1", "gdf2", "fif", "multiplexed", "vectorized", "set", "set73", "fdt"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_gives_the_same_epochs_in_microvolts(string format)
    {
        Save(format);
        var samples = _folder.Samples($"files: ., {Cut}");
        Assert.Equal(["left", "right", "left"], samples.LabelNames());
        Assert.Equal(["C3", "Cz", "C4"], samples.Shape.Channels);
        Assert.Equal((10, -0.1), (samples.Shape.SamplingRate, samples.Shape.StartTime));
        Load.Close([1019, 1020, 1021, 2019, 2020, 2021, 3019, 3020, 3021], samples[1].ToArray(), 1e-3);
    }

    [Theory]
    [InlineData("multiplexed", "a.eeg", "before renaming.eeg")]
    [InlineData("fdt", "a.fdt", "name.fdt")]
    public void A_missing_companion_is_named(string format, string deleted, string named)
    {
        Save(format);
        File.Delete(_folder.File(deleted));
        Assert.Contains($"needs the file '{named}' beside it", _folder.Error($"files: ., {Cut}"));
    }

    [Fact]
    public void A_header_cannot_lead_to_a_file_in_another_folder()
    {
        var files = Take.Ramps().Files("multiplexed");
        var outside = _folder.Put("private/other.eeg", files[1].Content);
        _folder.Write("upload/a.vhdr", System.Text.Encoding.UTF8.GetString(files[0].Content).Replace("before renaming.eeg", outside));
        Assert.Contains("needs the file 'other.eeg' beside it", _folder.Error($"files: upload/a.vhdr, {Cut}"));
    }

    [Fact]
    public void Slower_channels_keep_their_rate_until_they_join_faster_ones()
    {
        var take = Take.Ramps(rate: 40);
        take.Signals[1] = [.. Enumerable.Range(0, 40).Select(time => 4.0 * time)];
        var recording = RecordingFile.Open(_folder.Put("a.edf", take.Edf()));
        Assert.Equal([40, 10, 40], recording.Channels.Select(channel => channel.SamplingRate));
        Load.Close(take.Signals[1], recording.Read(1)[0], 1e-9);
        Load.Close([79, 80, 81], _folder.Samples("files: a.edf, events: {1: a, 2: b}, window: [-0.025, 0.025]")[1][3..6].ToArray(), 0.01);
        Assert.Equal(10, _folder.Samples($"files: a.edf, channels: Cz, {Cut}").Shape.SamplingRate);
    }

    [Fact]
    public void The_pause_of_an_interrupted_EDF_shifts_no_event_and_spoils_the_epoch_across_it()
    {
        _folder.Put("a.edf", (Take.Ramps() with { Events = [(5, 1), (20, 2), (30, 2)] }).Edf(pause: 100));
        var dataset = _folder.Data($"files: a.edf, {Cut}");
        Load.Close([1004, 1029], [dataset.Samples[0][0], dataset.Samples[1][0]], 1e-9);
        Assert.Contains("annotated as bad: 1", dataset.Warnings[0]);
    }

    [Theory]
    [InlineData("edf", 2)]
    [InlineData("bdf", 3)]
    public void A_status_channel_gives_events_and_is_no_signal(string format, int width)
    {
        var take = Take.Ramps(names: ["C3", "Status"]) with { Events = [] };
        take.Signals[1] = [.. Enumerable.Range(0, 40).Select(time => (time is 7 or 8 ? 3 : time == 20 ? 5 : 0) + (width == 3 ? 100.0 + (1 << 20) : 0))];
        var content = take.Edf(width);
        if (width == 2)
        {
            // The status channel's physical range, so that it counts in whole codes.
            Bytes.Text("-29900", 8, ' ').CopyTo(content, 256 + (3 * 104) + 8);
            Bytes.Text("30100", 8, ' ').CopyTo(content, 256 + (3 * 112) + 8);
        }

        _folder.Put($"a.{format}", content);
        Load.Close([1007, 1008, 1020, 1021], _folder.Samples("files: ., events: {3: a, 5: b}, window: [0, 0.1]").ToArray(), 1e-9);
    }

    [Fact]
    public void A_FIF_files_own_annotations_and_bad_channels_are_read()
    {
        Save("fif");
        Assert.Contains(new Annotation(1, 0.25, "note: cough"), RecordingFile.Open(_folder.File("a_raw.fif")).Annotations);
        Assert.Contains(_folder.Data($"files: ., {Cut}").Warnings, warning => warning.Contains("marks them as bad") && warning.Contains("'C4'"));
    }

    [Fact]
    public void FIF_epochs_are_labelled_by_name_tag_or_code_and_cropped()
    {
        _folder.Put("a-epo.fif", Fif.Epochs(Take.Ramps()));
        Assert.Equal(["tone/low", "tone/high"], _folder.Samples("files: a-epo.fif").LabelNames());
        var samples = _folder.Samples("files: a-epo.fif, events: {low: x, 2: y}, window: [0, 0.1], channels: c4");
        Assert.Equal(["x", "y"], samples.LabelNames());
        Load.Close([3005, 3006, 3025, 3026], samples.ToArray(), 1e-9);
        Assert.Contains("its epochs run from -0.5 to 1.4 s", _folder.Error("files: a-epo.fif, window: [0, 2]"));
    }

    [Theory]
    [InlineData(MatForm.Plain)]
    [InlineData(MatForm.Hdf5)]
    public void An_EEGLAB_epoch_goes_by_the_event_at_its_time_zero(MatForm form)
    {
        var take = Take.Ramps() with { Events = [(1, 2), (5, 1), (25, 2), (33, 1)] };
        _folder.Put("a.set", take.Eeglab(form, Mat.Numbers(take.Multiplexed(), 3, 20, 2), trials: 2));
        var samples = _folder.Samples("files: a.set, events: {1: one, 2: two}, window: [0, 0.1], channels: Cz");
        Assert.Equal(["one", "two"], samples.LabelNames());
        Assert.Equal([2005, 2006, 2025, 2026], samples.ToArray());
    }

    private void Save(string format) => Array.ForEach(Take.Ramps().Files(format), file => _folder.Put(file.Name, file.Content));
}

using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Events;

public sealed class EventTests : IDisposable
{
    private const string Array = "files: a.npz, sampling_rate: 10, window: [0, 0.1], channels: C3";
    private const string Codes = "events: {1: a, 2: b}";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>Each epoch is given as its label and the sample at which it starts.</summary>
    [Theory]
    [InlineData("0 2 2 1 1 2 2 1 1", Codes, "b1 a3 b5 a7", null)]
    [InlineData("0 3 3 1 1 3 3 2 2", "events: {1: a, 2: b, 3: c}", "c1 a3 c5 b7", null)]
    [InlineData("0 1 1 3 3 1 1 0 2 2 0", Codes, "a1 b8", "because an overlapping trigger ends there")]
    [InlineData("0 1 1 3 3 1 1 0 2 2 0", $"{Codes}, event_steps: changes", "a1 a5 b8", null)]
    [InlineData("0 1 1 0 2 2 1 1 0", $"{Codes}, event_steps: rises", "a1 b4", null)]
    [InlineData("0 1 5 5 0 1 1 0", "events: {1: a, 5: b}", "b2 a5", "they last one sample")]
    [InlineData("0 -1 0 1 0 -2 2 0", "events: {1: a, -1: n, 2: b}", "n1 a3 b6", null)]
    [InlineData("1 1 0 2 0 1 0", Codes, "b3 a5", "on when the recording starts")]
    [InlineData("0 4096 4097 4096 0 -32766 0", $"{Codes}, event_mask: 255", "a2 b5", null)]
    [InlineData("0 0 0 1 1 0 0", "events: {0: o, 1: c}", "o0 c3 o5", null)]
    [InlineData("0 0 0 0 0 1 1 1 1 1", "events: {0: o, 1: c}, every: 0.2", "o0 o2 c5 c7", null)]
    [InlineData("0 0 0 1 0 0 0", "events: {0: o, 1: c}", "o0 c3 o4", "last longer than the state")]
    public void A_channel_of_codes_gives_its_events(string codes, string keys, string expected, string warning)
    {
        SaveChannels(("Trigger", codes));
        var dataset = _folder.Data($"{Array}, {keys}");
        Assert.Equal(expected, Starts(dataset));
        Assert.Equal(warning is null ? 0 : 1, dataset.Warnings.Count);
        Assert.All(dataset.Warnings, text => Assert.Contains(warning, text));
    }

    [Fact]
    public void Any_sequence_of_held_codes_gives_an_event_at_each_change() => EachSeed.Check(30, random =>
    {
        int[] codes = [.. Enumerable.Range(0, 8).SelectMany(_ => random.Permutation(7)).Select(code => code + 1)];
        SaveChannels(("Marker", "0 " + string.Join(' ', codes.Select(code => $"{code} {code}"))));
        var expected = codes.Index().Where(code => code.Index == 0 || code.Item != codes[code.Index - 1])
            .Select(code => $"c{code.Item}-{(2 * code.Index) + 1}");
        var events = string.Join(", ", Enumerable.Range(1, 7).Select(code => $"{code}: c{code}-"));
        Assert.Equal(string.Join(' ', expected), Starts(_folder.Data($"{Array}, events: {{{events}}}")));
    });

    [Fact]
    public void Trigger_lines_without_their_sum_are_added_up_as_bits()
    {
        SaveChannels(("STI 001", "0 5 5 0 0 0 0 5 5 0"), ("STI 003", "0 0 0 0 5 5 0 5 5 0"));
        Assert.Equal("a1 b4 c7", Starts(_folder.Data($"{Array}, events: {{1: a, 4: b, 5: c}}")));
    }

    [Fact]
    public void Beside_the_sum_of_the_lines_no_other_Neuromag_channel_is_a_source()
    {
        SaveChannels(("STI201", "0 0 1 0 0 0"), ("STI001", "0 5 0 0 0 0"), ("STI101", "0 1 0 2 0 0"));
        var dataset = _folder.Data($"{Array}, {Codes}");
        Assert.Equal("a1 b3", Starts(dataset));
        Assert.Empty(dataset.Warnings);
    }

    [Fact]
    public void Two_sources_are_never_mixed_and_their_disagreement_is_told()
    {
        SaveChannels(("Marker", "0 1 0 2 0 0 0"), ("Status", "0 0 1 0 2 3 0"));
        var dataset = _folder.Data($"{Array}, {Codes}");
        Assert.Equal("a1 b3", Starts(dataset));
        Assert.Equal("from the channel 'Marker', and not the channel 'Status'", dataset.Line("events"));

        var error = _folder.Error($"{Array}, events: {{1: a, 3: c}}");
        Assert.Contains("the event '3' is in the channel 'Status', but a recording's events come from one source", error);
        Assert.Contains("sources of events disagree", error);
        Assert.Equal("a2 c5", Starts(_folder.Data($"{Array}, events: {{1: a, 3: c}}, event_channel: Status")));
        Assert.Contains("has no such source", _folder.Error($"{Array}, {Codes}, events_from: eve_fif"));
    }

    [Fact]
    public void Each_run_may_have_its_own_events()
    {
        _folder.Put("S001R04.edf", Take.Ramps().Edf());
        _folder.Put("S001R06.edf", Take.Ramps().Edf());
        const string Keys = "files: '*.edf', window: [0, 0.5], events_by_file";
        const string Fists = "{files: '*R04.edf', events: {1: left, 2: right}}";
        var samples = _folder.Samples($"{Keys}: [{Fists}, {{files: '*r06*', events: {{2: feet}}}}]");
        Assert.Equal(["left", "right", "left", "feet"], samples.LabelNames());
        Assert.Contains("S001R06.edf: no entry of 'events_by_file' is for it", _folder.Error($"{Keys}: [{Fists}]"));
        Assert.Contains("two entries", _folder.Error($"{Keys}: [{Fists}, {{files: '*.edf', events: {{2: feet}}}}]"));
        Assert.Contains("fits none of the files", _folder.Error($"{Keys}: [{{files: '*R4.edf', events: {{2: feet}}}}]"));
    }

    [Fact]
    public void PhysioNet_runs_of_two_kinds_are_warned_of_unless_each_has_its_events()
    {
        var folder = Repository.Shared("data/eegmmidb");
        const string Keys = "files: 'S001/*.edf', window: [0, 1], events: {T1: left, T2: right}";
        Load.From(folder, Keys).Warns("both fists and both feet in the others");
        var dataset = Load.From(
            folder, $"{Keys}, events_by_file: [{{files: ['*R06.edf', '*R10.edf', '*R14.edf'], events: {{T1: fists, T2: feet}}}}]");
        Assert.Equal("feet 24, fists 21, left 23, right 22", dataset.Samples.Counts());
        Assert.Empty(dataset.Warnings);
    }

    [Theory]
    [InlineData(20.5, 3)]
    [InlineData(21.5, 2)]
    [InlineData(25.5, 2)]
    [InlineData(26.5, 3)]
    public void Only_an_epoch_with_samples_on_both_sides_of_a_boundary_is_dropped(double latency, int kept)
    {
        var take = Take.Ramps();
        var eeg = ((StructArray)MatFile.Read(_folder.Put("a.set", take.Files("set")[0].Content))["EEG"]).Items[0].ToDictionary();
        Dictionary<string, Variable> Event(string type, double at) =>
            new() { ["type"] = Mat.Text(type), ["latency"] = Mat.Numbers([at]), ["duration"] = Mat.Numbers([500]) };
        eeg["event"] = Mat.Struct(Event("1", 6), Event("2", 21), Event("boundary", latency), Event("2", 31));
        _folder.Put("a.set", Mat.File(MatForm.Plain, eeg));
        Assert.Equal(kept, _folder.Samples($"files: a.set, {Codes}, window: [0, 0.5]").Count);
    }

    [Fact]
    public void An_event_that_some_rows_or_files_spell_otherwise_is_warned_of()
    {
        const string Keys = "files: '*.csv', sampling_rate: 1, events: {left: L, right: R}, window: [0, 1]";
        _folder.Write("a.csv", "Cz, Marker\n1, left\n2, right\n3, left.\n4, rest");
        _folder.Data(Keys).Warns("spelt almost as one under 'events': 1 ('left.' in a.csv)");
        _folder.Write("b.csv", "Cz,Marker\n1,left\n2,rechts\n3,rest");
        _folder.Data(Keys).Warns("1 (b.csv has no 'right', but rechts)");
    }

    [Fact]
    public void Epochs_may_last_as_long_as_their_events()
    {
        _folder.Write("a.csv", "Cz,state\n1,a\n2,a\n3,b\n4,b\n5,b\n6,a");
        var dataset = _folder.Data("files: a.csv, sampling_rate: 1, events: {a: a, b: b}, whole_events: true");
        Assert.Equal([1, 2, Samples.Padding.Value, 3, 4, 5], dataset.Samples.ToArray());
        dataset.Warns("have no duration: 1");
    }

    [Theory]
    [InlineData("0 1.8 4 4 4 2.2 0 0.9 2 2 2 1.1 0", "b2 a8", "on the slope of another")]
    [InlineData("0 1.8 4 4 4.6 4 4 2 0 2 2 2 0", "b2 a9", "on the slope of another")]
    [InlineData("0 1.8 2.2 0 4 4 4 0", "a1 b4", "rounded from fractions")]
    public void The_slopes_of_a_resampled_trigger_are_no_events(string codes, string expected, string warning)
    {
        SaveChannels(("Trigger", codes));
        var dataset = _folder.Data($"{Array}, event_channel: Trigger, events: {{2: a, 4: b}}");
        Assert.Equal(expected, Starts(dataset));
        dataset.Warns(warning);
    }

    [Fact]
    public void An_exact_name_is_preferred_and_names_that_merge_are_warned_of()
    {
        const string Keys = "files: a.csv, sampling_rate: 1, events: {left: L, right: R}, window: [0, 1]";
        _folder.Write("a.csv", "Cz,Marker\n1,left\n2,response/left\n3,cue/right\n4,response/right\n5,rest");
        var dataset = _folder.Data(Keys);
        Assert.Equal("L1 R3 R4", Starts(dataset));
        dataset.Warns("response/left beside 'left' in a.csv");
        dataset.Warns("cue/right, response/right as 'right' in a.csv");
    }

    [Fact]
    public void A_trial_column_parts_neighbouring_trials_of_one_class()
    {
        const string Keys = "files: a.csv, sampling_rate: 1, events: {x: x, y: y}, window: [0, 1]";
        _folder.Write("a.csv", "Cz,trial,label\n1,1,x\n2,1,x\n3,2,x\n4,2,x\n5,3,y\n6,3,y");
        Assert.Equal("x1 x3 y5", Starts(_folder.Data(Keys)));
        _folder.Write("a.csv", "Cz,trial,label\n1,1,0\n2,1,x\n3,2,x\n4,2,x\n5,3,y\n6,3,y");
        _folder.Data(Keys).Warns("events that last into another 'trial'");
    }

    private static string Starts(Dataset dataset) =>
        string.Join(' ', dataset.Samples.LabelNames().Zip(dataset.Samples.Firsts(), (label, start) => $"{label}{start}"));

    /// <summary>The signal C3 counts the samples.</summary>
    private void SaveChannels(params (string Name, string Codes)[] channels)
    {
        double[] codes = [.. channels.SelectMany(channel => channel.Codes.Split(' ')).Select(double.Parse)];
        var times = codes.Length / channels.Length;
        _folder.Put("a.npz", Npy.Archive(
            ("X", Npy.Of([.. Enumerable.Range(0, times), .. codes], channels.Length + 1, times)),
            ("channels", Npy.Texts(["C3", .. channels.Select(channel => channel.Name)]))));
    }
}

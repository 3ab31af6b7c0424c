using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;

namespace SpdBench.Datasets.Tests.Bids;

public sealed class BidsTests : IDisposable
{
    private const string Cut = "events: {left: L, right: R}, window: [0, 0.5]";
    private const string First = "study/sub-01/ses-a/eeg/sub-01_ses-a_task-mi_run-1";
    private const string Second = "study/sub-02/ses-b/eeg/sub-02_ses-b_task-mi_run-2";

    private readonly TempFolder _folder = new();

    public BidsTests()
    {
        _folder.Write("study/dataset_description.json", "{}");
        Table("study/participants.tsv", "participant_id,group|sub-02,control|sub-01,patient");
        Table("study/task-mi_events.tsv", "onset,duration,trial_type,value|1,n/a,left,7|2,0,right,8");
        string[] stems = [First, Second, "study/derivatives/clean/sub-01/eeg/sub-01_task-mi"];
        Array.ForEach(stems, stem => _folder.Put($"{stem}_eeg.edf", Take.Ramps().Edf()));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_folder_gives_its_recordings_with_their_subjects_and_sessions()
    {
        var dataset = _folder.Data($"files: study, {Cut}");
        var labels = dataset.Samples.Labels;
        Assert.Equal([1010, 1020, 1010, 1020], dataset.Samples.Firsts());
        Assert.Equal(["01", "01", "02", "02"], labels.Subjects);
        Assert.Equal(["a", "a", "b", "b"], labels.Sessions);
        Assert.Equal(["sub-01_ses-a_task-mi_run-1", "sub-02_ses-b_task-mi_run-2"], labels.Recordings.Distinct());
        Assert.Empty(dataset.Warnings);
        Assert.Equal(["02", "02"], _folder.Samples($"files: study/sub-02, {Cut}").Labels.Subjects);
        Assert.Equal(["patient", "control"], _folder.Samples("files: study, columns: {label: group}").LabelNames());
    }

    [Fact]
    public void The_lowest_sidecar_that_has_no_other_entity_applies()
    {
        Table("study/sub-01/sub-01_events.tsv", "onset,duration,trial_type|0.3,0,left");
        Table("study/sub-01/ses-a/sub-01_ses-a_run-01_events.tsv", "onset,duration,trial_type|0.4,0,right");
        Table("study/sub-01/ses-a/eeg/sub-01_ses-a_task-mi_run-2_events.tsv", "onset,duration,trial_type|0.5,0,left");
        Table("study/sub-02/sub-02_acq-other_events.tsv", "onset,duration,trial_type|0.6,0,left");
        Assert.Equal([1004, 1010, 1020], _folder.Samples($"files: study, {Cut}").Firsts());

        Table("study/sub-01/ses-a/sub-01_task-mi_events.tsv", "onset,duration,trial_type|0.7,0,left");
        Assert.Contains("apply to it, and BIDS allows one in a folder", _folder.Error($"files: study, {Cut}"));
    }

    [Fact]
    public void JSON_is_inherited_key_by_key()
    {
        _folder.Write("study/task-mi_eeg.json", """{"SamplingFrequency": 250}""");
        _folder.Write($"{First}_eeg.json", """{"SamplingFrequency": 10}""");
        _folder.Write($"{Second}_eeg.json", """{"TaskName": "mi"}""");
        Assert.EndsWith(
            "1 (sub-02/ses-b/eeg/sub-02_ses-b_task-mi_run-2_eeg.edf: 10 Hz, not 250).",
            Assert.Single(_folder.Data($"files: study, {Cut}").Warnings));
    }

    [Fact]
    public void A_channel_that_is_bad_in_one_recording_is_left_out_of_all_unless_it_is_asked_for()
    {
        Table("study/channels.tsv", "name,type,units|C3,EEG,uV|Cz,EEG,uV|C4,eog,uV");
        Table($"{Second}_channels.tsv", "name,type,status|C3,EEG,bad|Cz,EEG,n/a|C4,EOG,good");
        var dataset = _folder.Data($"files: study, {Cut}");
        Assert.Equal(["Cz"], dataset.Samples.Shape.Channels);
        Assert.Equal("C3 (bad in a channels.tsv); C4 (EOG in channels.tsv)", dataset.Line("left out"));
        _folder.Data($"files: study, {Cut}, channels: [C3, Cz]")
            .Warns("marks them as bad; list them under 'bads' to leave them out: 1");
    }

    [Fact]
    public void Events_are_named_by_one_column_and_bad_stretches_count_whichever_it_is()
    {
        Table(
            "study/task-mi_events.tsv",
            "onset,duration,trial_type,value,hand,trial|1,0,go,7,left,5|2,0,go,8,right,6|3,0,go,8,left,9|3.1,0.1,BAD_move,n/a,n/a,n/a");
        Assert.Equal("a 2, b 2", _folder.Samples("files: study, events: {7: a, 8: b}, window: [0, 0.5]").Counts());
        Assert.Equal("L 2, R 2", _folder.Samples($"files: study, {Cut}, event_column: hand").Counts());
        Assert.Contains("name it under 'event_column': onset", _folder.Error("files: study, events: {5: a, 6: b}, window: [0, 0.5]"));
    }

    [Fact]
    public void A_value_that_changes_its_meaning_between_recordings_is_refused()
    {
        Table($"{Second}_events.tsv", "onset,duration,trial_type,value|1,0,right,7|2,0,left,8");
        Assert.Contains("code 7 is 'left' in", _folder.Error("files: study, events: {7: L, 8: R}, window: [0, 0.5]"));
        Assert.Equal(["L", "R", "R", "L"], _folder.Samples($"files: study, {Cut}").LabelNames());
    }

    [Fact]
    public void Tasks_runs_and_kinds_of_recording_are_chosen_by_entity()
    {
        _folder.Put("study/sub-01/ses-a/eeg/sub-01_ses-a_task-rest_eeg.edf", Take.Ramps().Edf());
        _folder.Data($"files: study, {Cut}").Warns("the tasks mi, rest are all read as one");
        Assert.Equal(["02", "02"], _folder.Samples($"files: study, {Cut}, bids: {{task: mi, run: 02}}").Labels.Subjects);
        Assert.Contains("unknown task 'im'", _folder.Error($"files: study, {Cut}, bids: {{task: im}}"));

        _folder.Put("study/sub-01/ses-a/ieeg/sub-01_ses-a_task-mi_ieeg.edf", Take.Ramps().Edf());
        Assert.Contains("holds eeg, ieeg recordings", _folder.Error($"files: study, {Cut}"));
        Assert.Equal(2, _folder.Samples($"files: study, {Cut}, bids: {{datatype: ieeg}}").Count);
    }

    [Fact]
    public void A_changed_or_new_sidecar_changes_the_fingerprint()
    {
        string Print() => DatasetLoader.Fingerprint(
            Load.Spec("files: study, columns: {label: group}"), new LoadContext { BaseFolder = _folder.Path });
        List<string> prints = [Print()];
        foreach (var name in new[] { "study/task-mi_events.tsv", "study/participants.tsv", "study/sub-01/sub-01_channels.tsv" })
        {
            _folder.Write(name, "changed");
            prints.Add(Print());
        }

        Assert.Distinct(prints);
    }

    [Fact]
    public async Task An_upload_inherits_nothing_from_above_its_folder()
    {
        var options = (MapNode)Yaml.Parse($"{{{Cut}}}");
        var error = await Assert.ThrowsAsync<InputException>(
            () => DatasetLoader.LoadUploadAsync(_folder.File($"{First}_eeg.edf"), options));
        Assert.Contains("the event 'left' never occurs", error.Message);
    }

    [Fact]
    public void A_sidecar_that_fits_no_recording_is_warned_of()
    {
        Table($"{First}_acq-x_events.tsv", "onset,duration,trial_type|0.3,0,left");
        _folder.Data($"files: study, {Cut}").Warns("rename them: 1 (sub-01_ses-a_task-mi_run-1_acq-x_events.tsv)");
        _folder.Put($"{First}_acq-x_eeg.edf", Take.Ramps().Edf());
        Assert.Empty(_folder.Data($"files: study/sub-*/*/eeg/*_run-?_eeg.edf, {Cut}").Warnings);
    }

    [Fact]
    public void A_subject_may_be_chosen_by_the_name_of_its_folder() =>
        Assert.Equal(["01", "01"], _folder.Samples($"files: study, {Cut}, subjects: [sub-01]").Labels.Subjects);

    private void Table(string name, string text) => _folder.Write(name, text.Replace(',', '\t').Replace('|', '\n'));
}

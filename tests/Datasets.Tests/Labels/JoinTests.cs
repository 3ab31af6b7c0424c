using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Labels;

public sealed class JoinTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Pitt_0050003_cc200 UM_1_0050272_cc200 Yale_0050551_cc200", "SUB_ID,label|50551,z|50003,x|50272,y|50999,x")]
    [InlineData(
        "Pitt_0050003_rois UM_1_0050272_rois Yale_0050551_rois",
        ",FILE_ID,label|0,Yale_0050551,z|1,Pitt_0050003,x|2,UM_1_0050272,y")]
    [InlineData("s1 s2 s3", "label,Proband|z,3|x,1|y,2")]
    [InlineData("01 02 03", "被试,label|S03,z|S01,x|S02,y")]
    [InlineData("ann/m bob/m cy/m", "who,age,label|Cy,30,z|Ann,31,x|Bob,32,y")]
    [InlineData("s1 s2 s3", "id,SUB_ID,label|1,3,z|2,1,x|3,2,y")]
    [InlineData("C01 P01 P02", "code,label|P02,z|P01,y|C01,x")]
    [InlineData("a b c", "file,label|c.nii.gz,z|a.nii.gz,x|b.nii.gz,y")]
    [InlineData("Jose\u0301 Nguye\u0302\u0303n \u1100\u1175\u11B7", "name,label|\uAE40,z|Jos\u00E9,x|Nguy\u1EC5n,y")]
    [InlineData("s1 s2 s3", @"scan,label|C:\data\s3.mat,z|C:\data\s1.mat,x|C:\data\s2.mat,y")]
    [InlineData("a b c", ",label,age|0,x,31|1,y,45|2,z,28")]
    public void The_id_column_is_found_by_its_values(string files, string table)
    {
        Save(files, table);
        Assert.Equal(["x", "y", "z"], _folder.Samples("files: '**/*.npy', labels: labels.csv").LabelNames());
    }

    [Theory]
    [InlineData("a b c", "SUB_ID,label|7,x|8,y|9,z", "Its column 'SUB_ID' could identify the rows")]
    [InlineData("a b c", "whatever,label|k7,x|k8,y|k9,z", "Its column 'whatever' could identify the rows")]
    [InlineData("s1 s2 s3", "SUB_ID,label|2,y|1,x", "has no row for this file in its column 'SUB_ID'")]
    [InlineData("s1 s2 s3", "no,order,label|1,3,x|2,1,y|3,2,z", "could tell which sample a row is about")]
    [InlineData("s1 s2 s3", "SUB_ID,label|1,x|2,y|3,z|1,y", "both fit this file, and they differ")]
    [InlineData("s1_run2 s2_run1 s3_run1", "SUB_ID,label|1,x|2,y|3,z", "both fit this file, and they differ")]
    [InlineData("s0 s2 s10", ",label|0,x|1,y|2,z", "is not their number order")]
    [InlineData("a b c", "file,label|a,left|b,right|c,left.", "one label spelt in two ways")]
    [InlineData("1a 1b 2a 2b 3a 3b", "Kennung,label|1,x|2,y|3,x|1,y|2,x|3,y", "whose 'Kennung' is '2', which is not in its name")]
    [InlineData("a B c", "label|x|y|z", "is not their number order")]
    public void A_join_that_is_in_doubt_is_refused(string files, string table, string message)
    {
        Save(files, table);
        Assert.Contains(message, _folder.Error("files: '*.npy', labels: labels.csv"));
    }

    [Fact]
    public void Files_that_are_listed_out_of_name_order_need_the_order_stated()
    {
        Save("a b", "label|x|y");
        const string Keys = "files: [b.npy, a.npy], labels: labels.csv";
        Assert.Contains("is not their number order (b.npy, a.npy", _folder.Error(Keys));
        Assert.Equal([2, 1], _folder.Samples($"{Keys}, join: number_order").Firsts());
        Assert.Equal([1, 2], _folder.Samples($"{Keys}, join: name_order").Firsts());
    }

    [Fact]
    public void However_the_rows_are_shuffled_each_file_gets_its_own() => EachSeed.Check(20, random =>
    {
        using var folder = new TempFolder();
        var ids = random.Permutation(40)[..12];
        foreach (var id in ids)
        {
            folder.Put($"site_{id:000}_rest.npy", Npy.Matrix(id + 1));
        }

        var rows = ids.Select((id, row) => $"{row},{id % 3},{id},{id % 2}");
        folder.Write("labels.csv", string.Join('\n', rows.Prepend(",site,Kennung,label")));
        var samples = folder.Samples("files: '*.npy', labels: labels.csv");
        Assert.Equal(samples.Firsts().Select(first => $"{(first - 1) % 2}"), samples.LabelNames());
    });

    [Fact]
    public void A_run_number_is_not_taken_for_an_id_and_a_shared_row_gives_the_subject()
    {
        Save("a_1 a_2 b_1 b_2", "no,label|1,w|2,x|3,y|4,z");
        Assert.Equal(["w", "x", "y", "z"], _folder.Samples("files: '*.npy', labels: labels.csv").LabelNames());

        Save("", "subj,label|b,y|a,x");
        var samples = _folder.Samples("files: '*.npy', labels: labels.csv");
        Assert.Equal(["x", "x", "y", "y"], samples.LabelNames());
        Assert.Equal(["a", "a", "b", "b"], samples.Labels.Subjects);
    }

    [Fact]
    public void A_column_about_trials_is_not_matched_with_the_numbers_of_files()
    {
        SaveStack("s1.npy", 1, 2, 3);
        SaveStack("s2.npy", 4, 5, 6);
        Save("", "hand,label|1,w|2,x|1,y|2,z|2,w|1,x");
        Assert.Equal(["w", "x", "y", "z", "w", "x"], _folder.Samples("files: '*.npy', labels: labels.csv").LabelNames());
        Save("", "trial_id,label|3,w|1,x|6,y|2,z|4,w|5,x");
        Assert.Contains("'trial_id' could identify the rows", _folder.Error("files: '*.npy', labels: labels.csv"));
    }

    [Fact]
    public void A_subject_may_have_a_row_for_each_trial()
    {
        SaveStack("s1.npy", 1, 2);
        SaveStack("s2.npy", 3, 4);
        Save("", "subject,label|2,y|2,z|1,w|1,x");
        Assert.Equal(["w", "x", "y", "z"], _folder.Samples("files: 's{subject}.npy', labels: labels.csv").LabelNames());
    }

    [Fact]
    public void Ids_inside_the_data_are_matched_and_are_no_feature()
    {
        Save("", "SUB_ID,label|51,y|50,x");
        _folder.Put("a.npz", Npy.Archive(("X", Stack(1, 2)), ("ids", Npy.Of([50, 51]))));
        Assert.Equal(["x", "y"], _folder.Samples("files: a.npz, labels: labels.csv").LabelNames());

        _folder.Write("a.csv", "SUB_ID,p,q\n50,0.5,1\n51,0.25,2");
        var vectors = _folder.Samples("files: a.csv, kind: vectors, labels: labels.csv");
        Assert.Equal(["x", "y"], vectors.LabelNames());
        Assert.Equal([0.5, 1, 0.25, 2], vectors.ToArray());
    }

    [Fact]
    public void One_array_without_ids_is_joined_in_order_with_a_warning()
    {
        SaveStack("a1.npy", 1, 2);
        Save("", "SUB_ID,label|2,y|1,x");
        var dataset = _folder.Data("files: a1.npy, labels: labels.csv");
        Assert.Equal(["y", "x"], dataset.Samples.LabelNames());
        dataset.Warns("joined in order, because nothing in the data matches their ids");
        Assert.Empty(_folder.Data("files: a1.npy, labels: labels.csv, join: name_order").Warnings);
    }

    [Theory]
    [InlineData("2|1|2", "2 1 2")]
    [InlineData("2.000000000000000000e+00|1.000000000000000000e+00|2.000000000000000000e+00", "2 1 2")]
    [InlineData("2,1,2", "2 1 2")]
    [InlineData("left|right|left", "left right left")]
    [InlineData("0,1|1,0|0,1", "1 0 1")]
    [InlineData("left,right|0,1|1,0|0,1", "right left right")]
    [InlineData("male,label_a,label_b|1,False,True|1,True,False|0,False,True", "b a b")]
    public void Labels_may_be_a_bare_list_or_one_hot(string table, string expected)
    {
        SaveStack("a.npy", 1, 2, 3);
        Save("", table);
        Assert.Equal(expected.Split(' '), _folder.Samples("files: a.npy, labels: labels.csv").LabelNames());
    }

    [Fact]
    public void One_hot_labels_may_lie_either_way_but_must_have_a_single_one()
    {
        _folder.Put("a.npz", Npy.Archive(("covs", Stack(1, 2, 3)), ("y", Npy.Of([0, 1, 0, 1, 0, 1], 2, 3))));
        Assert.Equal(["1", "0", "1"], _folder.Samples("files: a.npz").LabelNames());
        _folder.Put("a.npz", Npy.Archive(("X", Stack(1, 2, 3)), ("y", Npy.Of([1, 1, 0, 1, 0, 0], 3, 2))));
        Assert.Contains("a one-hot row with a single 1", _folder.Error("files: a.npz"));
    }

    [Fact]
    public void A_dropped_epoch_shifts_no_label()
    {
        _folder.Put("a.edf", Take.Ramps().Edf());
        Save("", "label|x|y|z");
        var samples = _folder.Samples("files: a.edf, labels: labels.csv, events: {1: cue, 2: cue}, window: [-0.6, 0]");
        Assert.Equal(["y", "z"], samples.LabelNames());
    }

    [Fact]
    public void A_label_file_with_a_name_that_is_only_alike_is_not_taken()
    {
        SaveStack("A01T.npy", 1, 2);
        SaveStack("A01E.npy", 3, 4);
        _folder.Put("y/A01E_labels.npy", Npy.Texts("c", "d"));
        Assert.Contains("A01T.npy: no file under 'labels' belongs to it", _folder.Error("files: '*.npy', labels: y"));
        Assert.Contains(
            "it has 2 labels, and there are more", _folder.Error("files: 'A{subject}?.npy', labels: 'y/A{subject}E_labels.npy'"));

        _folder.Put("y/A01T_labels.npy", Npy.Texts("a", "b"));
        Assert.Equal(["c", "d", "a", "b"], _folder.Samples("files: '*.npy', labels: y").LabelNames());
    }

    [Fact]
    public void A_label_file_that_contradicts_the_events_is_warned_of()
    {
        _folder.Put("a.edf", Take.Ramps().Edf());
        const string Keys = "files: a.edf, labels: labels.csv, events: {1: left, 2: right}, window: [0, 0.5]";
        Save("", "1|2|1");
        Assert.Empty(_folder.Data(Keys).Warnings);
        Save("", "1|2|2");
        _folder.Data(Keys).Warns("contradict the labels");
    }

    [Fact]
    public void Sessions_and_trials_may_be_given_by_position()
    {
        _folder.Put(
            "a.npz",
            Npy.Archive(
                ("x_test", Npy.Of(Enumerable.Range(0, 36).Select(value => (double)value), 6, 2, 3)),
                ("y_test", Npy.Of([1, 2, 3, 1, 2, 3]))));
        var samples = _folder.Samples("files: a.npz, by_position: {session: 3, recording: [2, 4]}, events: {1: a, 3: c}");
        Assert.Equal(["1", "1", "2", "2"], samples.Labels.Sessions);
        Assert.Equal(["1-1", "1-2", "1-2", "1-2"], samples.Labels.Recordings);
        Assert.Contains(
            "it has 6 samples, but the sessions under 'by_position' hold 4",
            _folder.Error("files: a.npz, by_position: {session: 4}"));
    }

    [Fact]
    public void MAMEM_has_five_sessions_and_four_epochs_of_one_class_to_a_trial()
    {
        var labels = Load.From(
            Repository.Shared("data/mamem"), "files: 'U{subject}.mat', by_position: {session: 100, recording: 4}").Samples.Labels;
        Assert.Equal(
            Enumerable.Repeat(100, 55), labels.Subjects.Zip(labels.Sessions).CountBy(pair => pair).Select(count => count.Value));
        Assert.Equal(11 * 125, labels.Recordings.Zip(labels.Labels).Distinct().Count());
    }

    private static byte[] Stack(params double[] firsts) =>
        Npy.Of(firsts.SelectMany(first => new[] { first, 0.5, 0.5, 1 }), firsts.Length, 2, 2);

    private void SaveStack(string name, params double[] firsts) => _folder.Put(name, Stack(firsts));

    private void Save(string files, string table)
    {
        foreach (var (index, name) in files.Split(' ', StringSplitOptions.RemoveEmptyEntries).Index())
        {
            _folder.Put($"{name}.npy", Npy.Matrix(index + 1));
        }

        _folder.Write("labels.csv", table.Replace('|', '\n'));
    }
}

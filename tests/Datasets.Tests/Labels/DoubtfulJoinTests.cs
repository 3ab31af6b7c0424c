using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Labels;

public sealed class DoubtfulJoinTests : IDisposable
{
    private const string Keys = "files: '*.npy', labels: labels.csv";

    /// <summary>The numbers from 1 to 20, as a table sorted by label has them.</summary>
    private static readonly int[] ByLabel = [.. Enumerable.Range(1, 20).OrderBy(Label)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sample_{0:00}", "sample", "{0}")]
    [InlineData("rec_{0}.5", "rec", "{0}.5")]
    [InlineData("sub-{0:00}_run-1", "SUB_ID", "{0}")]
    [InlineData("site_{0:00}_T1", "Kennung", "{0}")]
    public void Ids_are_matched_whatever_their_header_and_the_other_numbers_in_a_name(string name, string header, string id)
    {
        Array.ForEach(ByLabel, number => Stack(string.Format(null, name, number), number));
        Table($"{header},label", ByLabel.Select(number => $"{string.Format(null, id, number)},{Label(number)}"));
        AssertOwnLabels(Keys);
    }

    [Theory]
    [InlineData("{0}")]
    [InlineData("sub-{0:00}")]
    public void A_subject_without_a_row_does_not_take_that_of_its_run_number(string id)
    {
        Array.ForEach(ByLabel, number => Stack($"sub-{number:00}_run-1", number));
        Table("SUB_ID,label", ByLabel.Except([5]).Select(number => $"{string.Format(null, id, number)},{Label(number)}"));
        Assert.Contains("has no row for this file", _folder.Error(Keys));
    }

    [Fact]
    public void A_counter_does_not_win_against_sample_ids()
    {
        Array.ForEach(ByLabel, number => Stack($"{number:00}", number));
        Table("id,Sample,label", ByLabel.Select((number, row) => $"{row + 1},{number},{Label(number)}"));
        Assert.Contains("both 'id' and 'Sample'", _folder.Error("files: '{subject}.npy', labels: labels.csv"));
    }

    [Fact]
    public void A_mistyped_or_repeated_id_does_not_lead_to_a_join_in_order()
    {
        Array.ForEach(ByLabel, number => Stack($"K{100 + number}", number));
        Table("Code,label", ByLabel.Select(number => $"K{(number == 7 ? 109 : 100 + number)},{Label(number)}"));
        Assert.Contains("has no row for this file in its column 'Code'", _folder.Error(Keys));

        Array.ForEach(
            ByLabel, number => Stack($"visits/{100 + ((number + 1) / 2)}_{(number % 2 == 1 ? "pre" : "post")}", number));
        const string Visits = "files: 'visits/*.npy', labels: labels.csv";
        string Row(int number) => $"VP{100 + ((number + 1) / 2)},{2 - (number % 2)},{Label(number)}";
        Table("Proband,visit,label", ByLabel.Select(Row));
        Assert.Contains("whose 'Proband' is 'VP102', which is not in its name", _folder.Error(Visits));
        Table("Proband,visit,label", ByLabel.Order().Select(Row));
        _folder.Data(Visits).Warns("rows for one id were given to its files in name order");
    }

    [Fact]
    public void Ids_of_two_parts_may_not_be_swapped()
    {
        var pairs = Enumerable.Range(0, 16).Select(index => (Person: 1 + (index / 4), Run: 1 + (index % 4))).ToList();
        pairs.ForEach(pair => Stack($"p{pair.Person}_r{pair.Run}", pair.Person));
        Table("person,run,label", pairs.Select(pair => $"{pair.Person},{pair.Run},{Label(pair.Person)}"));
        AssertOwnLabels(Keys);
        Table(
            "person,run,label",
            pairs.OrderBy(pair => pair.Run).Select(pair => $"{pair.Person},{pair.Run},{Label(pair.Person)}"));
        Assert.Contains("whose 'person' is '2', which is at another place in its name", _folder.Error(Keys));
    }

    [Fact]
    public void Trial_numbers_put_a_subjects_rows_in_order()
    {
        const string Subjects = "files: 's{subject}.npy', labels: labels.csv";
        Stack("s1", [.. ByLabel.Order()]);
        Stack("s2", [.. ByLabel.Order()]);
        IEnumerable<string> Rows(int step) =>
            Enumerable.Range(1, 2).SelectMany(subject => ByLabel.Select(trial => $"{subject},{step * trial},{Label(trial)}"));
        Table("subject,trial,label", Rows(1));
        AssertOwnLabels(Subjects);
        Assert.EndsWith("by 'trial' within a file", _folder.Data(Subjects).Line("labels"));
        Table("subject,trial,label", Rows(3));
        Assert.Contains("their 'trial' does not rise", _folder.Error(Subjects));
    }

    [Fact]
    public void Sample_numbers_out_of_order_stop_a_join_with_one_file()
    {
        Stack("a", ByLabel);
        Table("sample,label", ByLabel.Select(number => $"{number},{Label(number)}"));
        Assert.Contains("'sample' numbers the samples, and its rows are in another order", _folder.Error(Keys));
        AssertOwnLabels($"{Keys}, join: name_order");
    }

    [Fact]
    public void The_rows_of_sessions_are_not_given_to_trials()
    {
        Stack("sub-1_ses-1", 1, 1);
        Stack("sub-1_ses-2", 2, 2);
        const string Sessions = "files: 'sub-{subject}_ses-{session}.npy', labels: labels.csv";
        Table("subject,session,label", ["1,1,b", "1,2,a"]);
        Assert.Contains("put {session} in 'files'", _folder.Error("files: 'sub-{subject}_ses-*.npy', labels: labels.csv"));
        AssertOwnLabels(Sessions);
    }

    [Fact]
    public void A_session_column_of_another_name_is_asked_for()
    {
        Stack("sub-1_ses-1", 1);
        Table("subject,visit,label", ["1,1,b", "1,2,a"]);
        Assert.EndsWith(
            "name the column that tells their sessions apart under 'columns: {session: …}'.",
            _folder.Error("files: 'sub-{subject}_ses-{session}.npy', labels: labels.csv"));
    }

    [Theory]
    [InlineData("trial", 10, 1)]
    [InlineData("rating", 5, 1)]
    [InlineData("confidence", 20, 3)]
    public void A_column_about_trials_does_not_stop_a_join_in_order(string header, int period, int step)
    {
        Stack("part1", [.. Enumerable.Range(1, 10)]);
        Stack("part2", [.. Enumerable.Range(11, 10)]);
        Table($"{header},label", Enumerable.Range(0, 20).Select(row => $"{1 + (step * (row % period))},{Label(row + 1)}"));
        AssertOwnLabels(Keys);
    }

    [Fact]
    public void A_measure_or_a_counter_from_one_does_not_stop_a_join_in_order_but_an_id_does()
    {
        Array.ForEach(ByLabel, number => Stack($"{number - 1:00}", number));
        Table("Nr,days,label", ByLabel.Order().Select(number => $"{number},{900 - (7 * number)},{Label(number)}"));
        AssertOwnLabels(Keys);
        Table("id,label", ByLabel.Order().Select(number => $"{number},{Label(number)}"));
        Assert.Contains("'id' could identify the rows", _folder.Error(Keys));
    }

    [Theory]
    [InlineData("sample")]
    [InlineData("Nr")]
    public void Subjects_are_not_matched_with_the_numbers_of_trials(string header)
    {
        Stack("s1", 1, 2, 3);
        Stack("s2", 4, 5, 6);
        Table($"{header},label", Enumerable.Range(1, 6).Select(number => $"{number},{Label(number)}"));
        AssertOwnLabels("files: 's{subject}.npy', labels: labels.csv");
    }

    [Fact]
    public void A_site_that_the_names_spell_otherwise_does_not_stop_a_join_in_order()
    {
        string[] sites = ["KKI", "KKI", "NYU", "NYU", "Yale", "Yale"];
        foreach (var (index, site) in sites.Index())
        {
            Stack($"{(site == "Yale" ? "YU" : site)}_{index}", index + 1);
        }

        Table("site,label", sites.Select((site, index) => $"{site},{Label(index + 1)}"));
        AssertOwnLabels(Keys);
    }

    [Fact]
    public void Numbers_in_the_data_are_ids_whatever_their_name()
    {
        var codes = Npy.Of(Enumerable.Range(501, 20).Select(code => (double)code));
        _folder.Put("a.npz", Npy.Archive(("X", Matrices([.. ByLabel.Order()])), ("codes", codes)));
        Table("Kennung,label", ByLabel.Select(number => $"{500 + number},{Label(number)}"));
        AssertOwnLabels("files: a.npz, labels: labels.csv");
    }

    [Fact]
    public void Sex_is_not_taken_for_one_hot_labels_beside_a_diagnosis()
    {
        Array.ForEach(ByLabel, number => Stack($"sub-{number}", number));
        Table(
            "SUB_ID,diagnosis,male,female",
            ByLabel.Select(number => $"{number},{Label(number)},{(number > 10 ? "1,0" : "0,1")}"));
        Assert.Contains("Name the right one under 'columns: {label: …}'", _folder.Error(Keys));
        AssertOwnLabels($"{Keys}, columns: {{label: diagnosis}}");
    }

    [Theory]
    [InlineData("s{0}_run{1}", "s{0}_run{1}_label", "files: 's{subject}_run*.npy', labels: 's{subject}_run*_label.txt'")]
    [InlineData("{0}/{1}/eeg", "{0}/{1}/labels", "files: '*/*/eeg.npy', labels: '*/*/labels.txt'")]
    [InlineData("{0}/{1}/eeg", "{0}/{1}/labels", "files: '{subject}/*/eeg.npy', labels: '{subject}/*/labels.txt'")]
    [InlineData("x/{0}/{1}/eeg", "y/{0}/{1}/labels", "files: 'x/*/*/eeg.npy', labels: 'y/*/*/labels.txt'")]
    public void A_recording_takes_its_own_label_file_and_never_another_runs(string data, string labels, string keys)
    {
        foreach (var (subject, run) in new[] { (1, 1), (1, 2), (2, 1), (2, 2) })
        {
            Stack(string.Format(null, data, subject, run), run);
            _folder.Write($"{string.Format(null, labels, subject, run)}.txt", $"label\n{Label(run)}");
        }

        AssertOwnLabels(keys);
        File.Delete(_folder.File($"{string.Format(null, labels, 2, 2)}.txt"));
        Assert.Contains("no file under 'labels' belongs to it", _folder.Error(keys));
    }

    private static string Label(int number) => number % 2 == 0 ? "a" : "b";

    private static byte[] Matrices(int[] firsts) =>
        Npy.Of(firsts.SelectMany(first => new[] { first, 0.5, 0.5, 1 }), firsts.Length, 2, 2);

    private void Stack(string name, params int[] firsts) => _folder.Put($"{name}.npy", Matrices(firsts));

    private void Table(string header, IEnumerable<string> rows) =>
        _folder.Write("labels.csv", string.Join('\n', rows.Prepend(header)));

    private void AssertOwnLabels(string keys)
    {
        var dataset = _folder.Data(keys);
        Assert.Equal(dataset.Samples.Firsts().Select(first => Label((int)first)), dataset.Samples.LabelNames());
        Assert.Empty(dataset.Warnings);
    }
}

using System.Text.Json;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Tests.Splits;

public class ProtocolTests
{
    /// <summary>Three subjects of eight samples, each in two sessions.</summary>
    private static readonly SampleLabels Study = new(24)
    {
        Classes = ["a", "b"],
        Labels = [.. Enumerable.Range(0, 24).Select(row => row % 2)],
        Subjects = [.. Enumerable.Range(0, 24).Select(row => row < 8 ? "10" : row < 16 ? "02" : "3")],
        Sessions = [.. Enumerable.Range(0, 24).Select(row => row % 8 < 4 ? "am" : "pm")],
    };

    public static TheoryData<string> Permutations => ClassicalVectors.Cases("permutation");

    [Theory]
    [MemberData(nameof(Permutations))]
    public void A_holdout_cuts_NumPys_permutation(string parameters)
    {
        var found = ClassicalVectors.Case("permutation", parameters);
        var (seed, labels) = ((uint)found["params"]["seed"], new SampleLabels(20));
        var fold = Assert.Single(Bind("kind: holdout, test: 0.25, validation: 0.25").Split(labels, seed));
        Assert.Equal(found["expected"].Deserialize<int[]>(), fold.Test.Concat(fold.Validation).Concat(fold.Train));
        Assert.Equal((5, 5), (fold.Test.Length, fold.Validation.Length));
        Assert.Equal(fold.Test, Bind($"kind: holdout, test: 0.25, split_seed: {seed}").Split(labels, 7)[0].Test);
    }

    /// <summary>The expected folds are those of scikit-learn 1.2.1.</summary>
    [Fact]
    public void Stratified_group_folds_are_scikit_learns()
    {
        int[] rows = [.. Enumerable.Range(0, 90)];
        var labels = new SampleLabels(90)
        {
            Classes = ["a", "b", "c"],
            Labels = [.. rows.Select(row => ((row * row / 7) + (row / 11)) % 3)],
            Subjects = [.. rows.Select(row => $"{(row < 60 ? row * 7 % 13 : row / 9)}")],
        };

        var folds = Bind("kind: stratified_group_kfold, folds: 4").Split(labels, 0);

        Assert.Equal(
            "121330121120012133012112001213301211200121330121120012133012000222222222333333333000000000",
            string.Concat(rows.Select(row => folds.Single(fold => fold.Test.Contains(row)).Name)));
    }

    [Theory]
    [InlineData("abababababab", "0, 1, 2, 9, 10, 11", "4, 5, 6, 7")]
    [InlineData("aaaaaabbbbbb", "0, 5, 6, 11", "2, 3, 8, 9")]
    public void Folds_of_time_test_on_a_block_of_each_class_and_leave_a_gap(string classes, string train, string test)
    {
        var labels = new SampleLabels(12) { Classes = ["a", "b"], Labels = [.. classes.Select(name => name - 'a')] };

        var middle = Bind("kind: time_kfold, folds: 3, gap: 1").Split(labels, 0)[1];

        Assert.Equal((train, test), (string.Join(", ", middle.Train), string.Join(", ", middle.Test)));
    }

    [Fact]
    public void Folds_of_time_cut_each_session_and_the_gap_stops_at_its_end()
    {
        var first = Bind("kind: time_kfold, folds: 2, gap: 1").Split(Study, 0)[0];

        Assert.Equal(Enumerable.Range(0, 24).Where(row => row % 4 < 2), first.Test);
        Assert.Equal(Enumerable.Range(0, 24).Where(row => row % 4 == 3), first.Train);
    }

    [Fact]
    public void Normal_draws_are_NumPys() => Assert.Equal([1.764052345967664, 0.4001572083672233, 0.9787379841057392], new RandomState(0).Normal(3), (a, b) => Math.Abs(a - b) < 1e-15);

    [Theory]
    [InlineData("kfold", """{"folds":4,"seed":42,"n":21}""")]
    [InlineData("stratified_kfold", """{"folds":4,"seed":42}""")]
    public void Folds_are_scikit_learns(string name, string parameters)
    {
        var found = ClassicalVectors.Case(name, parameters);
        var labels = found["inputs"]?["labels"].Deserialize<string[]>() is { } texts
            ? new SampleLabels(21) { Classes = ["a", "b", "c"], Labels = [.. texts.Select(text => text[0] - 'a')] }
            : new SampleLabels(21);
        Assert.Equal(found["expected"].Deserialize<int[][]>(), Bind("kind: kfold, folds: 4").Split(labels, 42).Select(fold => fold.Test));
    }

    [Fact]
    public void Group_folds_are_scikit_learns() =>
        Assert.Equal([[0, 1, 2, 3, 9], [4, 5, 6, 7, 8]], KFolds.Grouped([.. "aaaabbbccd".Select(letter => $"{letter}")], 2).Select(fold => fold.Test));

    [Theory]
    [InlineData("kfold, folds: 3")]
    [InlineData("kfold, folds: 2, per: session")]
    [InlineData("kfold, folds: 4, per: subject")]
    [InlineData("group_kfold, folds: 2")]
    [InlineData("leave_one_out")]
    [InlineData("leave_one_out, by: session")]
    public void A_cross_validation_tests_each_sample_once_and_never_trains_on_it(string kind) => EachSeed.Check(20, random =>
    {
        var folds = Bind($"kind: {kind}").Split(Study.Select(random.Permutation(24)), (uint)random.Below(1000));
        Assert.Equal(Enumerable.Range(0, 24), folds.SelectMany(fold => fold.Test).Order());
        Assert.All(folds, fold => Assert.Empty(fold.Train.Intersect(fold.Test)));
        Assert.Distinct(folds.Select(fold => fold.Name));
    });

    [Theory]
    [InlineData("kfold, folds: 2, per: subject, shuffle: false", "02/0", "02", new[] { 12, 13, 14, 15 }, new[] { 8, 9, 10, 11 })]
    [InlineData("kfold, folds: 2, per: session, shuffle: false", "02/am/0", "02", new[] { 10, 11 }, new[] { 8, 9 })]
    [InlineData("leave_one_out, by: session", "02/am", "02", new[] { 12, 13, 14, 15 }, new[] { 8, 9, 10, 11 })]
    public void Folds_within_a_subject_stay_there_and_count_towards_them(string kind, string name, string unit, int[] train, int[] test)
    {
        var fold = Bind($"kind: {kind}").Split(Study, 0)[0];
        Assert.Equal((name, unit), (fold.Name, fold.Unit));
        Assert.Equal([train, test], [fold.Train, fold.Test]);
    }

    [Fact]
    public void Held_out_subjects_are_in_no_fold_but_their_own()
    {
        var folds = Bind("kind: leave_one_out, held_out: [2]").Split(Study, 0);
        Assert.Equal([("3", false), ("10", false), ("held-out", true)], folds.Select(fold => (fold.Name, fold.HeldOut)));
        Assert.DoesNotContain("02", folds.SelectMany(fold => fold.HeldOut ? fold.Train : [.. fold.Train, .. fold.Test]).Select(row => Study.Subjects[row]));
        Assert.Equal(Enumerable.Range(8, 8), folds[^1].Test);
    }

    [Theory]
    [InlineData("train val val", new int[0], new[] { 1, 2 })]
    [InlineData("train val test", new[] { 1 }, new[] { 2 })]
    public void A_given_split_tests_on_val_only_when_there_is_no_test(string splits, int[] validation, int[] test)
    {
        var fold = Assert.Single(Bind("kind: given").Split(new SampleLabels(3) { Splits = splits.Split(' ') }, 0));
        Assert.Equal([[0], validation, test], [fold.Train, fold.Validation, fold.Test]);
    }

    [Fact]
    public void A_file_of_folds_is_inlined_so_that_a_server_opens_no_path()
    {
        using var folder = new TempFolder();
        folder.Write("folds.json", """{"first": {"train": ["10"], "validation": ["02"], "test": [3]}}""");
        var protocol = Bind("kind: folds, file: folds.json");
        Assert.Contains("a server does not read", Assert.Throws<InputException>(() => protocol.Split(Study, 0)).Message);
        var fold = Assert.Single(ParameterSet.Bind<Protocol>(Node.FromJson(ParameterSet.ToJson(protocol.Inline(folder.Path))), "protocol").Split(Study, 0));
        Assert.Equal(("first", 0, 8, 16), (fold.Name, fold.Train[0], fold.Validation[0], fold.Test[0]));
    }

    [Fact]
    public void Listed_sessions_can_be_those_of_each_subject_alone()
    {
        var folds = Bind("kind: folds, by: session, per: subject, sets: {late: {train: [am], test: [pm]}}").Split(Study, 0);

        Assert.Equal(
            [("02/late", "02", 8, 12), ("3/late", "3", 16, 20), ("10/late", "10", 0, 4)],
            folds.Select(fold => (fold.Name, fold.Unit, fold.Train[0], fold.Test[0])));
        Assert.All(folds, fold => Assert.Equal((4, 4), (fold.Train.Length, fold.Test.Length)));
    }

    [Fact]
    public void A_subject_who_lacks_a_listed_session_is_named_or_skipped()
    {
        const string Keys = "kind: folds, by: session, per: subject, sets: {late: {train: [am], test: [pm]}}";
        var lacking = Study.Select([.. Enumerable.Range(0, 20)]);

        Assert.Contains("in subject '3', unknown session 'pm'", Assert.Throws<InputException>(() => Bind(Keys).Split(lacking, 0)).Message);
        Assert.Equal(["02", "10"], Bind($"{Keys}, on_too_few: skip").Split(lacking, 0).Select(fold => fold.Unit));
    }

    [Theory]
    [InlineData("kind: folds, per: subject, sets: {x: {train: [am], test: [pm]}}", "with 'by: session' or 'by: recording'")]
    [InlineData("kind: kfold, per: subject", "class 'a' has 4 samples in subject '02', fewer than the 5 folds")]
    [InlineData("kind: group_kfold", "5 folds need at least 5 groups, and there are 3")]
    [InlineData("kind: given", "the data set has no split")]
    [InlineData("kind: leave_one_out, by: recording", "names no recordings")]
    [InlineData("kind: holdout, folds: 5", "'folds' does not belong to a protocol of kind holdout")]
    [InlineData("kind: holdout, test: 0.5, validation: 0.5", "leave nothing to train on")]
    [InlineData("kind: holdout, test: 0.01", "has no test samples")]
    [InlineData("held_out: [2, 3, 10]", "leaves none to train on")]
    [InlineData("held_out: [11]", "unknown subject '11'")]
    [InlineData("kind: folds, sets: {x: {train: [2, 3], test: [3]}}", "has subject '3' in two of")]
    public void A_protocol_that_cannot_work_says_why(string keys, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => Bind(keys).Split(Study, 0)).Message);

    private static Protocol Bind(string keys) => ParameterSet.Bind<Protocol>(Yaml.Parse($"{{{keys}}}"), "protocol");
}

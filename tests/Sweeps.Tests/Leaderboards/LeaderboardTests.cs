using SpdBench.Sweeps.Leaderboards;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Leaderboards;

public class LeaderboardTests
{
    private static readonly PaperTable LieBn = BuiltInPapers.Find("liebn-2024");

    private static readonly DatasetRecipe Recipe = new()
    {
        Dataset = "FPHA",
        Data = [],
        Protocol = Fpha().Protocol,
        Metrics = ["accuracy"],
        Seeds = [0],
        Methods = [new("AIM-(1.5)", Config("", """{"theta": 1.5}""").Pipeline, null, [], [])],
    };

    [Fact]
    public void A_new_method_stands_among_the_published_figures()
    {
        var board = Assert.Single(Boards(Sweep(Data("Mine"), Seeds("Mine", 0.89, 0.895, 0.90), LieBn)));

        // The paper has 90.39, 89.70, 89.33, 86.56 and three below. t(2) = 2.920 gives 89.5 ± 0.843.
        var mine = board.Entries.Single(entry => entry.Sweep is not null);
        Assert.Equal(["AIM-(1.5)", "AIM-(1)", "Mine", "SPDNetBN"], board.Entries.Take(4).Select(entry => entry.Name));
        Assert.Equal(3, mine.Rank);
        Assert.Equal(0.90343, mine.Interval.High, 5);
        Assert.Equal([new TablePlace("liebn-2024", 3, 2, 4, 8)], mine.Places);
        Assert.Contains("data not checked", board.Entries[0].Caveats);
    }

    [Fact]
    public void Other_content_and_other_protocols_are_never_on_one_board()
    {
        var folds = Data("Folds") with { Protocol = Object("""{"kind": "kfold", "folds": 5}""") };
        var boards = Boards(
            Sweep(Data("Given"), Seeds("Given", 0.8), LieBn),
            Sweep(
                Data("Later") with { Protocol = Object("""{"new_key": null, "kind": "given"}""") },
                Seeds("Later", 0.7)),
            Sweep(folds, Seeds("Folds", 0.99), LieBn),
            Sweep(Data("Other") with { Hash = "other" }, Seeds("Other", 0.99)));

        Assert.Equal(2, boards.Count);
        Assert.Equal(
            ["Given", "Later"], boards[0].Entries.Where(entry => entry.Paper is null).Select(entry => entry.Name));
        Assert.Equal(["Folds"], boards[1].Entries.Select(entry => entry.Name));
        Assert.Contains(
            "Figures of liebn-2024 are left out: protocol: kfold here, given in the paper.", boards[1].Notes);
    }

    [Theory]
    [InlineData(RunState.Failed, "1 run failed")]
    [InlineData(RunState.Queued, "1 run to come")]
    [InlineData(RunState.Cancelled, "1 run without a score")]
    public void A_score_that_lacks_a_run_has_no_rank(RunState state, string caveat)
    {
        RunRow[] runs =
            [.. Seeds("Whole", 0.5, 0.6), Run("Lucky", 0.99), Run("Lucky", 0, seed: 1) with { State = state }];

        var entries = Boards(Sweep(Data("Lucky", "Whole"), runs))[0].Entries;

        Assert.Equal([("Whole", 1), ("Lucky", null)], entries.Select(entry => (entry.Name, entry.Rank)));
        Assert.Equal([caveat], entries[1].Caveats);
    }

    [Fact]
    public void A_configuration_stands_once_by_its_most_runs_and_shuffled_or_held_out_runs_not_at_all()
    {
        var data = Data("A") with { Permutations = new(1, "freely") };
        RunRow[] more = [.. Seeds("A", 0.5, 0.6), Run("A [shuffle 1]", 0.97), Run("A", 0.98) with { HeldOut = true }];
        var renamed = Data("A") with { Configs = [data.Configs[0] with { Name = "B" }] };

        var board = Boards(Sweep(renamed, Seeds("B", 0.99)), Sweep(data, more))[0];

        Assert.Equal("55.00 ± 7.07", Assert.Single(board.Entries).Score);
    }

    [Fact]
    public void One_that_saw_more_of_the_test_subject_is_marked()
    {
        var data = Data("Plain", "Adapted");
        var configs = data.Configs.Select(each => each with { Saw = new(0, 0, each.Name == "Adapted") });
        data = data with { Configs = [.. configs] };

        var board = Boards(Sweep(data, [Run("Plain", 0.6), Run("Adapted", 0.7)]))[0];

        Assert.Equal([["saw unlabelled test samples"], []], board.Entries.Select(entry => entry.Caveats));
    }

    [Fact]
    public void Folds_get_the_corrected_interval_and_seeds_that_repeat_them_add_nothing()
    {
        var data = Data("A") with { Protocol = Object("""{"kind": "kfold", "folds": 3}""") };
        var runs =
            from seed in Enumerable.Range(0, 20)
            from fold in Enumerable.Range(0, 3)
            select Run("A", 0.5 + (0.1 * fold), seed) with { Fold = $"{fold}" };

        // 0.6 + 2.920 × 0.1 × √(1/3 + 1/2).
        Assert.Equal(0.86656, Boards(Sweep(data, runs))[0].Entries[0].Interval.High, 5);
        Assert.Null(Boards(Sweep(Data("A"), Seeds("A", 0.7, 0.7, 0.7)))[0].Entries[0].Interval);
    }

    [Fact]
    public void The_lowest_error_is_first_and_equal_scores_share_a_rank()
    {
        var data = Data("A", "B", "C") with { Metrics = ["log_loss"] };
        RunRow[] runs =
            [Run("A", 0.9, metric: "log_loss"), Run("B", 0.2, metric: "log_loss"), Run("C", 0.2, metric: "log_loss")];

        var entries = Leaderboard.Of(Sweep(data, runs), [], "log_loss")[0].Entries;

        Assert.Equal([("B", 1), ("C", 1), ("A", 3)], entries.Select(entry => (entry.Name, entry.Rank.Value)));
    }

    [Fact]
    public void Another_method_under_a_figures_name_does_not_take_its_place()
    {
        var paper = LieBn with { Recipes = [Recipe] };
        TablePlace PlaceOf(string parameters)
        {
            var data = Fpha() with { Configs = [Config("AIM-(1.5)", parameters)] };
            var board = Leaderboard.Of(Sweep(data, Seeds("AIM-(1.5)", 0.9), LieBn), [paper], "accuracy")[0];
            return board.Entries.Single(entry => entry.Sweep is not null).Places[0];
        }

        Assert.Equal(new("liebn-2024", 1, 1, 1, 7), PlaceOf("""{"theta": 1.5}"""));
        Assert.Equal(new("liebn-2024", 2, 2, 2, 8), PlaceOf("""{"theta": 2}"""));
    }

    [Fact]
    public void A_later_sweep_on_the_stored_data_does_not_hide_their_filter()
    {
        var recipe = Recipe with { Preparation = Object("""{"filter": [[8, 32]]}""") };
        var read = Data("Read") with { Preparation = Object("""{"filter": [[1, 40]]}""") };
        var stored = Data("Stored") with { Preparation = null };
        Standing[] standings = [.. Sweep(stored, Seeds("Stored", 0.9)), .. Sweep(read, Seeds("Read", 0.8), LieBn)];

        var board = Leaderboard.Of(standings, [LieBn with { Recipes = [recipe] }], "accuracy")[0];

        Assert.Equal(["Stored", "Read"], board.Entries.Select(entry => entry.Name));
    }

    [Fact]
    public void A_figure_keeps_its_note()
    {
        var noted = LieBn with { Cells = [.. LieBn.Cells.Select(cell => cell with { Note = "chosen on the test set" })] };

        var board = Leaderboard.Of(Sweep(Data("Mine"), Seeds("Mine", 0.5), noted), [noted], "accuracy")[0];

        Assert.Contains("see note", board.Entries[0].Caveats);
        Assert.Single(board.Notes, note => note.EndsWith(": chosen on the test set.", StringComparison.Ordinal));
    }

    [Fact]
    public void One_persons_sessions_are_not_called_subjects()
    {
        var data = Data("A") with { Subjects = 1, Protocol = Object("""{"kind": "leave_one_out", "by": "session"}""") };
        var runs = Enumerable.Range(1, 3).Select(day => Run("A", day / 4.0) with { Fold = $"{day}", Unit = $"{day}" });

        var board = Boards(Sweep(data, runs))[0];

        Assert.Equal("3 sessions, 1 seed", board.Entries[0].Basis);
        Assert.Contains("Intervals are over the sessions.", board.Notes);
    }

    private static OutlineDataset Data(params string[] configs) =>
        Fpha() with { Configs = [.. configs.Select(name => Config(name, $$"""{"variant": "{{name}}"}"""))] };

    private static IReadOnlyList<Standing> Sweep(
        OutlineDataset data, IEnumerable<RunRow> runs, PaperTable paper = null) =>
        Standing.Of(Outline(data), Report(data, runs, paper), "fpha", data.Metrics[0]);

    private static IReadOnlyList<Leaderboard> Boards(params IReadOnlyList<Standing>[] sweeps) =>
        Leaderboard.Of([.. sweeps.SelectMany(standings => standings)], [LieBn], "accuracy");
}

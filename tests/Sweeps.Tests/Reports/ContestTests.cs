using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Statistics;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Reports;

public class ContestTests
{
    private static readonly double[] Low = [0.5, 0.9, 0.6, 0.8, 0.7, 0.55, 0.85, 0.65];
    private static readonly double[] High = [.. Low.Select((score, i) => score + 0.01 + (0.001 * i))];

    [Fact]
    public void Seeds_are_paired_and_corrected_across_both_directions()
    {
        var contest = new Contest([.. Contender.Of(Outline(Fpha("a", "b")), [.. Seeds("a", High).Reverse(), .. Seeds("b", Low)])], "accuracy");

        Assert.Equal((1 / 256.0, 2 / 256.0, true, "seeds"), (contest[0, 1].P, contest[0, 1].Adjusted, contest[0, 1].Significant, contest[0, 1].Datasets[0].Units));
        Assert.Equal(1, contest[1, 0].P);
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void Two_methods_need_six_seeds(int seeds, bool tooFew)
    {
        var contest = new Contest([.. Contender.Of(Outline(Fpha("a", "b")), [.. Seeds("a", Low[..seeds]), .. Seeds("b", High)])], "accuracy");

        Assert.Equal((tooFew, !tooFew, (1, 0)), (contest.TooFewPairs, contest[1, 0].Significant, contest.Leaders.Value));
    }

    [Fact]
    public void For_an_error_the_lower_score_wins()
    {
        RunRow[] runs = [.. High.Select((score, seed) => Run("a", score, seed, "mae")), .. Low.Select((score, seed) => Run("b", score, seed, "mae"))];

        Assert.True(new Contest([.. Contender.Of(Outline(Fpha("a", "b")), runs)], "mae")[1, 0].Significant);
    }

    [Theory]
    [InlineData("""{"kind": "kfold", "folds": 4}""", 1 / 3.0)]
    [InlineData("""{"kind": "holdout", "test": 0.25, "validation": 0.25}""", 0.5)]
    public void Splits_of_the_same_samples_get_the_corrected_test(string protocol, double overlap)
    {
        var outline = Outline(Fpha("a", "b") with { Protocol = Object(protocol) });

        var duel = new Contest([.. Contender.Of(outline, [.. Seeds("a", High), .. Seeds("b", Low)])], "accuracy")[0, 1];

        Assert.Equal(PairedTest.OfFolds(High.Zip(Low, (a, b) => a - b), overlap), duel.Datasets[0].Test);
    }

    [Fact]
    public void Subjects_are_averaged_first()
    {
        var runs = Seeds("a", High).Concat(Seeds("b", Low)).Select(run => run with { Unit = $"{run.Seed / 2}" });

        var paired = new Contest([.. Contender.Of(Outline(Fpha("a", "b")), runs)], "accuracy")[0, 1].Datasets[0];

        Assert.Equal(("subjects", 4, 0.7), (paired.Units, paired.Test.N, paired.Scores.First().Second));
    }

    [Theory]
    [InlineData("fpha", true)]
    [InlineData("other", false)]
    public void Across_sweeps_data_are_matched_by_content(string hash, bool paired)
    {
        var renamed = Contender.Of(Outline(Fpha("b") with { Name = "Hands", Hash = hash }), Seeds("b", Low).Select(run => run with { Dataset = "Hands" }));

        var contest = new Contest([.. Contender.Of(Outline(Fpha("a")), Seeds("a", High)), .. renamed], "accuracy");

        Assert.Equal(paired, contest[0, 1] is not null);
    }
}

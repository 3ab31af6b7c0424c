using CsCheck;
using SpdBench.Inputs;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Tests.Metrics;

/// <summary>Expected values are scikit-learn 1.2.1's.</summary>
public class ScoresTests
{
    [Theory]
    [InlineData("accuracy", 0.425)]
    [InlineData("balanced_accuracy", 0.4260683760683761)]
    [InlineData("macro_f1", 0.4290322580645161)]
    [InlineData("kappa", 0.1328934967012252)]
    [InlineData("roc_auc", 0.8034006579839913)]
    [InlineData("log_loss", 0.908395043549433)]
    [InlineData("precision:b", 0.375)]
    [InlineData("recall:b", 0.4)]
    [InlineData("f1:b", 0.38709677419354843)]
    public void Three_classes_with_tied_scores(string metric, double expected)
    {
        var truth = Enumerable.Range(0, 40).Select(i => ((i * i) + (i / 3)) % 3).ToArray();
        var weights = truth.Select((y, k) => Enumerable.Range(0, 3).Select(c => 1.0 + (((k * 7) + (c * 3)) % 5) + (c == y && k % 4 > 0 ? 2 : 0)).ToArray()).ToArray();
        var test = Predictions([.. truth.Select(y => (double)y)], [.. weights.Select(row => (double)Array.IndexOf(row, row.Max()))], "a", "b", "c") with
        {
            Probabilities = [.. weights.SelectMany(row => row.Select(weight => weight / row.Sum()))],
        };

        Assert.Equal(expected, Scores.All(test, 0)[metric], 1e-14);
        Assert.Equal(expected, Scores.One(metric, test).Value, 1e-14);
    }

    [Fact]
    public void Regression()
    {
        var scores = Scores.All(Predictions([3, -0.5, 2, 7, 4.2], [2.5, 0, 2, 8, 3]), 0);

        Assert.Equal([0.9038964435146444, 0.64, 0.7668115805072326], scores.Values, (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void What_is_not_defined_is_left_out()
    {
        var oneClass = Predictions([1, 1], [1, 1], "a", "b") with { Decisions = [0, 1, 0, 2] };

        Assert.Equal(["accuracy", "batch_accuracy", "balanced_accuracy", "macro_f1", "precision:b", "recall:b", "f1:b"], Scores.All(oneClass, 0).Keys);
        Assert.Null(Scores.One("r2", Predictions([0.1, 0.1, 0.1], [1, 2, 3])));
        Assert.Empty(Scores.All(Predictions([1, 2], [double.NaN, 2]), 0));
    }

    [Fact]
    public void A_short_last_batch_weighs_as_much_as_a_full_one()
    {
        var test = Predictions(new double[31], [1, .. new double[30]], "a", "b");

        var seen = Enumerable.Range(0, 300).Select(seed => Math.Round(Scores.One("batch_accuracy", test, seed).Value, 12)).ToHashSet();

        Assert.Equal([0.5, Math.Round((1 + (29 / 30.0)) / 2, 12)], seen.Order());
    }

    [Fact]
    public void The_area_is_the_chance_that_a_positive_outscores_a_negative()
    {
        foreach (var (negatives, positives) in Gen.Select(Gen.Int[0, 5].Array[1, 20], Gen.Int[0, 5].Array[1, 20]).Cases())
        {
            double[] truth = [.. negatives.Select(_ => 0.0), .. positives.Select(_ => 1.0)];
            var test = Predictions(truth, truth, "no", "yes") with { Decisions = [.. negatives.Concat(positives).SelectMany(score => new double[] { -score, score })] };
            var wins = positives.SelectMany(p => negatives.Select(n => (Math.Sign(p - n) + 1) / 2.0)).Average();
            Assert.Equal(wins, Scores.One("roc_auc", test).Value, 1e-12);
        }
    }

    [Fact]
    public void Probabilities_that_have_rounded_to_one_do_not_hide_the_ranking() =>
        Assert.Equal(1, Scores.One("roc_auc", Predictions([0, 1], [1, 1], "a", "b") with { Probabilities = [0, 1, 0, 1], Decisions = [-40, 40, -50, 50] }));

    [Theory]
    [InlineData("acuracy", "did you mean 'accuracy'")]
    [InlineData("f1:n1", "did you mean 'N1'")]
    [InlineData("f1", "'macro_f1'")]
    [InlineData("mae", "not a metric for classification")]
    public void A_wrong_name_is_answered_with_the_right_one(string name, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => ScoreMetric.Check(name, ["Awake", "N1"])).Message);

    [Theory]
    [InlineData("accuracy", 0.00449, "+0.45")]
    [InlineData("f1:N1", -0.00001, "0.00")]
    [InlineData("r2", -0.25, "-0.250")]
    [InlineData("mae", 0.00012, "+1.20e-4")]
    public void Differences_are_shown_in_the_metrics_own_units(string metric, double value, string expected) => Assert.Equal(expected, ScoreMetric.FormatDifference(metric, value));

    private static TestPredictions Predictions(double[] truth, double[] predicted, params string[] classes) =>
        new() { Rows = [.. Enumerable.Range(0, truth.Length)], Truth = truth, Predicted = predicted, Classes = classes };
}

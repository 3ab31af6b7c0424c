using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using static SpdBench.Sweeps.Tests.Reports.Sample;

namespace SpdBench.Sweeps.Tests.Reports;

public class PoolingTests
{
    [Fact]
    public void Subjects_with_models_of_their_own_are_pooled_apart()
    {
        // Each subject's model always guesses that subject's usual class. Pooled across subjects it would score 87.5%.
        var row = Row("balanced_accuracy", ["x", "y"], ("1/a", [0, 0, 0, 0], [0, 0, 0, 0]), ("1/b", [0, 0, 0, 1], [0, 0, 0, 0]), ("2/a", [1, 1, 1, 1], [1, 1, 1, 1]), ("2/b", [1, 1, 1, 0], [1, 1, 1, 1]));

        Assert.Equal((true, 0.5, 1), (row.Pooled, row.Mean, row.N));
    }

    [Theory]
    [InlineData("r2", true, 0.625)]
    [InlineData("rmse", true, 1)]
    [InlineData("mae", false, 1)]
    public void Subjects_of_one_sample_are_pooled_for_regression(string metric, bool pooled, double expected)
    {
        var row = Row(metric, [], ("1", [0], [1]), ("2", [2], [1]), ("3", [4], [3]));

        Assert.Equal(pooled, row.Pooled);
        Assert.Equal(expected, row.Mean.Value, 1e-12);
    }

    [Fact]
    public void A_single_test_set_of_one_class_has_no_balanced_accuracy()
    {
        var row = Row("balanced_accuracy", ["x", "y"], ("1", [0, 0], [0, 0]));

        Assert.Equal((null, "balanced_accuracy is not defined for 1 run, whose test set has one class"), (row.Mean, row.Notes.Single()));
    }

    private static ReportRow Row(string metric, string[] classes, params (string Fold, double[] Truth, double[] Predicted)[] folds)
    {
        var outline = Outline(Fpha("a") with { Classes = classes, Metrics = [metric] });
        var predictions = folds.Index().ToDictionary(fold => fold.Item.Fold, fold => new TestPredictions
        {
            Rows = [.. Enumerable.Range(10 * fold.Index, fold.Item.Truth.Length)],
            Classes = classes,
            Truth = fold.Item.Truth,
            Predicted = fold.Item.Predicted,
        });
        List<RunRow> runs = [.. predictions.Select(fold => (Run("a", 0) with { Id = fold.Key, Fold = fold.Key, Unit = fold.Key[..1], Metrics = Scores.All(fold.Value, 0) }).Slim([metric]))];
        var pooled = Pooling.Of(outline, runs).ToDictionary(pool => pool.Key, pool => pool.Score(predictions));
        return ReportBuilder.Build("", SweepState.Completed, outline, runs, null, pooled).Rows.Single();
    }
}

using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Tests.Tuning;

public sealed class InnerScoringTests
{
    /// <summary>The first fold ranks its classes rightly. The second has one class, and a large intercept.</summary>
    [Fact]
    public void Decision_values_are_not_pooled_while_a_fold_can_be_scored_alone()
    {
        var train = new SampleLabels(4) { Classes = ["a", "b"], Labels = [0, 1, 0, 0] };
        Fold[] folds = [new([2, 3], [], [0, 1]), new([0, 1], [], [2, 3])];
        var scoring = new InnerScoring(train, folds, new FitContext { Score = RocAuc });
        Predictions[] predictions = [new() { Decisions = [1, -1, -1, 1] }, new() { Decisions = [-5, 5, -6, 6] }];

        var score = scoring.OfCandidate([.. folds.Zip(predictions, (fold, own) => scoring.OfFold(own, train.Select(fold.Test)))]);

        Assert.True(scoring.Pools);
        Assert.Equal(1, score);
    }

    private static double RocAuc(Predictions predictions, SampleLabels truth)
    {
        IEnumerable<double> Of(int label) => predictions.Decisions?.Where((_, at) => at % 2 == 1 && truth.Labels[at / 2] == label) ?? [];
        return (from positive in Of(1) from negative in Of(0) select positive > negative ? 1.0 : 0).DefaultIfEmpty(double.NaN).Average();
    }
}

using SpdBench.Datasets.Samples;
using SpdBench.Models.Signals;

namespace SpdBench.Models.Tests.Signals;

public class UnequalLengthTests
{
    public static TheoryData<CovarianceEstimator> Estimators => [.. Enum.GetValues<CovarianceEstimator>()];

    [Theory]
    [MemberData(nameof(Estimators))]
    public void A_padded_signal_has_the_covariance_that_it_has_alone(CovarianceEstimator estimator)
    {
        const double End = Padding.Value;
        var step = new Covariances { Estimator = estimator };
        var one = new SampleLabels(1);
        var alone = new SampleSet(DataShape.Signals(2, 4), [1, 4, 2, 0, 3, -1, 5, 0], one);
        var padded = new SampleSet(new DataShape(DataKind.UnequalSignals, [2, 6]), [1, 4, 2, 0, End, End, 3, -1, 5, 0, End, End], one);
        Assert.Equal(step.Transform(alone).ToArray(), step.Transform(padded).ToArray());
    }
}

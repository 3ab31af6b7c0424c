using SpdBench.Sweeps.Metrics;

namespace SpdBench.Sweeps.Tests.Metrics;

public class FormatTests
{
    [Theory]
    [InlineData("log_loss", 0.628, 0.00465, "0.628 ± 0.005")]
    [InlineData("mae", 0.628, 0.00021, "0.6280 ± 0.0002")]
    [InlineData("mae", 0.628, 0, "0.628 ± 0.000")]
    [InlineData("rmse", 0.004, 0.02, "4.00e-3 ± 2.00e-2")]
    [InlineData("accuracy", 0.628, 0.0047, "62.80 ± 0.47")]
    public void A_mean_and_its_spread_have_one_notation(string metric, double mean, double std, string expected) =>
        Assert.Equal(expected, ScoreMetric.Format(metric, mean, std));
}

using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Riemannian;

/// <summary>The usual faults of EEG data get a message with the cause and a cure that works.</summary>
public sealed class TrapTests
{
    private static readonly Dictionary<string, Func<DenseMatrix, DenseMatrix>> Faults = new()
    {
        ["average reference"] = epoch => epoch.MinusRow(epoch.ColumnMeans()),
        ["channel 'E3' is all zeros, as a flat channel"] = epoch => DenseMatrix.Create(6, 128, (channel, time) => channel == 2 ? 0.1 : epoch[channel, time]),
        ["channel 'E5' is flat"] = epoch => epoch.ScaleRows([1, 1, 1, 1, 1e-14, 1]),
        ["rank 5 of 6"] = epoch => epoch.SelectRows([0, 1, 2, 3, 1, 5]),
        ["rank 4 of 6"] = epoch => Normal(1, 6, 4) * epoch.SelectRows([0, 1, 2, 3]),
    };

    public static MatrixTheoryData<string, string> Singular => new(
        Faults.Keys,
        ["mdm", "mdm: {metric: logeuclid}", "mdm: {metric: logchol}", "mdm: {metric: logdet}", "knn", "fgmdm", "svc", "tangent_space, lda", "csp, lda", "select_electrodes: {nelec: 3}, mdm"]);

    [Theory]
    [MemberData(nameof(Singular))]
    public void Singular_covariances_are_refused_with_their_cause_and_both_cures_work(string cause, string steps)
    {
        var samples = Epochs(count: 12).Each(Faults[cause]);

        var message = Refusal(() => Build($"covariances, {steps}").Fit(samples));

        Assert.Contains(cause, message);
        Assert.Contains("estimator: oas", message);
        Assert.InRange(Build($"covariances: {{estimator: oas}}, {steps}").Fit(samples).Score(samples), 0.9, 1);
        Assert.InRange(Build($"covariances, shrinkage, {steps}").Fit(samples).Score(samples), 0.9, 1);
    }

    [Theory]
    [InlineData("riemann")]
    [InlineData("logeuclid")]
    public void Geodesic_filtering_is_not_led_by_the_rounding_of_a_flat_channel(string metric)
    {
        for (var seed = 1u; seed <= 12; seed++)
        {
            var samples = Epochs(count: 12, seed: seed).Each(Faults["channel 'E3' is all zeros, as a flat channel"]);
            Assert.Equal(1, Build($"covariances, shrinkage, fgmdm: {{metric: {metric}}}").Fit(samples).Score(samples));
        }
    }

    [Fact]
    public void More_channels_than_time_samples_are_named() =>
        Assert.Contains("rank 7 of 12, as when there are more channels than time samples", Refusal(() => Build("covariances, mdm").Fit(Epochs(channels: 12, times: 8))));

    [Theory]
    [InlineData("log_variance, lda", "channel 'E3' is flat")]
    [InlineData("band_power, lda", "channel 'E3' is flat")]
    [InlineData("xdawn, vectorize, lda", "channel 'E3' is all zeros")]
    [InlineData("covariances: {estimator: corr}, mdm", "channel number 3 is flat")]
    public void A_flat_channel_is_named_by_the_steps_on_signals_too(string steps, string expected) =>
        Assert.Contains(expected, Refusal(() => Build(steps).Fit(Epochs().Each(Faults["channel 'E3' is all zeros, as a flat channel"]))));

    [Fact]
    public void NaN_is_called_NaN_and_an_indefinite_matrix_is_called_that()
    {
        Assert.Contains("holds NaN", Refusal(() => Build("covariances, mdm").Fit(Epochs().Each(epoch => epoch * double.NaN))));
        Assert.Contains("is not positive definite", Refusal(() => Build("mdm").Fit(VectorMatrices.Each(matrix => matrix.PlusDiagonal(-1)))));
    }

    [Theory]
    [InlineData("covariances, mdm")]
    [InlineData("covariances: {estimator: oas}, fgmdm")]
    [InlineData("covariances: {estimator: lwf}, tangent_space, logistic_regression")]
    [InlineData("covariances, select_electrodes: {nelec: 3}, csp, qda")]
    [InlineData("covariances, svc: {metric: logeuclid, probability: true, tol: 1e-9}")]
    [InlineData("xdawn: {nfilter: 1}, downsample: {factor: 16}, vectorize, lda: {shrinkage: auto}")]
    [InlineData("downsample: {factor: 64}, vectorize, lda")]
    [InlineData("downsample: {factor: 128}, vectorize, qda")]
    [InlineData("band_power, standard_scaler, logistic_regression")]
    public void Volts_and_tesla_give_the_probabilities_that_microvolts_give(string steps)
    {
        double[] In(double unit) => Build(steps).Fit(Epochs().Each(epoch => epoch * unit), new FitContext { Warn = Assert.Fail })
            .Predict(Epochs(count: 8, seed: 4).Each(epoch => epoch * unit)).Probabilities;

        Close(In(1), In(1e-6), 1e-6);
        Close(In(1), In(1e-14), 1e-6);
    }

    [Fact]
    public void Channels_in_volts_beside_channels_in_tesla_change_nothing()
    {
        double[] In(params double[] units) => Build("covariances, tangent_space, logistic_regression").Fit(Epochs().Each(epoch => epoch.ScaleRows(units)))
            .Predict(Epochs(count: 8, seed: 4).Each(epoch => epoch.ScaleRows(units))).Probabilities;

        Close(In(1, 1, 1, 1, 1, 1), In(1e-5, 1e-13, 1e-5, 1e-11, 1e-13, 1e-5), 1e-5);
    }
}

using System.Text.Json.Nodes;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Signals;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Riemannian;

public sealed class SpatialStepTests
{
    [Theory]
    [InlineData("select_electrodes: {nelec: 3}, covariances, mdm")]
    [InlineData("covariances, select_electrodes: {nelec: 3, metric: logeuclid}, mdm")]
    public void Selection_keeps_the_channels_that_carry_the_classes_and_records_their_names(string steps)
    {
        var records = new Dictionary<string, JsonNode>();
        Build(steps).Fit(Epochs(channels: 10, classes: 3).Each(epoch => epoch.SelectRows([3, 0, 4, 5, 1, 6, 7, 8, 2, 9])), Recording(records));
        Assert.Equal("""["E2","E5","E9"]""", records["channels"].ToJsonString());
    }

    [Fact]
    public void Auto_keeps_as_few_channels_as_the_classes_need() =>
        Assert.All(new[] { 2, 5 }, classes => Assert.InRange(
            new SelectElectrodes { Nelec = ElectrodeCount.Auto }.Trained(Epochs(count: 50, channels: 12, classes: classes)).Kept.Count, Math.Max(2, classes - 1), classes + 1));

    [Fact]
    public void Two_class_csp_whitens_the_sum_of_the_means_and_its_patterns_are_the_sources()
    {
        var mixing = Normal(3, 6, 6);
        var matrices = new Covariances().Transform(Epochs(count: 100).Each(epoch => mixing * epoch));

        var csp = new Csp { Nfilter = 2 }.Trained(matrices);

        Close(DenseMatrix.Identity(2).Values, (Metric.Euclid.Mean(matrices.AsBatch()) * 2).Congruence(csp.Filters.Transposed()).Values, 1e-9);
        Assert.All(Enumerable.Range(0, 2), source => Assert.Contains(Enumerable.Range(0, 2), pattern =>
            Math.Abs(System.Numerics.Tensors.TensorPrimitives.CosineSimilarity<double>(csp.Patterns.Row(pattern), mixing.Transposed().Row(source))) > 0.99));
    }

    [Fact]
    public void Xdawn_finds_the_channel_of_each_classs_response()
    {
        var filters = new Xdawn { Nfilter = 1 }.Trained(Epochs(count: 200)).Filters;
        Assert.InRange(Math.Min(filters[0, 0], filters[1, 1]), 0.95, 1);
    }

    [Fact]
    public void Per_frequency_averages_its_pipelines_and_records_each_ones_channels()
    {
        var records = new Dictionary<string, JsonNode>();
        var pipeline = Build("cospectra: {window: 16, fmin: 8, fmax: 24}, per_frequency: {pipeline: [select_electrodes: {nelec: 2}, mdm]}").Fit(Epochs(), Recording(records));

        Assert.Equal(1, pipeline.Score(Epochs(seed: 2)));
        Assert.All(pipeline.Predict(Epochs()).Probabilities.Chunk(2), row => Assert.Equal(1, row.Sum(), 1e-12));
        Assert.Equal("""[["E1","E2"],["E1","E2"],["E1","E2"]]""", records["channels at each frequency"].ToJsonString());
    }

    [Fact]
    public void Fgmdm_is_fgda_then_mdm() =>
        Assert.Equal(Build("fgda, mdm").Fit(VectorMatrices).Predict(VectorMatrices).Probabilities, Build("fgmdm").Fit(VectorMatrices).Predict(VectorMatrices).Probabilities);

    [Fact]
    public void Band_power_gives_a_sines_power_to_its_band_and_white_noise_its_density()
    {
        var noise = Normal(5, 1, 128 * 400);
        var signal = DenseMatrix.Create(2, noise.Columns, (channel, time) => channel == 0 ? 5 + (3 * double.SinPi(2.0 * 10 * time / 128)) + (1e-6 * noise[0, time]) : noise[0, time]);

        var density = Array.ConvertAll(new BandPower { Bands = [[8, 15], [20, 60]] }.Transform(SampleSets.OfSignals([signal], 128)).ToArray(), Math.Exp);

        Assert.Equal(3 * 3 / 2.0, density[0] * 7, 1e-5);
        Assert.InRange(density[2], 0, 1e-12);
        Assert.Equal(1 / 64.0, density[3], 0.02 / 64);
    }

    [Theory]
    [InlineData("downsample: {factor: 3}", new double[] { 0, 3, 10, 13 })]
    [InlineData("delay_embedding: {order: 2, lag: 1}", new double[] { 0, 1, 2, 10, 11, 12, 1, 2, 3, 11, 12, 13 })]
    public void Steps_that_rearrange_a_signal_keep_its_values(string step, double[] expected) =>
        Assert.Equal(expected, Build(step).Transform(SampleSets.OfSignals([DenseMatrix.Create(2, 5, (channel, time) => (10 * channel) + time)])).ToArray());
}

using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tests.Networks;

internal static class NetworkSamples
{
    /// <summary>Between them, these use every layer.</summary>
    public static readonly Dictionary<string, string> OnSignals = new()
    {
        ["shallow"] = """
            layers: [temporal_conv: {filters: 3, kernel: 5, bias: false}, conv: {filters: 4, bias: false}, batch_norm, square,
              pool: {size: 8, stride: 4}, log, dropout: {rate: 0.2}, linear]
            """,
        ["separable"] = """
            layers: [conv: {filters: 8, kernel: 4, groups: 4, padding: same}, elu, pool: {size: 2, kind: max},
              residual: {layers: [conv: {filters: 8, kernel: 3, padding: reflect}, leaky_relu]}, flatten, linear: {size: 6}, gelu, linear],
            optimizer: sgd, momentum: 0.9, weight_decay: 0.01, label_smoothing: 0.1, balance_classes: true
            """,
        ["windows"] = """
            layers: [domain_mix, conv: {filters: 4, kernel: 4, padding: half}, windows: {count: 2}, covariance, unit_trace,
              shrinkage: {learn: true}, bimap: {size: 3}, spd_norm: {kind: mean}, reeig, logeig, triangle, linear],
            optimizer: riemannian_sgd, lr: 0.05
            """,
        ["branches"] = """
            layers: [branches: {each: [
              [covariance, domain_mix: {by: session}, branches: {each: [[], [spd_norm: {metric: LCM}]], merge: stack}, logeig],
              [conv: {filters: 3, kernel: 3, stride: 2}, relu, pool, tanh, flatten]]}, linear],
            amsgrad: false
            """,
        ["attention"] = """
            layers: [spatiotemporal_conv: {spatial: 6, filters: 4, kernel: 4, padding: half}, covariance: {windows: 2},
              spd_attention: {size: 3}, free_bimap: {size: 4}, rotation, spd_mlr: {metric: AIM, theta: 0.5}],
            optimizer: retracted_adam
            """,
        ["domains"] = """
            layers: [bands: {count: 2}, delays: {order: 2}, covariance, domain_norm: {by: subject, settle_epochs: 3},
              matrix_power: {exponent: 0.5}, spd_mlr: {metric: PCM, theta: 0.75}]
            """,
        ["residual"] = """
            layers: [covariance, spd_residual: {layers: [conv: {filters: 1, kernel: 3, padding: same}]}, spd_mlr], optimizer: adam
            """,
        ["wavelets"] = """
            layers: [wavelet_covariance: {count: 2, rate: 20}, logeig, triangle, running_center, linear: {max_norm: 0.3}]
            """,
    };

    public static SampleSet Trials(int count = 20, double separation = 1)
    {
        var samples = SignalGenerators.EvokedResponses(
            new GeneratorOptions { Samples = count, Channels = 4, Times = 32, Separation = separation });
        var rows = Enumerable.Range(0, count).ToList();
        return samples.WithLabels(samples.Labels with
        {
            Subjects = [.. rows.Select(row => $"s{row % 3}")],
            Sessions = [.. rows.Select(row => $"day{row / 3 % 2}")],
        });
    }

    public static PipelineSpec Spec(string parameters) => PipelineSpec.Parse($"[network: {{{parameters}}}]");

    public static LayeredNetwork Step(string parameters) => (LayeredNetwork)Spec(parameters).Steps[0].Build();
}

using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Presets;

/// <summary>Networks that take SPD matrices, with their settings for FPHA.</summary>
internal static class MatrixPresets
{
    private const int Size = 33;
    private const string RootFloor = "\n  - reeig: {floor: 1e-7}";

    /// <summary>The heads that take Cholesky factors do far better with it. It was chosen within FPHA's training set.</summary>
    private const string PowerForFactors = "\n  - matrix_power: {exponent: -0.25}";

    public static NetworkPreset[] All { get; } =
    [
        Residual("AIM", RootFloor),
        Residual("LEM"),
        new("SPDNetMLR", DataKind.Matrices, "Chen et al., as GitZH-Chen/SPDNN trains it on FPHA.", data => $$"""
            layers:
              - bimap: {size: {{data.AtMost(Size)}}, start: polar}
              - spd_mlr: {metric: LCM, theta: 0.25}
            lr: 1e-2
            epochs: 100
            """),
        Head("MLR-AIM", "metric: AIM"),
        Head("MLR-LEM", "metric: LEM"),
        Head("MLR-LCM", "metric: LCM", PowerForFactors),
        Head("MLR-PCM", "metric: PCM, theta: 0.75", PowerForFactors),
        Head("MLR-BWCM", "metric: BWCM, theta: 1", PowerForFactors),
    ];

    private static NetworkPreset Residual(string metric, string floor = "") =>
        new($"RResNet-{metric}", DataKind.Matrices, "Katsman et al., as GitZH-Chen/SPDNN trains it on FPHA.", data => $$"""
            layers:
              - bimap: {size: {{data.AtMost(Size)}}, start: polar}
              - spd_residual:
                  metric: {{metric}}
                  layers:
                    - conv: {filters: 3, kernel: 5, padding: same}
                    - leaky_relu
                    - batch_norm
                    - conv: {filters: 3, kernel: 5, padding: same}
                    - leaky_relu
                    - batch_norm
                    - conv: {filters: 1, kernel: 5, padding: same}{{floor}}
              - logeig
              - linear
            optimizer: riemannian_sgd
            lr: 5e-2
            epochs: 200
            """);

    private static NetworkPreset Head(string name, string parameters, string power = "") =>
        new(name, DataKind.Matrices, "Chen et al., with the head of GitZH-Chen/RMLR. The other settings are assumed.", data => $$"""
            layers:
              - bimap: {size: {{data.AtMost(Size)}}, start: singular}{{power}}
              - spd_mlr: {{{parameters}}}
            lr: 1e-2
            epochs: 200
            """);
}

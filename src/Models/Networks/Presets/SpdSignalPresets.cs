using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Presets;

/// <summary>Networks that make SPD matrices of signals.</summary>
internal static class SpdSignalPresets
{
    private const string OfSpdLearn = "as spd_learn builds it. The training settings are assumed.";

    private const string SpdLearnTraining = """
        optimizer: adam
        amsgrad: false
        lr: 1e-3
        epochs: 100
        batch_size: 32
        best_by: loss
        precision: single
        rescale_units: true
        """;

    public static NetworkPreset[] All { get; } =
    [
        new("MAtt", DataKind.Signals, "Pan et al. (NeurIPS 2022), with their settings for MAMEM-SSVEP-II.", _ => """
            layers:
              - spatiotemporal_conv: {spatial: 125, filters: 15, kernel: 36, padding: half}
              - batch_norm
              - covariance: {windows: 7}
              - unit_trace
              - shrinkage: {amount: 0, ridge: 1e-5}
              - spd_attention: {size: 12}
              - reeig: {floor: 1e-4}
              - logeig
              - triangle: {weighted: false}
              - linear
            optimizer: retracted_adam
            amsgrad: false
            lr: 5e-3
            weight_decay: 0.1
            epochs: 180
            batch_size: 64
            best_by: loss
            precision: single
            rescale_units: true
            """),
        new("TSMNet", DataKind.Signals, "Kobler et al. (NeurIPS 2022). They filter the signals to 4-36 Hz.", _ => """
            layers:
              - temporal_conv: {filters: 4, kernel: 25, padding: reflect}
              - conv: {filters: 40}
              - covariance
              - bimap: {size: 20, start: polar}
              - reeig: {floor: 1e-4}
              - domain_norm
              - logeig
              - triangle
              - linear
            amsgrad: false
            lr: 1e-3
            weight_decay: 1e-4
            epochs: 50
            batch_size: 50
            domains_per_batch: 5
            best_by: loss
            precision: single
            rescale_units: true
            """),
        new("EEGSPDNet", DataKind.Signals, $"Wilson et al., {OfSpdLearn}", data => $$"""
            layers:
              - conv: {filters: {{10 * data.Channels}}, groups: {{data.Channels}}, kernel: 25}
              - covariance
              - bimap: {size: {{10 * data.Channels / 2}}}
              - reeig: {floor: 5e-4}
              - bimap: {size: {{10 * data.Channels / 4}}}
              - reeig: {floor: 5e-4}
              - bimap: {size: {{10 * data.Channels / 8}}}
              - reeig: {floor: 5e-4}
              - logeig
              - triangle
              - linear
            {{SpdLearnTraining}}
            """),
        new("PhaseSPDNet", DataKind.Signals, $"Carrara et al., {OfSpdLearn} Choose order and lag for your data.", _ => $$"""
            layers:
              - delays: {order: 1, lag: 1}
              - covariance
              - rotation
              - reeig: {floor: 1e-4}
              - logeig
              - triangle
              - linear
            {{SpdLearnTraining}}
            """),
        new("TensorCSPNet", DataKind.Signals, $"Ju and Guan, {OfSpdLearn} The data set's filter must be a list of bands.", _ => $$"""
            layers:
              - bands
              - windows: {count: 4}
              - covariance
              - free_bimap: {size: 36}
              - reeig: {floor: 1.1920929e-3}
              - free_bimap: {size: 22}
              - spd_norm: {kind: mean}
              - reeig: {floor: 1.1920929e-3}
              - logeig
              - linear: {size: 16}
              - linear
            {{SpdLearnTraining}}
            """),
        new("Green", DataKind.Signals, $"Paillard et al., {OfSpdLearn}", _ => $$"""
            layers:
              - wavelet_covariance: {count: 10, fmin: 1, fmax: 8, seconds: 0.5}
              - shrinkage: {amount: 0.04742587317756678, learn: true}    # the sigmoid of -3
              - logeig
              - triangle
              - running_center
              - batch_norm
              - dropout: {rate: 0.5}
              - linear: {size: 8}
              - gelu
              - batch_norm
              - dropout: {rate: 0.5}
              - linear
            {{SpdLearnTraining}}
            """),
    ];
}

using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Networks.Presets;

/// <summary>The networks without SPD matrices that EEG papers compare with.</summary>
internal static class ConvolutionalPresets
{
    private const string Assumed = "The training settings are assumed.";

    private const string Training = """
        optimizer: adam
        amsgrad: false
        lr: 1e-3
        epochs: 180
        batch_size: 64
        best_by: loss
        precision: single
        rescale_units: true
        """;

    public static NetworkPreset[] All { get; } =
    [
        new("EEGNet", DataKind.Signals, $"Lawhern et al., as rkobler/TSMNet builds it. {Assumed}", data => $$"""
            layers:
              - temporal_conv: {filters: 8, kernel: {{data.Points(perSecond: 2)}}, padding: same, bias: false}
              - batch_norm: {momentum: 0.01, epsilon: 1e-3}
              - conv: {filters: 16, groups: 8, bias: false, max_norm: 1}
              - batch_norm: {momentum: 0.01, epsilon: 1e-3}
              - elu
              - pool: {size: 4}
              - dropout: {rate: 0.25}
              - conv: {filters: 16, groups: 16, kernel: {{data.Points(perSecond: 8)}}, padding: same, bias: false}
              - conv: {filters: 16, bias: false}
              - batch_norm: {momentum: 0.01, epsilon: 1e-3}
              - elu
              - pool: {size: 8}
              - dropout: {rate: 0.25}
              - linear: {max_norm: 0.25}
            {{Training}}
            """),
        new("ShallowConvNet", DataKind.Signals, $"Schirrmeister et al., as CECNL/XBrainLab builds it. {Assumed}", data => $$"""
            layers:
              - temporal_conv: {filters: 40, kernel: {{(int)Math.Ceiling(data.Rate / 10)}}, bias: false}
              - conv: {filters: 40, bias: false}
              - batch_norm
              - square
              - pool: {size: 75, stride: 15}
              - log
              - dropout: {rate: 0.5}
              - linear
            {{Training}}
            """),
        new("SCCNet", DataKind.Signals, $"Wei et al., as CECNL/XBrainLab builds it. {Assumed}", data => $$"""
            layers:
              - spatiotemporal_conv: {spatial: 22, filters: 20, kernel: {{data.Points(perSecond: 10)}}, padding: half}
              - batch_norm
              - square
              - dropout: {rate: 0.5}
              - pool: {size: {{data.Points(perSecond: 2)}}, stride: {{data.Points(perSecond: 10)}}}
              - log
              - linear
            {{Training}}
            """),
    ];
}

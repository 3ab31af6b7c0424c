# Networks written as lists of layers, on generated EEG. --dry-run prints each layer's shape and weights.
name: Networks from layers
datasets:
  - name: Generated EEG
    source: synthetic/motor-imagery
    generator: {samples: 240, channels: 8, times: 128}
protocol: {kind: holdout}
defaults:
  network: {epochs: 30, standardize: true}
configs:
  - name: Filter bank, then LieBN-{network.spd_norm.metric}
    pipeline:
      - network:
          layers:
            - temporal_conv: {filters: 3, kernel: 9}
            - covariance
            - bimap: {size: 4}
            - spd_norm
            - logeig
            - triangle
            - linear
    grid: {network.spd_norm.metric: [AIM, LEM]}
  - name: Covariance beside band power
    pipeline:
      - network:
          layers:
            - branches:
                each:
                  - [covariance, shrinkage, logeig, triangle]
                  - [conv: {filters: 8, kernel: 9}, square, pool, log, flatten]
            - dropout: {rate: 0.25}
            - linear
          best_by: loss
          patience: 10

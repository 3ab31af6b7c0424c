# SPD networks with every normalisation, beside a classical baseline, on generated data.
name: Quickstart
datasets:
  - name: Generated
    source: synthetic/spd
    generator: {samples: 600, classes: 3, channels: 20}
    # For your own data, put this in place of the two lines above:
    #   files: data/{label}/*.npy
protocol: {kind: holdout, test: 0.25}
seeds: [0, 1, 2]
metrics: [accuracy]
defaults:
  spdnet: {dims: [20, 16, 12], epochs: 40}
configs:
  - name: MDM
    pipeline: [mdm]
  - name: SPDNet
    pipeline: [spdnet: {norm: none}]
  - name: SPDNetBN
    pipeline: [spdnet: {norm: mean}]
  - name: SPDNetBN with variance
    pipeline: [spdnet: {norm: mean_var}]
  - name: LieBN-{spdnet.metric}
    pipeline: [spdnet: {norm: lie}]
    grid: {spdnet.metric: [AIM, LEM, LCM]}

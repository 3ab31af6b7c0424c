# The benchmark of Chen, Song, Liu and Sebe (ICLR 2024): 270 runs of 200 epochs.
# Radar, HDM05 and AFEW are downloaded on first use. FPHA has no known address: the command says where to put it.
name: LieBN
paper: liebn-2024
datasets:
  - name: Radar
    source: radar
    protocol: {kind: holdout, test: 0.25, validation: 0.25}    # a new split for each seed; the validation quarter is not used
    defaults: {spdnet: {dims: [20, 16, 12]}}
  - name: HDM05
    source: hdm05
    protocol: {kind: holdout, test: 0.5, split_seed: 1024}
    defaults: {spdnet: {dims: [93, 30]}}
  - name: FPHA
    source: fpha
    protocol: {kind: given}
    defaults: {spdnet: {dims: [63, 33]}}
  - name: AFEW                                                 # the paper's table has no row for it
    source: afew
    protocol: {kind: given}
    defaults: {spdnet: {dims: [400, 200, 100, 50]}}
seeds: {from: 1024, count: 10}
metrics: [accuracy, batch_accuracy]
defaults:
  spdnet: {epochs: 200, batch_size: 30, lr: 5e-3}
configs:
  - name: SPDNet
    pipeline: [spdnet: {norm: none}]
  - name: SPDNetBN
    pipeline: [spdnet: {norm: mean}]
  - name: "{spdnet.metric}-(1)"
    pipeline: [spdnet: {norm: lie}]
    grid: {spdnet.metric: [AIM, LEM, LCM]}
  - name: LCM-(-0.5)
    datasets: [Radar]
    pipeline: [spdnet: {norm: lie, metric: LCM, theta: -0.5}]
  - name: AIM-(1.5)
    datasets: [HDM05, FPHA, AFEW]
    pipeline: [spdnet: {norm: lie, metric: AIM, theta: 1.5}]
  - name: LCM-(0.5)
    datasets: [HDM05, FPHA, AFEW]
    pipeline: [spdnet: {norm: lie, metric: LCM, theta: 0.5}]

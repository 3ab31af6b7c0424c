datasets:
  - name: Radar
    source: radar
    expect: {shape: [20, 20]}
    protocol: {kind: holdout, test: 0.25, validation: 0.25}    # a new split for each seed; the validation quarter is not used
    defaults: {spdnet: {dims: [20, 16, 12]}}
  - name: HDM05
    source: hdm05
    expect: {shape: [93, 93]}
    protocol: {kind: holdout, test: 0.5, split_seed: 1024}
    defaults: {spdnet: {dims: [93, 30]}}
  - name: FPHA
    source: fpha
    expect:
      shape: [63, 63]
      test_samples: 575
      hashes: [56a0c44e52d3e3ff878f96fc133ac262b8fbe7d4ea3674dc78d3e6873a4db59f]    # as in GitWR/DreamNet, less its one matrix of zeros
    protocol: {kind: given}
    defaults: {spdnet: {dims: [63, 33]}}                       # not published; these give the paper's figures with its authors' code
    # The paper's own repository scores the last epoch, so verdicts stay on the clean score.
    scoring:
      metric: batch_accuracy
      epoch: best_of_last_10
      source: GitZH-Chen/SPDNN, where the first author reprints these figures
seeds: {from: 1024, count: 10}
minor: [spdnet.lr, spdnet.batch_size]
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
    datasets: [HDM05, FPHA]
    pipeline: [spdnet: {norm: lie, metric: AIM, theta: 1.5}]
  - name: LCM-(0.5)
    datasets: [HDM05, FPHA]
    pipeline: [spdnet: {norm: lie, metric: LCM, theta: 0.5}]

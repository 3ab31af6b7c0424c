datasets:
  - name: FPHA
    source: fpha
    expect:
      shape: [63, 63]
      classes: 45
      test_samples: 575
      hashes: [56a0c44e52d3e3ff878f96fc133ac262b8fbe7d4ea3674dc78d3e6873a4db59f]    # as in GitWR/DreamNet, less its one matrix of zeros
protocol: {kind: given}
seeds: {from: 42, count: 5}
scoring: {metric: batch_accuracy, epoch: best_of_last_10, source: GitZH-Chen/SPDNN, in_released_code: true}
minor: [network.lr, network.batch_size]
configs:
  - preset: [network/RResNet-AIM, network/RResNet-LEM, network/SPDNetMLR]

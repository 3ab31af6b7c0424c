datasets:
  - name: FPHA
    source: fpha
    expect:
      shape: [63, 63]
      classes: 45
      test_samples: 575
      hashes: [56a0c44e52d3e3ff878f96fc133ac262b8fbe7d4ea3674dc78d3e6873a4db59f]    # as in GitWR/DreamNet, less its one matrix of zeros
protocol: {kind: given}
seeds: {from: 42, count: 3}
# The paper released no script for FPHA, so verdicts stay on the clean score.
scoring: {metric: batch_accuracy, source: "GitZH-Chen/RMLR, which holds the paper's heads"}
minor: [network.lr, network.batch_size]
configs:
  - preset: [network/MLR-AIM, network/MLR-LEM]
    assumed: RMLR's training, and SPDNN's sizes for FPHA
  - name: MLR-LCM
    preset: network/MLR-LCM
    assumed: RMLR's training, SPDNN's sizes for FPHA, and a matrix power of -0.25, chosen within the training set
  - name: MLR-PCM-(0.75)
    preset: network/MLR-PCM
    assumed: RMLR's training, SPDNN's sizes for FPHA, and a matrix power of -0.25, chosen within the training set
  - name: MLR-BWCM-(1)
    preset: network/MLR-BWCM
    assumed: RMLR's training, SPDNN's sizes for FPHA, and the matrix power of -0.25 that was chosen for LCM and PCM

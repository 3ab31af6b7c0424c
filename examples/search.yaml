# Chooses a network's learning rate, normalisation and batch size on a part of each training set, across all free slots.
name: Search for SPDNet's settings
datasets:
  - name: Generated
    source: synthetic/spd
    generator: {samples: 300, classes: 4, channels: 12}
protocol: {kind: holdout, test: 0.3, split_seed: 0}
seeds: {from: 0, count: 3}
defaults:
  spdnet: {epochs: 72}
configs:
  - name: Defaults
    pipeline: [spdnet]
  - name: Searched
    pipeline: [spdnet]
    search:
      space:
        spdnet.lr: {log: [1e-5, 1]}
        spdnet.norm: [none, mean]
        spdnet.batch_size: {log_int: [8, 128]}
      trials: 40
      halving: {resource: spdnet.epochs, min: 8}

# A small SPDTransNet with each kind of attention, tested on the nights of unseen subjects.
# The nights are generated, so the verdict against the paper is "not comparable".
name: Sleep staging
paper: spdtransnet-2024
datasets:
  - name: Generated nights
    source: synthetic/nights
    generator: {subjects: 12, samples: 2880, channels: 4}
protocol: {kind: group_kfold, folds: 2, by: subject}
seeds: [42]
metrics: [macro_f1, balanced_accuracy, "f1:N1", kappa]
defaults:
  spdtransnet:
    length: 3
    width: 21
    feature_tokens: 7
    intra_layers: 1
    intra_heads: 3
    inter_layers: 1
    inter_heads: 3
    feed_forward: 32
    head_width: 64
    learning_rate: 0.002
    max_passes: 3
configs:
  - name: SP-MHA
    pipeline: [spdtransnet: {attention: sp}]
  - name: Classic MHA
    pipeline: [spdtransnet: {attention: classic}]
  - name: Chance
    pipeline: [dummy]

# Chooses the settings of MAtt's baselines by their accuracy on session 4, the paper's validation session. Its test session, 5, is not used.
name: Baselines on MAMEM
datasets:
  - {name: MAMEM, source: mamem, subjects: [1, 2, 3]}
protocol:
  kind: folds
  by: session
  per: subject
  sets: {fourth: {train: [1, 2], validation: [3], test: [4]}}
configs:
  - preset: [network/EEGNet, network/ShallowConvNet, network/SCCNet]
    grid: {network.lr: [1e-3, 5e-3], network.weight_decay: [0, 0.1]}

# Chooses the learning rates of MAtt's baselines by their accuracy on the validation session. The test session, 5, is not used.
name: Baselines on MAMEM
datasets:
  - {name: MAMEM, source: mamem}
protocol:
  kind: folds
  by: session
  per: subject
  sets: {fourth: {train: [1, 2], validation: [3], test: [4]}}
configs:
  - preset: [network/EEGNet, network/ShallowConvNet, network/SCCNet]
    set: {network.patience: 30}
    grid: {network.lr: [1e-3, 1e-2]}

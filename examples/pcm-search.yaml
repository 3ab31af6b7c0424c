# Looks for the setting that the PCM poster does not give, without FPHA's test set. Point 'files' at your copy.
name: A matrix power for the Cholesky heads
datasets:
  - {name: FPHA training set, files: "fpha/train/{label}/*.mat"}
protocol: {kind: kfold, folds: 3}
seeds: [42]
configs:
  - preset: [network/MLR-LCM, network/MLR-PCM]
    set: {network.epochs: 100}
    grid: {network.matrix_power.exponent: [-0.5, -0.25, 0.25, 0.5, 1]}
  - name: Polar
    preset: [network/MLR-LCM, network/MLR-PCM]
    set: {network.epochs: 100, network.matrix_power.exponent: 1, network.bimap.start: polar}
  - name: Rate
    preset: [network/MLR-LCM, network/MLR-PCM]
    set: {network.epochs: 100, network.matrix_power.exponent: 1}
    grid: {network.lr: [1e-3, 5e-2]}

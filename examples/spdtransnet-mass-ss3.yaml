# The four rows of Seraphim et al. (EUSIPCO 2024) on MASS-SS3: 124 runs, each of hours on a GPU.
# The recordings need a licence; docs/sleep.md says how to get them. Link your copy beside this file:
#   ln -s /path/to/MASS/SS3 examples/MASS-SS3
name: SPDTransNet on MASS-SS3
paper: spdtransnet-2024
datasets:
  - name: MASS-SS3
    files: MASS-SS3/**/{subject} PSG.edf
    channels: [F3, F4, C3, C4, T3, T4, O1, O2]
    sleep:
      hypnograms: ["MASS-SS3/**/{subject} Base.edf"]
      stages: {Sleep stage W: Awake, Sleep stage 1: N1, Sleep stage 2: N2, Sleep stage 3: N3, Sleep stage R: REM}
protocol: {kind: folds, file: mass-ss3-folds.json}
seeds: [42]
metrics: [macro_f1, balanced_accuracy, "f1:N1", "f1:N2", "f1:N3", "f1:REM", "f1:Awake", kappa]
configs:
  - preset: spdtransnet/*

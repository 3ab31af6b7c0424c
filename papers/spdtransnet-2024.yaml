datasets:
  - name: MASS-SS3
    files: "**/{subject} PSG.edf"    # the recordings need a licence, so there is no address to fetch them from
    channels: [F3, F4, C3, C4, T3, T4, O1, O2]
    sleep:
      hypnograms: ["**/{subject} Base.edf"]
      stages: {Sleep stage W: Awake, Sleep stage 1: N1, Sleep stage 2: N2, Sleep stage 3: N3, Sleep stage R: REM}
    expect: {subjects: 62}
protocol: {kind: folds, file: mass-ss3-folds.json}
seeds: [42]
metrics: [macro_f1]
configs:
  - preset: spdtransnet/*

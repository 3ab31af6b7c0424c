# ApplePy's twelve pipelines and its CNN, within and between subjects, on generated evoked responses.
name: ApplePy
datasets:
  - name: Within subjects
    source: synthetic/erp
    generator: &epochs {samples: 400, channels: 8, subjects: 5}
    # For a lab's recordings, put this in place of the two lines above:
    #   files: recordings/{subject}/*.set
    #   events: {standard: nontarget, oddball: target}
    #   filter: [1, 45]
    #   window: [0, 0.8]
    protocol: {kind: kfold, folds: 4, per: subject}
  - name: Between subjects
    source: synthetic/erp
    generator: *epochs
    protocol: {kind: leave_one_out, by: subject, held_out: [5]}
metrics: [roc_auc, balanced_accuracy]
configs:
  - preset: applepy/*
  - preset: applepy/*
    tune: true
    datasets: [Between subjects]
  - name: Chosen electrodes
    preset: applepy/XdawnCovTSLR
    prepend: [select_electrodes: {nelec: auto}]
    classifier: {lda: {shrinkage: auto}}
  - name: CNN
    pipeline: [cnn]
    datasets: [Between subjects]

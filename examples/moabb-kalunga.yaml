# MOABB's Riemannian SSVEP pipelines, cross-validated within each of 12 subjects. The recordings are downloaded on first use.
name: MOABB SSVEP on Kalunga2016
paper: moabb-2024
datasets:
  - name: Kalunga2016
    source: kalunga2016
    # For a copy of your own, put this in place of the line above:
    #   files: kalunga2016/subject{subject}/*_raw.fif
    #   events: {1: rest, 2: 13Hz, 3: 21Hz, 4: 17Hz}
    #   filter: [[12.5, 13.5], [16.5, 17.5], [20.5, 21.5]]
    #   window: [2, 4]
protocol: {kind: kfold, folds: 5, per: subject}
seeds: [0, 1, 2, 3, 4]
metrics: [accuracy]
defaults:
  covariances: {estimator: oas}
configs:
  - name: SSVEP_MDM
    pipeline: [covariances, mdm]
  - name: SSVEP_TS+LR
    pipeline: [covariances, tangent_space, logistic_regression]
  - name: SSVEP_TS+SVM
    pipeline: [covariances, tangent_space, svc: {kernel: linear}]

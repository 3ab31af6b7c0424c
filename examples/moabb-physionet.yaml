# MOABB's pipelines for imagined left against right fist, cross-validated within each of 109 subjects.
# The 327 recordings, about 850 MB, are downloaded on first use.
name: MOABB motor imagery on PhysionetMI
paper: moabb-2024
datasets:
  - name: PhysionetMI left-right
    source: physionet-mi
    # subjects: [1, 2, 3]    # fetches and uses these alone
protocol: {kind: kfold, folds: 5, per: subject}
seeds: [42]
metrics: [roc_auc]
defaults:
  covariances: {estimator: oas}
configs:
  - name: LogVariance+LDA
    pipeline: [log_variance, lda]
  - name: CSP+LDA
    pipeline: [covariances, csp: {nfilter: 6}, lda]
  - name: CSP+SVM
    pipeline: [covariances, csp, svc]
    tune: {folds: 3, grid: {csp.nfilter: [2, 3, 4, 5, 6, 7, 8], svc.C: [0.5, 1, 1.5], svc.kernel: [rbf, linear]}}
  - name: MDM
    pipeline: [covariances, mdm]
  - name: FgMDM
    pipeline: [covariances, fgmdm]
  - name: TS+LR
    pipeline: [covariances, tangent_space, logistic_regression]
  - name: TS+EL
    pipeline: [covariances, tangent_space, logistic_regression: {penalty: elasticnet, solver: saga, l1_ratio: 0.7, max_iter: 1000}]
    tune: {folds: 3, grid: {logistic_regression.l1_ratio: [0.2, 0.3, 0.45, 0.65, 0.75]}}
  - name: TS+SVM
    pipeline: [covariances, tangent_space, svc]
    tune: {folds: 3, grid: {svc.C: [0.5, 1, 1.5], svc.kernel: [rbf, linear]}}

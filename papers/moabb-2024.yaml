datasets:
  - name: Kalunga2016
    source: kalunga2016
    expect:
      shape: [24, 513]
      hashes: [9a50745d9b8f92f8d96cda08467b2d29488f023b46568992333ebb3e291739fd]    # 28 of the 30 recordings; two of subject 12's are missing
  - name: PhysionetMI left-right
    source: physionet-mi
    expect: {shape: [64, 481]}
protocol: {kind: kfold, folds: 5, per: subject}
seeds: {from: 0, count: 5}
scoring: {source: NeuroTechX/moabb, in_released_code: true}
defaults:
  covariances: {estimator: oas}
configs:
  - name: SSVEP_MDM
    datasets: [Kalunga2016]
    pipeline: [covariances, mdm]
  - name: SSVEP_TS+LR
    datasets: [Kalunga2016]
    pipeline: [covariances, tangent_space, logistic_regression]
  - name: SSVEP_TS+SVM
    datasets: [Kalunga2016]
    pipeline: [covariances, tangent_space, svc: {kernel: linear}]
  - name: LogVariance+LDA
    datasets: [PhysionetMI left-right]
    pipeline: [log_variance, lda]
  - name: CSP+LDA
    datasets: [PhysionetMI left-right]
    pipeline: [covariances, csp: {nfilter: 6}, lda]
  - name: CSP+SVM
    datasets: [PhysionetMI left-right]
    pipeline: [covariances, csp, svc]
    tune: {folds: 3, grid: {csp.nfilter: [2, 3, 4, 5, 6, 7, 8], svc.C: [0.5, 1, 1.5], svc.kernel: [rbf, linear]}}
  - name: MDM
    datasets: [PhysionetMI left-right]
    pipeline: [covariances, mdm]
  - name: FgMDM
    datasets: [PhysionetMI left-right]
    pipeline: [covariances, fgmdm]
  - name: TS+LR
    datasets: [PhysionetMI left-right]
    pipeline: [covariances, tangent_space, logistic_regression]
  - name: TS+EL
    datasets: [PhysionetMI left-right]
    pipeline: [covariances, tangent_space, logistic_regression: {penalty: elasticnet, solver: saga, l1_ratio: 0.7, max_iter: 1000}]
    tune: {folds: 3, grid: {logistic_regression.l1_ratio: [0.2, 0.3, 0.45, 0.65, 0.75]}}
  - name: TS+SVM
    datasets: [PhysionetMI left-right]
    pipeline: [covariances, tangent_space, svc]
    tune: {folds: 3, grid: {svc.C: [0.5, 1, 1.5], svc.kernel: [rbf, linear]}}

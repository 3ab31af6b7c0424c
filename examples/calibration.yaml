# How much does it help when a new subject gives a few labelled trials? The recordings are downloaded on first use.
name: Calibration trials on Kalunga2016
datasets:
  - name: Kalunga2016
    source: kalunga2016
protocol: {kind: leave_one_out, calibration: [0, 2, 4, 8], keep_together: true}
defaults:
  covariances: {estimator: oas}
configs:
  - name: MDM
    pipeline: [covariances, mdm]
  - name: Recentred MDM
    pipeline: [covariances, recenter, mdm]
  - name: Procrustes
    pipeline: [covariances, recenter, rescale: {centered_data: true}, rotate, mdm]
  - name: MDWM
    pipeline: [covariances, recenter, mdwm]

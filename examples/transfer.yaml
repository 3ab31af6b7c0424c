# Each of 12 subjects is tested by a model of the 11 others, with and without recentring. The recordings are downloaded on first use.
name: New subjects on Kalunga2016
datasets:
  - name: Kalunga2016
    source: kalunga2016
protocol: {kind: leave_one_out, keep_together: true}   # one recording is filed under two subjects
defaults:
  covariances: {estimator: oas}
configs:
  - name: MDM
    pipeline: [covariances, mdm]
  - name: Recentred MDM
    pipeline: [covariances, recenter: {by: subject}, mdm]
  - name: TS+LR
    pipeline: [covariances, tangent_space, logistic_regression]
  - name: Recentred TS+LR
    pipeline: [covariances, recenter: {by: subject}, tangent_space, logistic_regression]

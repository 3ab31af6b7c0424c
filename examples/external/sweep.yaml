# A scikit-learn model beside a built-in one, on the same folds. It needs python3 with NumPy and scikit-learn:
#   ./spdbench run examples/external/sweep.yaml --programs examples/external/programs.yaml
name: My model against the tangent space
datasets:
  - name: Generated
    source: synthetic/spd
protocol: {kind: kfold, folds: 5}
seeds: [0]
metrics: [accuracy, log_loss]
configs:
  - name: Log forest
    pipeline:
      - external: {program: log-forest, parameters: {n_estimators: 200}}
  - name: TS+LR
    pipeline: [tangent_space, logistic_regression]

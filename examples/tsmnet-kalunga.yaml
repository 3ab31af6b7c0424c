# TSMNet on a subject that it has never seen, with and without its normalisation for each subject.
name: TSMNet across subjects
datasets:
  - {name: Kalunga2016, source: kalunga2016, filter: [4, 36]}
protocol: {kind: leave_one_out}
metrics: [balanced_accuracy]
configs:
  - preset: network/TSMNet

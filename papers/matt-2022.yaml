datasets:
  - name: MAMEM-SSVEP-II
    source: mamem
    expect:
      shape: [8, 125]
      classes: 5
      subjects: 11
      hashes: [2eebabab2fc788c7547a2e554aba81fcd0f4bb62c9d60f2f3bcc84b1da4c47ae]    # as in jjscc/GBWBN
protocol:
  kind: folds
  by: session
  per: subject
  sets: {last: {train: [1, 2, 3], validation: [4], test: [5]}}
seeds: {from: 0, count: 3}
scoring: {source: CECNL/MAtt, in_released_code: true}
minor: [network.lr, network.batch_size, network.precision]
configs:
  - preset: network/MAtt

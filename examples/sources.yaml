# ApplePy's pipelines on brain regions in place of channels, with no MRI: the head is a sphere, and the electrodes
# are placed by their 10-05 names. Three EDF files of PhysioNet's EEG Motor Movement/Imagery data are downloaded.
name: Sources without an MRI
datasets:
  - name: Left or right fist
    source: physionet-mi
    subjects: [1]
    # For a copy of your own, put this in place of the two lines above:
    #   files: [eegmmidb/S001/S001R04.edf, eegmmidb/S001/S001R08.edf, eegmmidb/S001/S001R12.edf]
    events: {T1: left, T2: right}
    filter: [8, 32]
    window: [0, 3]
protocol: {kind: kfold, folds: 5}
seeds: [0, 1, 2]
metrics: [roc_auc]
configs:
  - name: Channels
    preset: applepy/FgMDM
  - name: Regions, amplitudes
    preset: applepy/FgMDM
    prepend: [sources]
  - name: Regions, radial currents
    preset: applepy/FgMDM
    prepend: [sources: {fixed: true}]
    # With an MRI, name the head model's files:
    #   prepend:
    #     - sources: {bem: s1-bem.fif, sources: s1-src.fif, electrodes: s1_raw.fif, trans: s1-trans.fif,
    #                 annot: lh.aparc.annot, loose: 0.2, depth: 0.8}

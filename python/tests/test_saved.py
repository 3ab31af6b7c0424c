import os
import subprocess
import sys

import mne
import numpy as np
import pytest

import spdbench


def test_a_saved_model_gives_the_predictions_of_the_sweep(matrices, home, tmp_path):
    X, y, subject = matrices
    y = (y == "right").astype(int)
    steps = ["tangent_space", "logistic_regression"]
    split = np.where(subject == 3, "test", "train")
    predicted = spdbench.evaluate(X, y, {"TS": steps}, split=split, home=home).predictions

    spdbench.fit(X[subject != 3], y[subject != 3], steps, output=tmp_path / "ts.spdmodel", home=home)
    model = spdbench.load(tmp_path / "ts.spdmodel")

    assert model.predict(X[subject == 3]).tolist() == predicted["predicted"].tolist()
    assert model.predict_proba(X[subject == 3])[:, 1].tolist() == predicted["probability:1"].tolist()
    with pytest.raises(spdbench.InputError, match="^the model takes matrices of 4 × 4, and these are .* 3 × 3"):
        model.predict(X[:, :3, :3])
    (tmp_path / "ts.spdmodel").write_bytes((tmp_path / "ts.spdmodel").read_bytes()[:-1])
    with pytest.raises(spdbench.InputError, match="ts.spdmodel: the model is damaged"):
        spdbench.load(tmp_path / "ts.spdmodel")


def test_new_arrays_get_the_filter_at_the_rate_of_training(signals, home, tmp_path):
    X, y, _ = signals
    model = spdbench.fit(X, y, ["covariances", "mdm"], sampling_rate=32, dataset={"filter": [2, None]},
                         output=tmp_path / "mdm.spdmodel", home=home)

    assert model.predict_proba(X) == pytest.approx(model.predict_proba(X + 5, sampling_rate=32), abs=1e-6)


def test_a_search_chooses_on_all_the_data_and_epochs_in_volts_suit_a_model_of_recordings(signals, home, tmp_path):
    X, y, _ = signals
    events = np.column_stack([np.arange(90) * 32, np.zeros(90, int), 1 + (y == "right")])
    info = mne.create_info(["C3", "C4", "Cz", "Pz"], 32, "eeg")
    epochs = mne.EpochsArray(X * 1e-5, info, events, 0, {"left": 1, "right": 2})
    epochs.save(tmp_path / "trials-epo.fif", fmt="double")
    sweep = {
        "datasets": [{"name": "Trials", "files": tmp_path / "trials-epo.fif"}],
        "metrics": ["log_loss"],
        "configs": [
            {"name": "Other", "pipeline": ["dummy"]},
            {"name": "TS", "pipeline": ["covariances", "tangent_space", "logistic_regression"],
             "search": {"space": {"logistic_regression.C": [1e-9, 1]}, "folds": 3}},
        ],
    }

    model = spdbench.fit(sweep, config="TS", output=tmp_path / "ts.spdmodel", home=home)

    assert model.about["pipeline"][-1]["parameters"]["C"] == 1
    assert model.about["provenance"]["samples"] == 90
    assert model.predict_proba(epochs) == pytest.approx(model.predict_proba(tmp_path / "trials-epo.fif"), abs=1e-12)


def test_a_network_asks_for_the_second_wheel_and_runs_once_that_is_installed(signals, home):
    X, y, _ = signals
    models = {"CNN": [{"cnn": {"epochs": 1, "hidden": 4}}]}
    with pytest.raises(spdbench.InputError, match="libtorch for the step 'cnn'.*spdbench-torch"):
        spdbench.evaluate(X, y, models, home=home, slots=1)

    doctor = subprocess.run([sys.executable, "-m", "spdbench", "doctor"], capture_output=True, text=True, check=True)
    assert "spdbench-torch" in doctor.stdout and "TorchSharp" not in doctor.stdout + doctor.stderr

    wheels = ["--no-index", "--find-links", os.environ["SPDBENCH_WHEELS"]]
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *wheels, "spdbench[torch]"], check=True)

    assert spdbench.evaluate(X, y, models, home=home, slots=1).rows["n"].tolist() == [5]

import mne
import numpy as np
import pandas as pd
import pytest
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

import spdbench
from spdbench._labels import values_of
from spdbench._parameters import REALS_KEY, real_ranges, with_floats
from spdbench._samples import Samples


class LogDiagonal(BaseEstimator, TransformerMixin):
    def fit(self, X, y=None):
        return self

    def transform(self, X):
        return np.log(np.einsum("nii->ni", X))


@pytest.fixture(scope="module")
def models():
    return {
        "SVM": make_pipeline(LogDiagonal(), SVC(class_weight={"left": 3, "right": 1})),
        "Forest": make_pipeline(LogDiagonal(), RandomForestClassifier(5)),
        "Unfinished": ["tangent_space", LogisticRegression(max_iter=1)],
        "Broken": make_pipeline(LogDiagonal(), SVC(kernel="round")),
        "Tuned": {"pipeline": ["tangent_space", SVC()], "tune": {"grid": {"external.parameters.C": [1e-9, 1]}}},
        "=MDM <b>": ["mdm"],
    }


@pytest.fixture(scope="module")
def report(matrices, models, home):
    X, y, subject = matrices
    moabb = X, y, pd.DataFrame({"subject": subject, "session": "0train", "run": "0"})
    with pytest.warns(spdbench.SpdBenchWarning, match="failed: 6 runs of Broken on Data: .*round"):
        return spdbench.evaluate(
            moabb, models, protocol={"kind": "leave_one_out"}, seeds=range(2), metrics=["accuracy", "roc_auc"],
            home=home, slots=1)


@pytest.mark.parametrize("metric", ["accuracy", "roc_auc"])
def test_an_estimator_gets_scikit_learns_scores(report, matrices, models, metric):
    X, y, subject = matrices
    expected = cross_val_score(models["SVM"], X, y, groups=subject, cv=LeaveOneGroupOut(), scoring=metric)

    runs = report.runs.query("config == 'SVM' and seed == 0")
    assert runs[metric].tolist() == pytest.approx(expected, abs=1e-15)
    assert report.rows.query("config == 'SVM' and metric == @metric")["mean"].item() == pytest.approx(expected.mean())


def test_the_seed_reaches_an_estimator_that_has_none(report, matrices, models):
    X, y, subject = matrices
    predicted = report.predictions.query("config == 'Forest' and unit == '3'").groupby("seed")["probability:left"]

    for seed in range(2):
        np.random.seed(seed)
        expected = models["Forest"].fit(X[subject != 3], y[subject != 3]).predict_proba(X[subject == 3])
        assert predicted.get_group(seed).tolist() == expected[:, 0].tolist()


def test_the_tables_have_the_users_names_and_labels(report, matrices):
    predictions = report.predictions.query("config == '=MDM <b>' and seed == 0")

    assert predictions["truth"].tolist() == matrices[1][predictions["sample"]].tolist()
    assert report.checks.columns.tolist() == ["code", "dataset", "config", "message"]
    assert report.runs.query("config == 'Broken'")["attempts"].tolist() == [1] * 6
    assert "ConvergenceWarning" in str(report.runs.query("config == 'Unfinished'")["warnings"].tolist())
    assert report.runs.query("config == 'Tuned'")["state"].tolist() == ["succeeded"] * 6


def test_it_is_shown_as_text_and_as_html_with_plots(report):
    page = report._repr_html_()

    assert "=MDM <b>" in str(report)
    assert "=MDM &lt;b&gt;" in page and "<b>" not in page
    assert "<table" in page and "<svg" in page


def test_runs_are_reused_until_a_parameter_changes(report, matrices, home):
    X, y, subject = matrices
    models = {name: make_pipeline(LogDiagonal(), SVC(class_weight={"left": weight, "right": 1}))
              for name, weight in {"same": 3, "changed": 2}.items()}

    again = spdbench.evaluate(X, y, models, subject=subject, session="0train", protocol="leave_one_out", home=home)

    assert again.runs.groupby("config")["reused"].mean().to_dict() == {"same": 1, "changed": 0}


def test_a_regressor_makes_it_a_regression_also_of_whole_numbers(matrices, home):
    X, _, subject = matrices
    ages = np.rint(40 + 10 * X[:, 0, 0]).astype(int)
    model = make_pipeline(LogDiagonal(), Ridge())

    report = spdbench.evaluate(X.astype(np.float32), ages, {"Ridge": model}, subject=subject,
                               protocol="leave_one_out", metrics=["mae"], home=home, slots=1)

    expected = cross_val_score(model, X.astype(np.float32), ages, groups=subject, cv=LeaveOneGroupOut(),
                               scoring="neg_mean_absolute_error")
    assert report.runs["mae"].tolist() == pytest.approx(-expected, rel=1e-12)


def test_epochs_bring_their_good_channels_their_events_and_their_metadata(signals):
    X, y, subject = signals
    info = mne.create_info(["C3", "C4", "Cz", "EOG"], 32, ["eeg", "eeg", "eeg", "eog"])
    info["bads"] = ["Cz"]
    events = np.column_stack([np.arange(90) * 32, np.zeros(90, int), 7 + (y == "right")])
    metadata = pd.DataFrame({"subject": subject})
    epochs = mne.EpochsArray(X, info, events, -0.25, {"left": 7, "right": 8}, metadata=metadata)

    samples = Samples.of(epochs)

    assert np.array_equal(samples.arrays["X"], X[:, :2])
    assert samples.arrays["y"].tolist() == y.tolist()
    assert samples.arrays["subject"].tolist() == subject.tolist()
    assert samples.arrays["channels"].tolist() == ["C3", "C4"]
    assert (samples.kind, samples.keys) == ("signals", {"tmin": -0.25})
    assert np.array_equal(Samples.of(epochs, channels=["Cz", "C3"]).arrays["X"], X[:, [2, 0]])
    with pytest.raises(spdbench.InputError, match="at 32 Hz, not 64"):
        Samples.of(epochs, sampling_rate=64)


def test_a_column_of_subjects_is_never_passed_over(matrices):
    X, _, subject = matrices

    assert Samples.of(X, pd.DataFrame({"Subject": subject})).arrays["subject"].tolist() == subject.tolist()
    with pytest.raises(spdbench.InputError, match="'subject_id' names the subjects"):
        Samples.of(X, pd.DataFrame({"subject_id": subject, "session": 1}))


def test_a_whole_float_stays_a_float_and_each_method_gets_unchanged_samples(home):
    class Shifting(BaseEstimator):
        def __init__(self, share=None):
            self.share = share

        def fit(self, X, y):
            return self

        def predict_proba(self, X):
            X -= 1
            return np.eye(2)[((X[:, 0] > 0) == isinstance(self.share, float)).astype(int)]

        def predict(self, X):
            return self.predict_proba(X).argmax(axis=1)

    y = np.arange(20) % 2
    X = (y + np.random.default_rng(0).uniform(0.1, 0.9, 20))[:, None]
    models = {"Grid": {"pipeline": [Shifting()], "grid": {"external.parameters.share": [1, 1.0]}}}

    report = spdbench.evaluate(X, y, models, metrics=["roc_auc"], home=home, slots=1)

    assert report.rows["mean"].tolist() == [0, 1]
    ranged = {"search": {"space": {"external.parameters.share": {"uniform": [0.5, 1.0]}}}}
    assert repr(with_floats({REALS_KEY: real_ranges(ranged), "share": 1, "depth": 1})) == "{'share': 1.0, 'depth': 1}"


@pytest.mark.parametrize("label", [None, np.nan])
def test_a_missing_label_is_no_class(matrices, home, label):
    X, y, _ = matrices
    with pytest.raises(spdbench.InputError, match="^the label of matrix 90 of 90 is missing"):
        spdbench.evaluate(X, [*y[:-1], label], {"MDM": ["mdm"]}, home=home)


def test_the_products_messages_are_exceptions(matrices, home):
    X, y, _ = matrices
    with pytest.raises(spdbench.InputError, match="^unknown step 'mdn'.*mdm"):
        spdbench.evaluate(X, y, {"MDM": ["mdn"]}, home=home)
    with pytest.raises(spdbench.InputError, match="X has 90 samples, and y has the shape"):
        spdbench.evaluate(X, y[1:], {"MDM": ["mdm"]}, home=home)
    with pytest.raises(spdbench.RunsFailedError, match="dim 3") as failure:
        spdbench.evaluate(X, y, {"Flat": SVC()}, home=home, slots=1)
    assert failure.value.report.rows["failed"].tolist() == [5]
    with pytest.raises(spdbench.InputError, match="liebn-2024"):
        spdbench.reproduce("liebn-2042", dataset="FPHA", method=["SPDNet"], seeds=1, home=home)


def test_a_dict_is_a_sweep_whose_paths_start_from_the_working_folder(matrices, home, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savez("mine.npz", X=matrices[0], y=matrices[1])
    sweep = {"datasets": [{"name": "Mine", "files": "mine.npz"}], "configs": [{"name": "MDM", "pipeline": ["mdm"]}]}

    assert spdbench.run(sweep, home=home).rows[["dataset", "config", "n"]].values.tolist() == [["Mine", "MDM", 5]]


@pytest.mark.parametrize("names, values", [
    (["-1", "1"], [-1, 1]),
    (["0.5", "1"], [0.5, 1.0]),
    (["01", "02"], ["01", "02"]),
    (["1", "nan"], ["1", "nan"]),
    (["1", "rest"], ["1", "rest"]),
])
def test_classes_are_numbers_only_where_they_plainly_are(names, values):
    assert values_of(names) == values

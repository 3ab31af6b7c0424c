"""Trained models in files."""
from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any, Sequence

import numpy as np

from ._command import Connection, flag
from ._document import new_document, to_json
from ._errors import InputError
from ._labels import values_of
from ._samples import FILE_NAME, Samples, is_epochs

SAMPLE_AXES = {"matrices": 2, "signals": 2, "unequal_signals": 2, "vectors": 1}


def fit(
    *data_and_model: Any,
    output: str | os.PathLike[str],
    config: str | None = None,
    seed: int | None = None,
    adapt_to: str | int | None = None,
    home: str | os.PathLike[str] | None = None,
    progress: bool = True,
    **keys: Any,
) -> Model:
    """Trains built-in steps on all of the data, and saves them in `output`.

        fit(X, y, ["tangent_space", "logistic_regression"], output="model.spdmodel")
        fit("sweep.yaml", config="MDM", output="model.spdmodel")

    Data in memory are given as to `evaluate`. With a sweep, `dataset` chooses among its data sets. `adapt_to` is the
    subject whom rotate or mdwm adapts to.
    """
    with new_document() as document:
        if len(data_and_model) == 1:
            sweep = [*document.of_sweep(data_and_model[0]), *flag("--dataset", keys.pop("dataset", None))]
            if keys:
                raise InputError(f"'{next(iter(keys))}' does not go with a sweep. Put it in the sweep itself.")
        elif data_and_model:
            sweep = document.of_arrays(data_and_model[:-1], {config or "Model": data_and_model[-1]}, keys)
        else:
            raise InputError("give the data and the steps, or a sweep.")
        options = [*flag("--config", config), *flag("--seed", seed), *flag("--subject", adapt_to)]
        connection = Connection(None if home is None else os.path.abspath(home))
        arguments = ["fit", *sweep, *options, *flag("--output", os.path.abspath(output)), "--json"]
        connection.call(arguments, progress=progress, scratch=document.folder).warn()
    return load(output)


def load(path: str | os.PathLike[str]) -> Model:
    """Opens a file that `fit` wrote. It holds no code, so it is safe to open another person's."""
    return Model(path)


class Model:
    """A trained pipeline with its preprocessing. `about` has its steps, its channels and its provenance."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.about: dict[str, Any] = Connection().call(["predict", os.path.abspath(path), "--json"]).json()
        self.classes_ = np.array(values_of(self.about["classes"]))

        # A copy, so that this stays the model that was loaded when its file is written again.
        self._folder = Path(tempfile.mkdtemp(prefix="spdbench-")).resolve()
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        self._file = shutil.copyfile(path, self._folder / "model")

    def predict(self, data: Any, **keys: Any) -> Any:
        """Each sample's class or value; None where there is no answer, as at the ends of a night.

        `data` is an array with the samples along its first axis, MNE's Epochs, or the paths of files. They get the
        model's preprocessing, unless `prepared=True` says that they have had it. `channels`, `sampling_rate`,
        `subject` and `session` describe them, and other keys of a data set overrule the model's.
        """
        labels = self.answer(data, **keys)["labels"]
        classes = dict(zip(self.about["classes"], self.classes_.tolist()))
        return np.array([classes.get(label, label) for label in labels])

    def predict_proba(self, data: Any, **keys: Any) -> Any:
        """(samples, classes), in the order of `classes_`."""
        rows = self.answer(data, **keys)["probabilities"]
        if rows is None:
            raise InputError("this model gives no probabilities.")
        return np.array([row or [np.nan] * len(self.classes_) for row in rows])

    def answer(self, data: Any, *, prepared: bool = False, **keys: Any) -> dict[str, Any]:
        """All that `spdbench predict --json` says: also the decision values, and where each sample was read."""
        with new_document() as document:
            paths = [data] if isinstance(data, (str, os.PathLike)) else data
            if _are_paths(paths):
                arguments = [os.path.abspath(path) for path in paths]
                for name in ("subject", "session"):
                    arguments += flag(f"--{name}", keys.pop(name, None))
                stage = "raw"
            else:
                arguments = [str(self._write(data, keys, document.folder))]
                stage = "cut"
            options = [f"--stage={'prepared' if prepared else stage}", f"--options={to_json(keys)}", "--json"]
            answer = Connection().call(["predict", str(self._file), *arguments, *options], scratch=document.folder)
        answer.warn()
        return dict(answer.json())

    def __repr__(self) -> str:
        return f"Model({' + '.join(step['name'] for step in self.about['pipeline'])})"

    def _write(self, data: Any, keys: dict[str, Any], folder: Path) -> Path:
        """Takes what describes the samples out of `keys`, and adds what the command must know of them."""
        described = {name: keys.pop(name, None) for name in ("subject", "session", "channels", "sampling_rate")}
        samples = Samples.of(data, **described)
        samples.arrays.pop("y", None)
        if is_epochs(data) and (self.about["preparation"] or {}).get("files") == "recordings":
            # The command reads recordings in µV, and MNE holds them in volts.
            names = samples.arrays["channels"].tolist()
            electrodes = [kind not in ("mag", "grad") for kind in data.get_channel_types(names)]
            samples.arrays["X"] = samples.arrays["X"] * np.where(electrodes, 1e6, 1)[:, None]
        keys.update({**samples.keys, **keys})
        if samples.arrays["X"].ndim == SAMPLE_AXES.get(self.about["shape"]["kind"]):
            raise InputError("X must have the samples along its first axis. For one sample, give X[None].")
        samples.write(folder)
        return folder / FILE_NAME


def _are_paths(data: Any) -> bool:
    return isinstance(data, Sequence) and len(data) > 0 and all(isinstance(item, (str, os.PathLike)) for item in data)

"""Writes a sweep for the command, with a program in the place of each estimator."""
from __future__ import annotations

import contextlib
import json
import os
import tempfile
from pathlib import Path
from typing import Any, Iterator, Mapping

import numpy as np

from ._errors import InputError
from ._parameters import REALS_KEY, real_ranges, with_floats_as_text
from ._programs import DTYPE_KEY, Programs, is_estimator
from ._samples import FILE_NAME, Samples, is_epochs

SAMPLE_ARGUMENTS = ("subject", "session", "split", "channels", "sampling_rate")


class Document:
    """A sweep in the making, in a temporary folder with its data and its programs."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.programs = Programs.for_own_workers(folder / "programs")

    def of_sweep(self, sweep: str | os.PathLike[str] | Mapping[str, Any]) -> list[str]:
        """The arguments that name a sweep file, or a dict whose paths start from the working folder."""
        if not isinstance(sweep, Mapping):
            return [os.path.abspath(sweep)]
        configs = sweep.get("configs")
        if isinstance(configs, (list, tuple)):
            sweep = {**sweep, "configs": [self._with_programs(config, None) for config in configs]}
        return [self._write(sweep), f"--paths-from={os.getcwd()}"]

    def of_arrays(self, given: tuple[Any, ...], models: Mapping[str, Any], keys: dict[str, Any]) -> list[str]:
        """The same for data in memory. `keys` are the sweep's, and those that describe the data."""
        keys = {name: value for name, value in keys.items() if value is not None}
        X, y, metadata = _unpacked(given)
        described = {name: keys.pop(name, None) for name in SAMPLE_ARGUMENTS}
        samples = Samples.of(X, keys.pop("metadata", metadata), y=keys.pop("y", y), **described)
        if "y" not in samples.arrays:
            raise InputError("the samples need labels: give y after X.")
        samples.write(self.folder)

        dtype = "float32" if samples.arrays["X"].dtype == np.float32 else None
        configs = [self._with_programs({"name": name, **_config_of(model)}, dtype) for name, model in models.items()]
        dataset = {"name": "Data", "files": FILE_NAME, "kind": samples.kind, **samples.keys}
        if described["sampling_rate"] is not None:
            # As a key, so that a saved model knows it for arrays that come without one.
            dataset["sampling_rate"] = described["sampling_rate"]
        if "task" in keys or self.programs.has_regressor:
            dataset["task"] = keys.pop("task", "regression")
        dataset.update(keys.pop("dataset", {}))
        return [self._write({"datasets": [dataset], "configs": configs, **keys})]

    def _with_programs(self, config: Any, dtype: str | None) -> Any:
        steps = config.get("pipeline") if isinstance(config, Mapping) else None
        steps = [steps] if is_estimator(steps) else steps
        if not isinstance(steps, (list, tuple)) or not any(map(is_estimator, steps)):
            return config
        if any(map(is_estimator, steps[:-1])):
            raise InputError("an estimator must be the last step. Join several with scikit-learn's make_pipeline.")
        parameters: dict[str, Any] = {DTYPE_KEY: dtype} if dtype and len(steps) == 1 else {}
        if reals := real_ranges(config):
            parameters[REALS_KEY] = reals
        external = {"program": self.programs.add(steps[-1]), "parameters": parameters}
        return {**with_floats_as_text(config), "pipeline": [*steps[:-1], {"external": external}]}

    def _write(self, sweep: Mapping[str, Any]) -> str:
        path = self.folder / "Python.json"
        path.write_bytes(to_json(sweep).encode())
        return str(path)


@contextlib.contextmanager
def new_document() -> Iterator[Document]:
    with tempfile.TemporaryDirectory(prefix="spdbench-", ignore_cleanup_errors=True) as folder:
        yield Document(Path(folder).resolve())


def to_json(keys: Mapping[str, Any]) -> str:
    try:
        return json.dumps(keys, default=_plain, ensure_ascii=False, allow_nan=False, indent=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"a sweep holds only numbers, text, lists and dicts: {error}") from None


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"it cannot hold {value!r}.")


def _config_of(model: Any) -> Mapping[str, Any]:
    if isinstance(model, Mapping):
        return model
    return {"pipeline": model if isinstance(model, (list, tuple)) else [model]}


def _unpacked(given: tuple[Any, ...]) -> tuple[Any, Any, Any]:
    """X, y and metadata; from as many of them as are given, or from MOABB's tuple of all three."""
    if len(given) == 1 and isinstance(given[0], tuple) and not is_epochs(given[0]):
        given = given[0]
    if not 1 <= len(given) <= 3:
        raise InputError("give the data as X, y; as MOABB's X, y, metadata; or as MNE's epochs. The models come last.")
    X, y, metadata = (*given, None, None)[:3]
    return X, y, metadata

"""Writes arrays, MNE's epochs and MOABB's data as a file that the command reads."""
from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError

FILE_NAME = "data.npz"
SUBJECT_LIKE = re.compile(r"(sub|subj|subjects?|participant|patient)[ _-]?(id|name)?")


def is_epochs(data: object) -> bool:
    return all(hasattr(data, name) for name in ("get_data", "event_id", "info", "tmin"))


@dataclass
class Samples:
    """Arrays by the names that the command knows, and the data set's keys that go with them."""

    arrays: dict[str, Any]
    keys: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, X: Any, metadata: Any = None, **given: Any) -> Samples:
        """`given` may have y, subject, session, split, channels and sampling_rate."""
        if is_epochs(X):
            samples = _of_epochs(X, given.pop("channels", None), given.pop("sampling_rate", None))
        else:
            samples = cls({"X": _numbers(X)})
        groups = _groups_of(X.metadata if metadata is None and is_epochs(X) else metadata, given)
        if metadata is not None and not groups:
            raise InputError("metadata must be a table with the column 'subject' or 'session', as MOABB gives.")
        samples.arrays.update(groups)
        samples.arrays.update({name: value for name, value in given.items() if value is not None})

        count = len(samples.arrays["X"])
        for name in samples.arrays.keys() & {"y", "subject", "session", "split"}:
            samples.arrays[name] = _column(name, samples.arrays[name], count)
        if "channels" in samples.arrays:
            samples.arrays["channels"] = np.array([str(name) for name in samples.arrays["channels"]])
        return samples

    @property
    def kind(self) -> str:
        """Square samples are matrices, unless something says that they are signals."""
        shape = self.arrays["X"].shape
        if len(shape) not in (2, 3):
            raise InputError(
                f"X has the shape {shape}. It must be (samples, n, n), (samples, channels, times) "
                "or (samples, features).")
        if len(shape) == 2:
            return "vectors"
        return "matrices" if shape[1] == shape[2] and "sampling_rate" not in self.arrays else "signals"

    def write(self, folder: Path) -> None:
        np.savez(folder / FILE_NAME, **self.arrays)


def _groups_of(metadata: Any, given: dict[str, Any]) -> dict[str, Any]:
    """The columns of subjects and sessions, in any letter case."""
    columns = {str(name).strip().lower(): name for name in (() if metadata is None else metadata)}
    if "subject" not in columns and given.get("subject") is None:
        for name in filter(SUBJECT_LIKE.fullmatch, columns):
            raise InputError(f"if the column '{columns[name]}' names the subjects, give it as subject=; or drop it.")
    return {name: metadata[columns[name]] for name in ("subject", "session") if name in columns}


def _of_epochs(epochs: Any, channels: Any, sampling_rate: float | None) -> Samples:
    """The good data channels, in MNE's own units, as a scikit-learn pipeline would be given them."""
    if sampling_rate is not None and sampling_rate != epochs.info["sfreq"]:
        raise InputError(f"the epochs are at {epochs.info['sfreq']:g} Hz, not {sampling_rate:g}. Resample them.")
    if missing := [name for name in (() if channels is None else channels) if name not in epochs.ch_names]:
        raise InputError(f"the epochs have no channel '{missing[0]}'.")
    # As get_data would: epochs that are not loaded yet lose their rejected ones, and the metadata follow.
    epochs.drop_bad()
    chosen = epochs.copy().load_data()
    chosen = chosen.pick("data", exclude="bads") if channels is None else chosen.reorder_channels(list(channels))
    names = {code: name for name, code in chosen.event_id.items()}
    arrays = {
        "X": _numbers(chosen.get_data()),
        "y": [names[code] for code in chosen.events[:, 2]],
        "channels": chosen.ch_names,
        "sampling_rate": chosen.info["sfreq"],
    }
    return Samples(arrays, {"tmin": float(chosen.tmin)})


def _numbers(X: Any) -> Any:
    if np.ma.is_masked(X):
        raise InputError("X has masked values. Fill them, or leave those samples out.")
    try:
        array = np.asarray(X)
        return array if array.dtype.kind in "fc" else array.astype(np.float64, casting="same_kind")
    except (TypeError, ValueError) as error:
        raise InputError(f"X must be an array of numbers, with every sample of one shape: {error}") from None


def _column(name: str, values: Any, count: int) -> Any:
    """Numbers or text, never objects. What is missing becomes empty text, which the command reports."""
    column = np.asarray(values)
    if column.ndim == 0 and name != "y":
        column = np.full(count, column)
    if column.shape[:1] != (count,):
        raise InputError(f"X has {count} samples, and {name} has the shape {column.shape}. Give one for each sample.")
    if column.dtype.kind == "b":
        return column.astype(np.int64)
    if column.dtype.kind in "iuf":
        return column

    import pandas as pd

    # From the values as they were given: NumPy has made text of a NaN among names.
    items = np.broadcast_to(np.asarray(values, dtype=object), column.shape)
    texts = ["" if pd.isna(item) else item.decode() if isinstance(item, bytes) else str(item) for item in items.flat]
    return np.array(texts).reshape(column.shape)

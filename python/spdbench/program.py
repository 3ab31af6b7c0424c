"""The program that runs estimators for a worker. It starts in their folder, and does one run for each line of input.

It unpickles only what lies in that folder, which the worker's owner has named.
"""
from __future__ import annotations

import contextlib
import json
import os
import signal
import sys
import traceback
import warnings
from pathlib import Path
from typing import Any

from ._fitting import fit_and_predict
from ._identity import platform
from ._libraries import version_of
from ._programs import unpickled

MAX_PRELOADED = 16
# These may be the fault of this machine, so they end the program, and the run is tried again.
MACHINE_FAULTS = (MemoryError, OSError, ImportError)


class Estimators:
    """The estimators of a folder, each loaded once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._loaded: dict[str, tuple[Any, dict[str, Any]]] = {}

    def preload(self) -> None:
        """Imports their libraries before the first run comes. That run reports whatever goes wrong."""
        for path in sorted(self._folder.glob("*.pkl"))[:MAX_PRELOADED]:
            with contextlib.suppress(Exception):
                self.get(path.stem)

    def get(self, name: str) -> tuple[Any, dict[str, Any]]:
        """The estimator, with its settings."""
        if name not in self._loaded:
            _require_same(json.loads((self._folder / f"{name}.identity.json").read_bytes()))
            settings = json.loads((self._folder / f"{name}.settings.json").read_bytes())
            os.chdir(settings["folder"] or self._folder)
            self._loaded[name] = unpickled((self._folder / f"{name}.pkl").read_bytes()), settings
        return self._loaded[name]


def _require_same(identity: dict[str, Any]) -> None:
    """Other code must not store its results under this estimator's name."""
    here = {**platform(), **{package: version_of(package) for package in identity["packages"]}}
    for package, wanted in {**identity["platform"], **identity["packages"]}.items():
        if here[package] != wanted:
            raise ImportError(f"the estimator was made with {package} ({wanted}), and this is ({here[package]}).")


def _answer(estimators: Estimators, folder: Path) -> list[str]:
    run = json.loads((folder / "run.json").read_bytes())
    with warnings.catch_warnings(record=True) as caught:
        try:
            estimator, settings = estimators.get(run["program"])
            fit_and_predict(estimator, run, folder, settings["tunable"])
            last = "done"
        except MACHINE_FAULTS:
            raise
        except Exception as error:
            traceback.print_exc()
            last = f"error {type(error).__name__}: {error}"
    doubts = [each for each in caught if not issubclass(each.category, (DeprecationWarning, FutureWarning))]
    return [*dict.fromkeys(f"warning {each.category.__name__}: {each.message}" for each in doubts), last]


def main() -> None:
    # The worker decides what Ctrl-C means. One stream keeps a run's output before its answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(1, 2)
    answers = os.fdopen(os.dup(1), "wb", buffering=0)
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    estimators = Estimators(Path.cwd())
    estimators.preload()
    for request in requests:
        lines = _answer(estimators, Path(request.decode().rstrip("\r\n")))
        sys.stdout.flush()
        answers.write("".join(f"\nspdbench: {' '.join(line.split())}\n" for line in lines).encode(errors="replace"))


if __name__ == "__main__":
    main()

"""Makes estimators into programs that a worker may start. A sweep holds only their names, and never a pickle."""
from __future__ import annotations

import hashlib
import importlib
import json
import os
import pickle
import sys
from pathlib import Path
from typing import Any, Sequence

from ._constants import require_unchanged
from ._errors import InputError
from ._identity import identity_of
from ._libraries import is_own

PROGRAMS_FILE = "programs.json"
# Among the parameters of a run: the precision in which the caller had the data, which are stored as doubles.
DTYPE_KEY = "_dtype"


def is_estimator(model: object) -> bool:
    return hasattr(model, "fit")


def is_net(estimator: object) -> bool:
    return "skorch" in sys.modules and isinstance(estimator, sys.modules["skorch"].NeuralNet)


def export(estimator: Any, folder: str | os.PathLike[str], *, tunable: Sequence[str] = ()) -> Path:
    """Adds an estimator to a folder of programs, and gives the file that a cluster's workers take as `--programs`.

    `evaluate(..., server=...)` then runs that estimator there. Sweeps may set only the parameters in `tunable`.
    """
    programs = Programs(Path(folder), "python3", {"folder": None, "tunable": list(tunable)})
    programs.add(estimator)
    return programs.file


class Programs:
    """A folder of estimators with its programs file."""

    def __init__(self, folder: Path, python: str, settings: dict[str, Any]) -> None:
        self.file = folder / PROGRAMS_FILE
        self.has_regressor = False
        self._python = python
        self._settings = settings

    @classmethod
    def for_own_workers(cls, folder: Path) -> Programs:
        # The command's name is in a program's digest, and a notebook's `python` is often a script's `python3`.
        python = Path(sys.executable)
        usual = python.with_name("python3")
        python = usual if usual.exists() and usual.samefile(python) else python
        return cls(folder, str(python), {"folder": os.getcwd(), "tunable": None})

    def add(self, estimator: Any) -> str:
        """Gives the program's name, which changes with the estimator's parameters and code."""
        from sklearn.base import clone

        if isinstance(estimator, type):
            raise InputError(f"{estimator.__name__} is a class. Give an estimator: {estimator.__name__}().")
        if not hasattr(estimator, "predict"):
            raise InputError(f"{type(estimator).__name__} has no predict. End the pipeline with a classifier.")
        _require_untrained(estimator)
        try:
            unfitted = clone(estimator, safe=False)
            pickled = _cloudpickle().dumps(unfitted)
            described = identity_of(unfitted)
        except (pickle.PicklingError, TypeError, AttributeError, RuntimeError) as error:
            raise InputError(f"{type(estimator).__name__} cannot be sent to a worker: {error}") from error

        require_unchanged(set(filter(is_own, described["packages"])))
        identity = json.dumps(described, indent=2)
        self.has_regressor |= regresses(estimator)
        name = f"sklearn-{hashlib.sha256(identity.encode()).hexdigest()[:24]}"
        folder = self.file.parent
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{name}.pkl").write_bytes(pickled)
        (folder / f"{name}.identity.json").write_bytes(identity.encode())
        (folder / f"{name}.settings.json").write_bytes(json.dumps(self._settings).encode())
        programs = json.loads(self.file.read_bytes()) if self.file.exists() else {}
        programs[name] = {
            "command": [self._python, "-m", "spdbench.program"],
            "files": [f"{name}.identity.json"],
            "persistent": True,
        }
        self.file.write_bytes(json.dumps(programs, indent=2, ensure_ascii=False).encode())
        return name


def regresses(estimator: Any) -> bool:
    from sklearn.base import BaseEstimator, is_regressor

    if isinstance(estimator, BaseEstimator) and is_regressor(estimator):
        return True
    # scikit-learn does not know every release of skorch's regressor for one.
    last = estimator.steps[-1][1] if hasattr(estimator, "steps") else estimator
    return "skorch" in sys.modules and isinstance(last, sys.modules["skorch"].NeuralNetRegressor)


def unpickled(content: bytes) -> Any:
    """cloudpickle takes two versions of a notebook's class for one, and would give both the later one's code."""
    sys.modules[_cloudpickle().__name__ + ".cloudpickle"]._DYNAMIC_CLASS_TRACKER_BY_ID.clear()
    return pickle.loads(content)


def _require_untrained(estimator: Any) -> None:
    """A copy of a skorch net keeps the weights of a module that it was given as an object."""
    parts = [estimator, *(estimator.get_params().values() if hasattr(estimator, "get_params") else ())]
    if any(getattr(net, "history_", None) and net.module is net.module_ for net in filter(is_net, parts)):
        raise InputError(
            "this network has been trained already, so every fold would start from weights that have seen its test "
            "samples. Make a new one, and give skorch the module's class in place of an object.")


def _cloudpickle() -> Any:
    """It pickles a notebook's classes with their code. Older releases of joblib bring a copy of their own."""
    try:
        return importlib.import_module("cloudpickle")
    except ImportError:
        return importlib.import_module("joblib.externals.cloudpickle")

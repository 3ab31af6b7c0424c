"""One run of an estimator, from the files that the step `external` writes to the one that it reads."""
from __future__ import annotations

import random
import sys
from copy import deepcopy
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, clone, is_classifier
from sklearn.pipeline import Pipeline

from ._labels import values_of
from ._parameters import with_floats
from ._programs import DTYPE_KEY, is_net, regresses

# The decision value of a class that training has not seen.
NEVER = float(np.finfo(np.float32).min)


def fit_and_predict(template: Any, run: dict[str, Any], folder: Path, tunable: list[str] | None) -> None:
    parameters = with_floats(run["parameters"])
    dtype = np.float32 if parameters.pop(DTYPE_KEY, None) == "float32" else np.float64
    if tunable is not None and (refused := sorted(parameters.keys() - set(tunable))):
        raise ValueError(f"the estimator was not exported with '{refused[0]}' among its tunable parameters.")
    _require_task(template, run["task"])

    estimator = clone(template, safe=False)
    if parameters:
        estimator.set_params(**parameters)
    with np.load(folder / "train.npz") as train, np.load(folder / "test.npz") as test:
        X, y, unseen = train["X"], train["y"], test["X"]
    if is_net(estimator):
        dtype = _dtype_of(estimator)
    X = X.astype(dtype, copy=False)
    unseen = unseen.astype(dtype, copy=False)

    _seed(run["seed"])
    if run["task"] == "regression":
        estimator.fit(X, y.astype(_dtype_of(_last(estimator)))[:, None] if is_net(_last(estimator)) else y)
        predictions = {"y": np.asarray(estimator.predict(unseen), dtype=np.float64)}
    else:
        predictions = _classify(estimator, X, y, unseen, run["classes"])
    np.savez(folder / "predictions.npz", **predictions)


def _require_task(estimator: Any, task: str) -> None:
    if task == "classification" and regresses(estimator):
        raise ValueError("this is a regressor, and the data have classes. Give the data set 'task: regression'.")
    if task == "regression" and isinstance(estimator, BaseEstimator) and is_classifier(estimator):
        raise ValueError("this is a classifier, and the task is regression.")


def _classify(estimator: Any, X: Any, y: Any, unseen: Any, names: list[str]) -> dict[str, Any]:
    # Parameters such as class_weight name the classes as the user does. A network takes their numbers.
    is_network = is_net(_last(estimator))
    classes = np.arange(len(names)) if is_network else np.array(values_of(names))
    places = {label: place for place, label in enumerate(classes.tolist())}
    estimator.fit(X, classes[y])

    # The steps before the last are applied once for all its answers.
    while type(estimator) is Pipeline:
        unseen = estimator[:-1].transform(unseen) if len(estimator) > 1 else unseen
        estimator = estimator[-1]

    def places_of(labels: Any) -> list[int]:
        try:
            return [places[label] for label in np.asarray(labels).ravel().tolist()]
        except KeyError as error:
            raise ValueError(f"the estimator gives {error}, which is none of the classes {list(places)}.") from None

    def widened(scores: Any, absent: float) -> Any:
        scores = np.asarray(scores, dtype=np.float64)
        if is_network and scores.shape[1] == len(names):
            return scores
        wide = np.full((len(scores), len(names)), absent, dtype=np.float64)
        wide[:, places_of(getattr(estimator, "classes_", np.unique(classes[y])))] = scores
        return wide

    # Each method gets a copy, since it may change its input.
    predictions: dict[str, Any] = {"y": np.array(places_of(estimator.predict(deepcopy(unseen))))}
    if hasattr(estimator, "predict_proba"):
        predictions["probabilities"] = widened(estimator.predict_proba(deepcopy(unseen)), 0)
    if hasattr(estimator, "decision_function") and (len(names) == 2 or "probabilities" not in predictions):
        decisions = np.asarray(estimator.decision_function(unseen))
        if decisions.ndim == 1:
            predictions["decisions"] = widened(np.column_stack([-decisions, decisions]), NEVER)
        elif not _decides_by_pairs(estimator):
            predictions["decisions"] = widened(decisions, NEVER)
    return predictions


def _decides_by_pairs(estimator: Any) -> bool:
    """Then a column is a pair of classes, and with three classes the shape does not show it."""
    fitted = getattr(estimator, "best_estimator_", estimator)
    parameters = fitted.get_params() if hasattr(fitted, "get_params") else {}
    return any(name.endswith("decision_function_shape") and value == "ovo" for name, value in parameters.items())


def _last(estimator: Any) -> Any:
    return _last(estimator[-1]) if isinstance(estimator, Pipeline) else estimator


def _dtype_of(net: Any) -> Any:
    """The precision of its weights, which PyTorch wants its input to have."""
    weights = next(clone(net).initialize().module_.parameters())
    return np.float64 if weights.dtype == sys.modules["torch"].float64 else np.float32


def _seed(seed: int) -> None:
    """An estimator whose random_state is None draws from these."""
    random.seed(seed)
    np.random.seed(seed)
    if "torch" in sys.modules:
        sys.modules["torch"].manual_seed(seed)

"""Carries an estimator's parameters through a sweep, where 1.0 is 1. To scikit-learn, they are all features and one."""
from __future__ import annotations

import re
from typing import Any, Mapping

import numpy as np

PREFIX = "external.parameters."
# Among the parameters of a run: the names of those that a search draws from a range of real numbers.
REALS_KEY = "_reals"
REAL_RANGES = {"uniform", "log"}


def with_floats_as_text(keys: Any) -> Any:
    """A configuration's `grid`, `tune`, `search` and `set`, with each whole float for the estimator as text."""
    if not isinstance(keys, Mapping):
        return keys
    return {key: _as_text(value) if _is_parameter(key) else with_floats_as_text(value) for key, value in keys.items()}


def real_ranges(config: Mapping[str, Any]) -> list[str]:
    search = config.get("search")
    space = search.get("space") if isinstance(search, Mapping) else None
    ranges = space.items() if isinstance(space, Mapping) else ()
    return sorted(key[len(PREFIX):] for key, values in ranges
                  if _is_parameter(key) and isinstance(values, Mapping) and REAL_RANGES & values.keys())


def with_floats(parameters: dict[str, Any]) -> dict[str, Any]:
    """A run's parameters as the user wrote them."""
    reals = parameters.get(REALS_KEY, ())
    return {name: float(value) if name in reals or _is_float_as_text(value) else value
            for name, value in parameters.items() if name != REALS_KEY}


def _is_parameter(key: object) -> bool:
    return isinstance(key, str) and key.lower().startswith(PREFIX)


def _as_text(values: Any) -> Any:
    def one(value: Any) -> Any:
        return f"{value:.1f}" if isinstance(value, (float, np.floating)) and float(value).is_integer() else value

    return [one(value) for value in values] if isinstance(values, (list, tuple, np.ndarray)) else one(values)


def _is_float_as_text(value: object) -> bool:
    return isinstance(value, str) and re.fullmatch(r"-?\d+\.0", value) is not None

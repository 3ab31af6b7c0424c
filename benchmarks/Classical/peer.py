"""pyRiemann's side of the benchmark.

Each line read names a task and a file; each line written gives the task's seconds, and its result is saved.
"""
import json
import sys
import time
from collections.abc import Callable

import numpy as np
import pyriemann
from pyriemann.classification import MDM
from pyriemann.tangentspace import TangentSpace


def prepare(name: str, matrices: np.ndarray, labels: np.ndarray) -> Callable[[], np.ndarray]:
    """The part of a task that is timed."""
    if name == "mdm fit and predict":
        return lambda: MDM().fit(matrices, labels).predict_proba(matrices)
    if name == "tangent fit and map":
        return lambda: TangentSpace().fit_transform(matrices)
    if name == "tangent map":
        fitted = TangentSpace().fit(matrices)
        return lambda: fitted.transform(matrices)
    raise ValueError(f"unknown task {name!r}")


print(pyriemann.__version__, flush=True)
for line in sys.stdin:
    request = json.loads(line)
    size = request["size"]
    X = np.fromfile(request["file"]).reshape(-1, size, size)
    task = prepare(request["task"], X, np.arange(len(X)) % request["classes"])

    seconds = []
    for _ in range(request["repeats"]):
        start = time.process_time()
        result = task()
        seconds.append(time.process_time() - start)
    result.tofile(request["file"] + ".result")
    print(min(seconds), flush=True)

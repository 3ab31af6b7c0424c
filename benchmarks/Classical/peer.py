"""pyRiemann's side of the benchmark. Each line read names a task and a file; each line written gives its seconds and result."""
import json
import sys
import time

import numpy as np
import pyriemann
from pyriemann.classification import MDM
from pyriemann.tangentspace import TangentSpace

print(pyriemann.__version__, flush=True)
for line in sys.stdin:
    request = json.loads(line)
    size = request["size"]
    X = np.fromfile(request["file"]).reshape(-1, size, size)
    y = np.arange(len(X)) % request["classes"]
    fitted = TangentSpace().fit(X) if request["task"] == "tangent map" else None
    task = {
        "mdm fit and predict": lambda: MDM().fit(X, y).predict_proba(X),
        "tangent fit and map": lambda: TangentSpace().fit_transform(X),
        "tangent map": lambda: fitted.transform(X),
    }[request["task"]]

    seconds = []
    for _ in range(request["repeats"]):
        start = time.process_time()
        result = task()
        seconds.append(time.process_time() - start)
    result.tofile(request["file"] + ".result")
    print(min(seconds), flush=True)

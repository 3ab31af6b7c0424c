"""A random forest on matrix logarithms, as a program for SpdBench's `external` step."""
import json
import sys
from pathlib import Path

import numpy as np
from sklearn.ensemble import RandomForestClassifier


def features(matrices: np.ndarray) -> np.ndarray:
    """The upper triangle of each matrix's logarithm."""
    values, vectors = np.linalg.eigh(matrices)
    logs = (vectors * np.log(values)[:, None, :]) @ vectors.transpose(0, 2, 1)
    return logs[(slice(None), *np.triu_indices(logs.shape[1]))]


folder = Path(sys.argv[-1])
run = json.loads((folder / "run.json").read_text(encoding="utf-8"))
train, test = np.load(folder / "train.npz"), np.load(folder / "test.npz")

forest = RandomForestClassifier(random_state=run["seed"], **run["parameters"])
forest.fit(features(train["X"]), train["y"])
print(f"grew {forest.n_estimators} trees on {len(train['y'])} matrices")

# One column for each class of the data set, even one that this training set lacks.
probabilities = np.zeros((len(test["X"]), len(run["classes"])))
probabilities[:, forest.classes_] = forest.predict_proba(features(test["X"]))
np.savez(folder / "predictions.npz", probabilities=probabilities)

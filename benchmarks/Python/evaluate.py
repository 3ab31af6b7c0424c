"""A pyRiemann pipeline through spdbench.evaluate on one slot, against scikit-learn's cross_val_score on the same folds.

It needs the installed wheel and pyRiemann: python benchmarks/Python/evaluate.py [SAMPLES CHANNELS]
"""
import os
import statistics
import sys
import tempfile
import time

# One thread on both sides. It must be said before NumPy is imported.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np  # noqa: E402
from pyriemann.tangentspace import TangentSpace  # noqa: E402
from sklearn.linear_model import LogisticRegression  # noqa: E402
from sklearn.model_selection import cross_val_score  # noqa: E402
from sklearn.pipeline import make_pipeline  # noqa: E402

import spdbench  # noqa: E402

SEEDS = 100
ROUNDS = 3


def main(samples: int = 144, channels: int = 22) -> None:
    y = np.arange(samples) % 2
    signals = np.random.default_rng(0).normal(size=(samples, channels, 4 * channels))
    signals[y == 1, 0] *= 1.15
    X = signals @ signals.transpose(0, 2, 1)
    pipeline = make_pipeline(TangentSpace(), LogisticRegression())

    ratios = []
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as home:
            started = time.perf_counter()
            report = spdbench.evaluate(
                X, y, {"TS+LR": pipeline}, protocol={"kind": "kfold", "folds": 5}, seeds=range(SEEDS), home=home,
                slots=1, progress=False)
            ours = time.perf_counter() - started
            tested = report.predictions.groupby("run")["sample"]

        tests = [tested.get_group(run).to_numpy() for run in report.runs["id"]]
        folds = [(np.setdiff1d(np.arange(samples), test), test) for test in tests]
        started = time.perf_counter()
        scores = cross_val_score(pipeline, X, y, cv=folds)
        theirs = time.perf_counter() - started

        ratios.append(ours / theirs)
        equal = np.sum(scores == report.runs["accuracy"])
        print(f"evaluate {ours:.1f} s, cross_val_score {theirs:.1f} s; {equal} of {len(scores)} scores are equal")
    ratio = statistics.median(ratios)
    print(f"{samples} matrices of {channels} × {channels}: evaluate takes {ratio:.2f} times as long")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

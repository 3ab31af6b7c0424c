import subprocess
import sys

import pytest

from spdbench._libraries import versions_of

NOTEBOOK = """
import dataclasses, functools, numpy as np, spdbench._programs as programs, pathlib, sys
from sklearn.base import BaseEstimator, ClassifierMixin

SHIFT = np.zeros(2)
unused = 0

@functools.lru_cache
def power():
    return 2

def scaled(X, factor=1):
    return (X + SHIFT) ** power() * factor

@dataclasses.dataclass
class Options:
    names: frozenset = frozenset({"a", "b", "c"})

class Base(BaseEstimator):
    limit = 0.5

class Mine(Base, ClassifierMixin):
    def __init__(self, depth=1, options=None):
        self.depth = depth
        self.options = options

    @property
    def cut(self):
        return self.limit + 0

    def fit(self, X, y):
        self.unused = [scaled(row) for row in X]
        return self

    def predict(self, X):
        return X[:, 0] > self.cut

estimator = Mine(options=Options())
"""
EDITS = [
    ("depth=1", "depth=2"),
    ("np.zeros", "np.ones"),
    ("return 2", "return 3"),
    ("factor=1", "factor=2"),
    ("X + SHIFT", "X - SHIFT"),
    ("limit = 0.5", "limit = 0.6"),
    ("limit + 0", "limit + 1"),
    ('"c"', '"d"'),
    ("> self.cut", "< self.cut"),
]
# Each text is run as a cell would be: in __main__, under a file name of its own.
KERNEL = """
import sys
for number, cell in enumerate(eval(sys.stdin.read())):
    exec(compile(cell, f"<cell {number}>", "exec"))
    from spdbench._identity import identity_of
    print(identity_of(estimator)["estimator"])
"""


def identities(cells, hash_seed):
    environment = {"PYTHONHASHSEED": hash_seed}
    kernel = subprocess.run(
        [sys.executable, "-c", KERNEL], input=repr(cells), env=environment, capture_output=True, text=True)
    assert kernel.returncode == 0, kernel.stderr
    return kernel.stdout.split()


def test_an_identity_follows_every_edit_and_outlives_the_session():
    first = identities([NOTEBOOK, *(NOTEBOOK.replace(old, new) for old, new in EDITS)], hash_seed="1")
    moved = "\n\n# A comment.\n" + NOTEBOOK.replace("unused = 0", "unused = 1")

    assert len(set(first)) == 1 + len(EDITS)
    assert identities([moved, NOTEBOOK], hash_seed="2") == [first[0]] * 2


@pytest.mark.parametrize("edited", ["own_model.py", "own_helpers/deep.py"])
def test_a_module_of_the_users_counts_by_its_code_and_that_of_its_imports(tmp_path, monkeypatch, edited):
    (tmp_path / "own_helpers").mkdir()
    (tmp_path / "own_helpers/deep.py").write_text("import numpy")
    (tmp_path / "own_model.py").write_text("def fit():\n    from own_helpers import deep")
    monkeypatch.syspath_prepend(tmp_path)
    before = versions_of(["own_model"])

    with open(tmp_path / edited, "a") as module:
        module.write("\nrate = 2")

    assert list(before) == ["numpy", "own_helpers", "own_model"]
    assert versions_of(["own_model"]) != before

import importlib
import json
import subprocess
import sys

import pytest

import spdbench
from spdbench._constants import require_unchanged
from spdbench._libraries import version_of, versions_of
from spdbench.program import Estimators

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


@pytest.mark.parametrize("change, name", [
    ("own.RATE = 1.0", "RATE"),
    ("own.SIZES['hidden'] = 8", "SIZES"),
    ("own.Model.depth = 3", "Model.depth"),
])
def test_a_constant_that_the_notebook_has_changed_is_refused(tmp_path, monkeypatch, change, name):
    (tmp_path / "own_settings.py").write_text(
        "RATE = 1\nSIZES = {'hidden': 4}\nCACHE = {}\ncalls = 0\nclass Model:\n    depth: int = 2\n"
        "def count():\n    global calls\n    calls += 1\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "own_settings", raising=False)
    own = importlib.import_module("own_settings")
    own.count()
    own.CACHE["seen"] = True
    require_unchanged({"own_settings"})

    exec(change, {"own": own})

    with pytest.raises(spdbench.InputError, match=f"^own_settings.{name} is .* in its file"):
        require_unchanged({"own_settings"})


def test_an_archive_that_is_built_again_under_one_number_is_another_version(tmp_path, monkeypatch):
    info = tmp_path / "site-packages" / "own_wheel-0.1.dist-info"
    info.mkdir(parents=True)
    (info.parent / "own_wheel.py").touch()
    (info / "METADATA").write_text("Name: own_wheel\nVersion: 0.1\n")
    (info / "direct_url.json").write_text('{"archive_info": {}}')
    monkeypatch.syspath_prepend(info.parent)

    def version(digest):
        (info / "RECORD").write_text(f"own_wheel.py,sha256={digest},0\n")
        return version_of("own_wheel")

    assert version("a") == version("a") != version("b")


def test_two_exports_of_one_class_keep_their_own_code(tmp_path, monkeypatch):
    class Constant:
        def fit(self, X, y):
            return self

        def predict(self, X):
            return answer

    for answer in (1, 2):
        programs = spdbench.export(Constant(), tmp_path)
    monkeypatch.chdir(tmp_path)
    estimators = Estimators(tmp_path)
    estimators.preload()

    assert [estimators.get(name)[0].predict(None) for name in json.loads(programs.read_text())] == [1, 2]

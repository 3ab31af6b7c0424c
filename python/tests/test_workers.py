import json
import os
import signal
import subprocess
import sys
import time
import urllib.request

import nbclient
import nbformat
import pytest
from sklearn.svm import SVC

import spdbench

CELLS = ["""
import os, numpy as np, skorch, torch, spdbench
from sklearn.base import BaseEstimator, ClassifierMixin

class Net(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.head = torch.nn.Linear(2, 2)

    def forward(self, X):
        return self.head(X).softmax(1)

class Threshold(BaseEstimator, ClassifierMixin):
    def fit(self, X, y):
        with open("processes", "a") as log:
            print(os.getpid(), file=log)
        return self

    def predict(self, X):
        return np.where(X[:, 0] > 0, "yes", "no")

X = np.random.default_rng(0).normal(size=(60, 2))
X[:, 0] += np.sign(X[:, 0])
y = np.where(X[:, 0] > 0, "yes", "no")
net = skorch.NeuralNetClassifier(Net, lr=1, max_epochs=10, train_split=None, verbose=0)
report = spdbench.evaluate(X, y, {"Net": net, "Threshold": Threshold()}, home="home", slots=1)
report
""", "report.rows['mean'].tolist()", """
trained = skorch.NeuralNetClassifier(Net(), max_epochs=1, train_split=None, verbose=0)
try:
    spdbench.evaluate(X, y, {"Net": trained.fit(X.astype("f"), (y == "yes").astype(int))}, home="home")
except spdbench.InputError as error:
    print(error)
"""]

SLOW = """
import os, time, numpy as np, spdbench
from sklearn.dummy import DummyClassifier

class Slow(DummyClassifier):
    def fit(self, X, y):
        with open("fits", "a") as log:
            print(os.getpid(), file=log)
        time.sleep(600 if len(open("fits").readlines()) == 3 else 0)
        return super().fit(X, y)

X = np.random.default_rng(0).random((20, 2))
report = spdbench.evaluate(X, [0, 1] * 10, {"Slow": Slow()}, home="home", slots=1)
print(report.runs["reused"].sum())
"""


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_alive(process_id):
    try:
        with open(f"/proc/{process_id}/stat") as status:
            return status.read().rpartition(")")[2].split()[0] != "Z"
    except FileNotFoundError:
        return False


def test_a_notebooks_own_classes_run_in_one_process_and_its_cell_shows_the_table(tmp_path):
    kernel = tmp_path / "kernels" / "wheel"
    kernel.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": command, "display_name": "wheel", "language": "python"}))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in CELLS])

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(tmp_path))
        nbclient.execute(notebook, cwd=str(tmp_path), kernel_name="wheel", startup_timeout=300)

    assert "<table" in notebook.cells[0].outputs[-1].data["text/html"]
    assert notebook.cells[1].outputs[0].data["text/plain"] == "[1.0, 1.0]"
    assert notebook.cells[2].outputs[0].text.startswith("this network has been trained already")
    processes = (tmp_path / "processes").read_text().split()
    assert (len(processes), len(set(processes))) == (5, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="It looks at /proc.")
def test_an_interrupt_stops_every_process_and_the_same_call_goes_on(tmp_path):
    fits = tmp_path / "fits"
    # A shell's background job starts with SIGINT ignored.
    script = [sys.executable, "-c", f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler){SLOW}"]
    with subprocess.Popen(script, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as interrupted:
        wait_until(lambda: fits.exists() and len(fits.read_text().split()) == 3)
        os.kill(interrupted.pid, signal.SIGINT)
        assert interrupted.communicate()[1].rstrip().endswith("KeyboardInterrupt")
    wait_until(lambda: not is_alive(fits.read_text().split()[0]))

    assert subprocess.run(script, cwd=tmp_path, capture_output=True, text=True).stdout == "2\n"


def test_a_server_runs_only_what_its_operator_exported_and_the_rest_needs_an_own_worker(matrices, serve, tmp_path):
    X, y, _ = matrices
    programs = spdbench.export(SVC(C=2), tmp_path / "lab", tunable=["tol"])
    home, url, gateway = serve("--slots", "1", "--programs", programs)

    def evaluate(estimator, **where):
        return spdbench.evaluate(X, y, {"SVM": ["tangent_space", estimator]}, **where)

    def workers():
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{url}api/v1/workers") as answer:
            return answer.read()

    wait_until(lambda: b"sklearn-" in workers())
    remote = {"server": url, "home": tmp_path / "client", "slots": 1}
    with pytest.warns(spdbench.SpdBenchWarning, match="not exported with 'gamma'"):
        report = spdbench.evaluate(X, y, {
            name: {"pipeline": ["tangent_space", SVC(C=2)], "grid": {f"external.parameters.{name}": [0.1]}}
            for name in ("tol", "gamma")}, **remote)
    assert report.rows["n"].tolist() == [5, 0]
    with pytest.raises(spdbench.InputError, match="never takes code"):
        evaluate(SVC(C=3), **remote)
    assert evaluate(SVC(C=3), gateway=gateway, **remote).rows["n"].tolist() == [5]
    assert evaluate(SVC(C=4), home=home, slots=1).rows["n"].tolist() == [5]
    assert not [path for path in home.rglob("*") if path.is_file() and b"sklearn.svm" in path.read_bytes()]

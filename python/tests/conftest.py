"""These tests run against the installed wheel: build/check-wheel."""
import subprocess
import sys

import numpy as np
import pytest


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="session")
def signals():
    """Three subjects with two classes that overlap, so that scores tell two models apart."""
    random = np.random.default_rng(0)
    y = np.array(["left", "right"] * 45)
    X = random.normal(size=(90, 4, 32))
    X[y == "right", 0] *= 1.3
    return X, y, np.repeat([1, 2, 3], 30)


@pytest.fixture(scope="session")
def matrices(signals):
    X, y, subject = signals
    return X @ X.transpose(0, 2, 1) / 32, y, subject


@pytest.fixture
def serve(tmp_path):
    """Starts `spdbench serve` in a home of its own, and gives that, its address and its gateway."""
    servers = []

    def start(*arguments):
        ports = ["--urls", "http://127.0.0.1:0", "--silo-port", "0", "--gateway-port", "0"]
        command = [sys.executable, "-m", "spdbench", "serve", "--home", tmp_path / "server", *ports, *arguments]
        servers.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        url, gateway = (servers[-1].stdout.readline().split()[-1] for _ in range(2))
        return tmp_path / "server", url, gateway

    yield start
    for server in servers:
        server.terminate()
        server.communicate()

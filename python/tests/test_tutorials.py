"""Runs the tutorials' code as it is printed, on generated recordings in the layouts of the real ones."""
import re
import subprocess
import sys
from pathlib import Path

import mne
import numpy as np
import pytest

TUTORIALS = Path(__file__).parents[2] / "docs" / "tutorials"


def blocks(tutorial, language):
    text = (TUTORIALS / tutorial).read_text(encoding="utf-8")
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL))


def output_of(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def write_edf(path, signals, rate, annotations):
    """EDF+ with records of one second. `annotations` maps a second to its text."""
    count = len(signals) + 1
    seconds = signals.shape[1] // rate

    def padded(width, *values):
        return "".join(str(value).ljust(width) for value in values)

    header = padded(8, 0) + padded(80, "X X X X", "Startdate X X X X") + "01.01.0000.00.00"
    header += padded(8, 256 * (count + 1)) + padded(44, "EDF+C") + padded(8, seconds, 1) + padded(4, count)
    header += padded(16, *["C3", "C4", "Cz", "Pz", "Fz"][:count - 1], "EDF Annotations")
    for width, value in [(80, ""), (8, "uV"), *[(8, -32768), (8, 32767)] * 2, (80, ""), (8, rate), (32, "")]:
        header += padded(width, *[value] * count)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(header.encode())
        for second in range(seconds):
            file.write(signals[:, second * rate:(second + 1) * rate].astype("<i2").tobytes())
            event = f"+{second}\x14{annotations[second]}\x14\0" if second in annotations else ""
            file.write(f"+{second}\x14\x14\0{event}".encode().ljust(2 * rate, b"\0"))


def write_flicker(folder, random):
    """Twenty trials of five seconds: rest, and lights at 13, 17 and 21 Hz."""
    codes = np.tile([1, 2, 3, 4], 5)
    flicker = [np.sin(2 * np.pi * [0, 13, 17, 21][code - 1] * np.arange(1280) / 256) for code in codes]
    signals = random.normal(size=(8, 25600)) + np.concatenate(flicker)
    info = mne.create_info(["Oz", "O1", "O2", "PO3", "POz", "PO7", "PO8", "PO4"], 256, "eeg")
    folder.mkdir(parents=True)
    mne.io.RawArray(signals * 1e-6, info).save(folder / "record_raw.fif")
    mne.write_events(folder / "record-eve.fif", np.column_stack([np.arange(20) * 1280, np.zeros(20, int), codes]))


@pytest.fixture(scope="module")
def tutorial_home(tmp_path_factory):
    home = tmp_path_factory.mktemp("tutorials")
    for subject in (1, 2):
        write_flicker(home / "downloads" / "kalunga2016" / f"subject0{subject}", np.random.default_rng(subject))
    return home


@pytest.fixture(autouse=True)
def empty_folder(tutorial_home, tmp_path, monkeypatch):
    monkeypatch.setenv("SPDBENCH_HOME", str(tutorial_home))
    monkeypatch.chdir(tmp_path)


def test_reproduce_a_paper():
    output = output_of("/bin/sh", "-ec", blocks("reproduce.md", "sh"))

    assert "not comparable" in output, "These are not the paper's data."
    assert "150 runs, 150 already finished" in output
    assert "SSVEP_TS+SVM" in Path("kalunga.html").read_text(encoding="utf-8")


def test_from_recordings_to_a_table():
    random = np.random.default_rng(0)
    for subject in ("S001", "S002"):
        signals = random.normal(scale=50, size=(5, 20, 4 * 80))
        signals[0, 1::2] *= 2
        annotations = {4 * trial: f"T{1 + trial % 2}" for trial in range(20)}
        write_edf(Path("study", subject, f"{subject}R04.edf"), signals.reshape(5, -1), 80, annotations)
    Path("hands.yaml").write_text(blocks("recordings.md", "yaml"), encoding="utf-8")

    output = output_of("/bin/sh", "-ec", blocks("recordings.md", "sh"))

    assert re.findall(r"^S001R04.edf +\d+ +(\w+)", output, re.MULTILINE) == ["left", "right"] * 10
    assert re.search(r"MDM & .*100", Path("table.tex").read_text(encoding="utf-8"))


def test_an_own_model_against_the_field():
    output = output_of(sys.executable, "-c", blocks("own-model.md", "python"))

    assert re.search(r"^Mine +100", output, re.MULTILINE)
    assert "Mine" in Path("my-model.tex").read_text(encoding="utf-8")

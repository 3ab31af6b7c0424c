"""Starts the command, passes on what it says, and stops it when Python is interrupted."""
from __future__ import annotations

import json
import os
import queue
import re
import subprocess
import sys
import tempfile
import threading
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Iterator, Sequence

from ._errors import InputError, SpdBenchError, SpdBenchWarning
from ._progress import Progress

BAD_INPUT = 2
# A stopping worker has 30 s to save its checkpoints.
STOP_SECONDS = 40


def executable() -> str:
    """The command in this package, unless SPDBENCH_COMMAND names another."""
    packaged = Path(__file__).parent / "bin" / ("spdbench.exe" if os.name == "nt" else "spdbench")
    command = os.environ.get("SPDBENCH_COMMAND")
    if not command and not packaged.exists():
        raise SpdBenchError(f"there is no {packaged}. Install the wheel, or name the command in SPDBENCH_COMMAND.")
    return command or str(packaged)


def flag(name: str, value: object) -> list[str]:
    """An option with its value, which may start with a dash; nothing for None."""
    return [] if value is None else [f"{name}={value}"]


@dataclass
class Answer:
    output: bytes
    warnings: list[str]
    failures: list[str]

    def json(self) -> Any:
        return json.loads(self.output)

    def warn(self) -> None:
        """Attributes the warnings to the first caller outside this package."""
        level = 1
        while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
            level += 1
        for text in self.warnings:
            warnings.warn(text, SpdBenchWarning, stacklevel=level)


@dataclass(frozen=True)
class Connection:
    """Where sweeps are kept: in a home, or on a server."""

    home: str | None = None
    server: str | None = None
    token: str | None = field(default=None, repr=False)

    def call(self, arguments: Sequence[str], *, progress: bool = False, scratch: Path | None = None) -> Answer:
        """Runs the command to its end. Files in `scratch` are not the user's, so messages do not name them."""
        command = [executable(), *arguments, *flag("--home", self.home), *flag("--server", self.server)]
        messages: dict[str, list[str]] = {"error": [], "warning": [], "failed": [], "note": []}
        with tempfile.TemporaryFile() as output, Progress(progress) as display:
            process = _start(command, output, self._environment())
            try:
                for message in _messages(process):
                    text = _without_paths(message["text"], scratch)
                    if message["kind"] == "progress":
                        display.show(message["share"], text)
                        continue
                    messages[message["kind"]].append(text)
                    if message["kind"] == "note":
                        display.note(text)
            finally:
                _stop(process)
            output.seek(0)
            answer = Answer(output.read(), messages["warning"], messages["failed"])

        if messages["error"]:
            raise (InputError if process.returncode == BAD_INPUT else SpdBenchError)("\n".join(messages["error"]))
        if process.returncode != 0 and not answer.output:
            said = "\n".join(messages["note"][-20:])
            raise SpdBenchError(f"spdbench ended with code {process.returncode}.\n{said}".strip())
        return answer

    def _environment(self) -> dict[str, str]:
        environment = dict(os.environ, SPDBENCH_CLIENT="1")
        # Estimators must import in their workers as they do here.
        environment["PYTHONPATH"] = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
        if self.token is not None:
            environment["SPDBENCH_TOKEN"] = self.token
        return environment


def _start(command: list[str], output: IO[bytes], environment: dict[str, str]) -> subprocess.Popen[bytes]:
    """In a process group of its own, so that Ctrl-C reaches it once, and through us."""
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=output,
        stderr=subprocess.PIPE,
        env=environment,
        start_new_session=os.name == "posix",
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _messages(process: subprocess.Popen[bytes]) -> Iterator[dict[str, Any]]:
    """Another thread reads, since Windows cannot interrupt a read from a pipe."""
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def read() -> None:
        assert process.stderr is not None
        with process.stderr:
            for line in process.stderr:
                lines.put(line)
        lines.put(b"")

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            line = lines.get(timeout=0.1).decode("utf-8", "replace")
        except queue.Empty:
            continue
        if not line:
            return
        try:
            yield json.loads(line) if line.startswith('{"kind"') else {"kind": "note", "text": line.rstrip()}
        except json.JSONDecodeError:
            yield {"kind": "note", "text": line.rstrip()}


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Any input tells the command to save its work and end. A second interrupt does not wait for that."""
    assert process.stdin is not None
    try:
        with process.stdin:
            process.stdin.write(b"\n")
    except OSError:
        pass  # It has ended already.
    try:
        process.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def _without_paths(text: str, scratch: Path | None) -> str:
    if scratch is None:
        return text
    return re.sub(re.escape(str(scratch)) + r"[^\s:,]*(, line \d+)?: ", "", text)

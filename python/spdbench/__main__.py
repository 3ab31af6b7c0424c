"""The `spdbench` command."""
import os
import signal
import subprocess
import sys

from ._command import executable


def main() -> int:
    command = [executable(), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(command[0], command)

    # Windows cannot replace a process, and sends Ctrl-C to the command as well.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())

from __future__ import annotations

import html
import sys
import time
from typing import Any

BAR_WIDTH = 24
LOG_SECONDS = 10


class Progress:
    """One line that changes: a bar in a notebook or a terminal, and a line now and then in a log."""

    def __init__(self, enabled: bool) -> None:
        self._enabled = enabled
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        self._in_notebook = hasattr(shell, "kernel")
        self._cell: Any = None
        self._drawn = 0
        self._logged = time.monotonic()

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *error: object) -> None:
        self._erase()
        if self._cell is not None:
            self._cell.update({"text/html": "", "text/plain": ""}, raw=True)

    def show(self, share: float, text: str) -> None:
        if not self._enabled:
            return
        if self._in_notebook:
            self._show_in_notebook(share, text)
        elif sys.stderr.isatty():
            done = int(share * BAR_WIDTH)
            line = f"{'█' * done}{'░' * (BAR_WIDTH - done)} {text}"
            print(f"\r{line:<{self._drawn}}", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)
        elif time.monotonic() - self._logged >= LOG_SECONDS:
            self._logged = time.monotonic()
            self.note(text)

    def note(self, text: str) -> None:
        if self._enabled:
            self._erase()
            # A notebook paints standard error red.
            print(text, file=sys.stdout if self._in_notebook else sys.stderr, flush=True)

    def _show_in_notebook(self, share: float, text: str) -> None:
        from IPython.display import display

        bar = {"text/html": f'<progress value="{share:.3f}"></progress> {html.escape(text)}', "text/plain": text}
        if self._cell is None:
            self._cell = display(bar, raw=True, display_id=True)
        else:
            self._cell.update(bar, raw=True)

    def _erase(self) -> None:
        if self._drawn:
            print(f"\r{'':<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
            self._drawn = 0

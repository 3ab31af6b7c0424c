from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._report import Report


class SpdBenchError(Exception):
    """Something could not be done, such as reaching a server."""


class InputError(SpdBenchError, ValueError):
    """Data, a sweep or a model that you can mend. The message says how."""


class RunsFailedError(SpdBenchError):
    """No run of the sweep has succeeded. `report` has each one's error."""

    def __init__(self, message: str, report: Report) -> None:
        super().__init__(message)
        self.report = report


class SpdBenchWarning(UserWarning):
    """A reason to doubt a score or a prediction."""

"""Benchmarks of machine learning on SPD matrices. This package drives the `spdbench` command, which it holds."""
from ._errors import InputError, RunsFailedError, SpdBenchError, SpdBenchWarning
from ._programs import export
from ._report import Plot, Report
from ._saved import Model, fit, load
from ._sweeps import evaluate, reproduce, run

__all__ = [
    "InputError",
    "Model",
    "Plot",
    "Report",
    "RunsFailedError",
    "SpdBenchError",
    "SpdBenchWarning",
    "evaluate",
    "export",
    "fit",
    "load",
    "reproduce",
    "run",
]

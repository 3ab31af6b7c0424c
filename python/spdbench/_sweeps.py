"""The three ways to run a sweep."""
from __future__ import annotations

import os
from dataclasses import dataclass, fields
from typing import Any, Mapping, Sequence

from ._command import Connection, flag
from ._document import Document, new_document
from ._errors import InputError, RunsFailedError
from ._report import Report


@dataclass(frozen=True)
class Options:
    """Where and how a sweep runs. All but `progress` and `token` are the flags of `spdbench run`."""

    home: str | os.PathLike[str] | None = None
    server: str | None = None
    token: str | None = None
    gateway: str | None = None
    certificates: str | os.PathLike[str] | None = None
    slots: int | None = None
    device: str | None = None
    programs: str | os.PathLike[str] | None = None
    retry: bool = False
    progress: bool = True


def evaluate(*data_and_models: Any, **keys: Any) -> Report:
    """Compares models on data in memory.

        evaluate(X, y, models)
        evaluate(X, y, metadata, models)      # as a MOABB paradigm gives them
        evaluate(epochs, models)              # MNE's Epochs, labelled by their events

    `models` maps each name to a scikit-learn estimator, a list of built-in steps (which an estimator may end), or a
    configuration as in a sweep file.

    The data are described by `subject`, `session`, `split`, `channels`, `sampling_rate`, `task`, and `dataset` for a
    data set's other keys. The options are those of `run`. All else is a key of the sweep: `protocol`, `seeds`,
    `metrics`, `permutations`, ...
    """
    data, models = (data_and_models, keys.pop("models")) if "models" in keys else _split_off_last(data_and_models)
    if not isinstance(models, Mapping) or not models:
        raise InputError('the last argument must be the models by name, such as {"MDM": ["mdm"]}.')
    options = Options(**{field.name: keys.pop(field.name) for field in fields(Options) if field.name in keys})
    with new_document() as document:
        return _run(["run", *document.of_arrays(data, models, keys)], options, document)


def run(sweep: str | os.PathLike[str] | Mapping[str, Any], **options: Any) -> Report:
    """Runs a sweep file, or a dict of the same keys, in which a pipeline may end with an estimator.

    The options are `home`, `server`, `token`, `gateway`, `certificates`, `slots`, `device`, `programs`, `retry` and
    `progress`.
    """
    with new_document() as document:
        return _run(["run", *document.of_sweep(sweep)], Options(**options), document)


def reproduce(
    paper: str,
    *,
    dataset: str | Sequence[str] = (),
    method: str | Sequence[str] = (),
    data: str | os.PathLike[str] | None = None,
    seeds: int | None = None,
    **options: Any,
) -> Report:
    """Runs a paper's own recipes. `data` is the folder of your copy of the data set. The options are `run`'s."""
    arguments = ["reproduce", paper, *flag("--data", data), *flag("--seeds", seeds)]
    for name, chosen in (("--dataset", dataset), ("--method", method)):
        arguments += [f"{name}={each}" for each in ([chosen] if isinstance(chosen, str) else chosen)]
    with new_document() as document:
        return _run(arguments, Options(**options), document)


def _split_off_last(arguments: tuple[Any, ...]) -> tuple[tuple[Any, ...], Any]:
    return arguments[:-1], arguments[-1] if arguments else None


def _run(arguments: list[str], options: Options, document: Document) -> Report:
    has_estimators = document.programs.file.exists()
    if has_estimators and options.programs is not None:
        raise InputError("a sweep has estimators or 'programs', not both. Run them as two sweeps, and compare those.")
    arguments += ["--json", *flag("--programs", document.programs.file if has_estimators else options.programs)]
    for name in ("gateway", "certificates", "slots", "device"):
        arguments += flag(f"--{name}", getattr(options, name))
    if options.retry:
        arguments.append("--retry")

    home = None if options.home is None else os.path.abspath(options.home)
    connection = Connection(home, options.server, options.token)
    try:
        answer = connection.call(arguments, progress=options.progress, scratch=document.folder)
    except InputError as error:
        if has_estimators and "--programs FILE" in str(error):
            raise InputError(
                "no worker of that server has this estimator, and a server never takes code from a sweep. Give "
                "gateway= to bring a worker of your own, or give its operator what spdbench.export writes.") from error
        raise

    report = Report(answer.json(), connection)
    if answer.failures and all(run["state"] != "succeeded" for run in report.json["runs"]):
        raise RunsFailedError("\n".join(answer.failures), report)
    answer.warnings += [f"failed: {text}" for text in answer.failures]
    if report.json["state"] != "completed":
        answer.warnings.append(f"the sweep is {report.json['state']}, so its scores are of some runs only.")
    answer.warn()
    return report

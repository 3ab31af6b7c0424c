from __future__ import annotations

import io
import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._command import Connection, flag
from ._errors import SpdBenchError
from ._labels import values_of

if TYPE_CHECKING:
    from pandas import DataFrame

NOTEBOOK_STYLE = """<style>
.spdbench h1 { font-size: 1.3em } .spdbench h2 { font-size: 1.1em }
.spdbench td, .spdbench th { text-align: left } .spdbench .number { text-align: right; white-space: nowrap }
.spdbench .plots { display: flex; flex-wrap: wrap; gap: 1em } .spdbench figure { margin: 0; width: 30em }
.spdbench svg { max-width: 100%; height: auto; background: white } .spdbench figcaption { font-size: 0.85em }
</style>"""


@dataclass(frozen=True, repr=False)
class Plot:
    """A plot, which a notebook shows."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg


class Report:
    """A sweep's results. Printed, or last in a notebook's cell, it shows the comparison.

    `json` is the whole report. Predictions, plots and exports are fetched from the home or server when first used.
    """

    def __init__(self, json: dict[str, Any], connection: Connection) -> None:
        self.json = json
        self.id: str = json["id"]
        self.warnings: list[str] = json["warnings"]
        self._connection = connection

    @cached_property
    def rows(self) -> DataFrame:
        """One for each data set, configuration and metric. Scores are fractions."""
        return _frame(self.json["rows"]).astype(dict.fromkeys(["mean", "std", "max", "difference"], float))

    @cached_property
    def runs(self) -> DataFrame:
        """One for each run, with its `metrics` also as columns."""
        metrics = _frame([run["metrics"] or {} for run in self.json["runs"]]).astype(float)
        return _frame(self.json["runs"]).join(metrics)

    @cached_property
    def checks(self) -> DataFrame:
        """Whatever should make a reader doubt a score."""
        return _frame(self.json["checks"], ["code", "dataset", "config", "message"])

    @cached_property
    def predictions(self) -> DataFrame:
        """One for each test sample of each run. `sample` counts from 0, among the samples that were not dropped."""
        import pandas as pd

        texts = ["run", "dataset", "config", "fold", "unit", "truth", "predicted", "checks", "saw"]
        table = pd.read_csv(
            io.BytesIO(self._export("predictions-csv")),
            dtype=dict.fromkeys(texts, object),
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
        )
        for name in texts:
            table[name] = table[name].map(_unguarded, na_action="ignore")
        names = list({*table["truth"], *table["predicted"]})
        values = dict(zip(names, values_of(names)))
        for name in ("truth", "predicted"):
            table[name] = table[name].map(values)
        return table

    def compare(self, *others: Report, metric: str | None = None) -> DataFrame:
        """Tests each configuration against each other one, also those of other sweeps."""
        sweeps = [report.id for report in (self, *others)]
        answer = self._connection.call(["compare", *sweeps, *flag("--metric", metric), "--json"])
        answer.warn()
        return _frame(answer.json()["pairs"])

    def plot(self, name: str | None = None) -> Plot:
        """The comparison, or another plot. An unknown name is answered with those that there are."""
        return Plot(self._export("svg", name).decode())

    def save(self, path: str | os.PathLike[str], format: str | None = None, plot: str | None = None) -> None:
        """Writes an export, by the file's ending unless `format` is given: csv, json, md, tex, html, svg, png, ..."""
        Path(path).write_bytes(self._export(format or Path(path).suffix.lstrip("."), plot))

    def __repr__(self) -> str:
        try:
            return self._table
        except SpdBenchError:
            # Its home has been deleted, or its server is away.
            return str(self.rows.to_string())

    def _repr_html_(self) -> str:
        body = self._export("html").decode().partition("<main>")[2].rpartition("</main>")[0]
        # tex2jax_ignore keeps a notebook from reading the dollars in a name as mathematics.
        return f'{NOTEBOOK_STYLE}<div class="spdbench tex2jax_ignore mathjax_ignore">{body}</div>'

    @cached_property
    def _table(self) -> str:
        return self._connection.call(["report", self.id]).output.decode().rstrip()

    def _export(self, format: str, plot: str | None = None) -> bytes:
        return self._connection.call(["report", self.id, *flag("--format", format), *flag("--plot", plot)]).output


def _frame(records: list[dict[str, Any]], columns: list[str] | None = None) -> DataFrame:
    import pandas as pd

    return pd.DataFrame(records, columns=columns)


def _unguarded(cell: str) -> str:
    """The export puts an apostrophe before text that a spreadsheet would run as a formula."""
    return re.sub(r"^'(?=\s*[=+\-@])", "", cell)

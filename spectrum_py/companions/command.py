"""What `spectrum-py model NAME [INPUT]` works out."""

import csv
import io
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from spectrum_py.companions import MODELS
from spectrum_py.companions.files import is_model_file, read_assumptions, read_table
from spectrum_py.companions.model import Assumptions, Findings, Model
from spectrum_py.companions.report import about
from spectrum_py.content.blocks import Table
from spectrum_py.engine import run
from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath, prefix_errors
from spectrum_py.formats.pjnz import read_pjnz
from spectrum_py.formats.projection_file import read_projection
from spectrum_py.i18n import _
from spectrum_py.projection import Projection

_PROJECTION_READERS: dict[str, Callable[[Path], Projection]] = {
    ".spectrum": read_projection,
    ".pjnz": read_pjnz,
}


def run_model(
    name: str, given: FilePath | Projection | None = None, warn: Callable[[str], None] | None = None
) -> tuple[str, list[Table]]:
    """The CSV, and the tables to print. `warn` is given the notes that the CSV cannot contain."""
    if name not in MODELS:
        message = _("No model is named “{name}”. The models are: {names}")
        raise InputError(message.format(name=name, names=", ".join(MODELS)))
    model = MODELS[name]
    notes: list[str] = []
    if given is None:
        inputs = model.assumptions()
        found = inputs.findings()
    elif isinstance(given, Projection):
        inputs, notes = _taken_from(model, given)
        found = inputs.findings()
    else:
        inputs, notes = _read(model, Path(given))
        with prefix_errors(Path(given).name):
            found = inputs.findings()
    notes += found.warnings
    if warn:
        for note in notes:
            warn(note)
    tables = [block for block in found.blocks if isinstance(block, Table)]
    closing = [*found.headline.splitlines(), *([] if warn else notes), *about(inputs)]
    tables[0] = replace(tables[0], notes=[*tables[0].notes, *closing])
    return _as_csv(found), tables


def _read(model: Model, path: Path) -> tuple[Assumptions, list[str]]:
    if is_model_file(path):
        return read_assumptions(path, model), []
    if reader := _PROJECTION_READERS.get(path.suffix.lower()):
        projection = reader(path)
        with prefix_errors(path.name):
            return _taken_from(model, projection)
    return read_table(model.assumptions(), path), []


def _taken_from(model: Model, projection: Projection) -> tuple[Assumptions, list[str]]:
    inputs = model.assumptions()
    year = min(max(inputs.year_to_take, projection.first_year), projection.last_year)
    taken = inputs.taken_from(run(projection), year)
    return taken, [*dict.fromkeys(taken.sources.values()), _(model.takes)]


def _as_csv(found: Findings) -> str:
    def text(cell: str | int | float) -> str:
        if isinstance(cell, str):
            return cell
        return "" if math.isnan(cell) else f"{cell:z.8f}".rstrip("0").rstrip(".")

    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(text, row) for row in found.records)
    return buffer.getvalue()

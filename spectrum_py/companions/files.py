"""A companion model's inputs in its own file, and its table of inputs in a spreadsheet."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions import MODELS
from spectrum_py.companions.model import Assumptions, InputTable, Model
from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_files import grid_in, write_grid
from spectrum_py.formats.io.outputs import check_kind
from spectrum_py.formats.io.readable_json import Node, decode, encode, refuse_newer
from spectrum_py.formats.io.reading import MEGABYTE, FilePath, prefix_errors, quoted, read_bytes
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.formats.spreadsheets.sheets import SHEET_SIZE_LIMIT, plain, read_sheets
from spectrum_py.i18n import _, in_every_language
from spectrum_py.projection.declaration import PERCENT

SUFFIX = ".spectrum-model"
FORMAT = "Spectrum-Py model"
FORMAT_VERSION = 2
_PARTS = ("format", "format_version", "model", "sources", "inputs")


def write_assumptions(inputs: Assumptions, path: FilePath) -> None:
    """A failure raises InputError and leaves the old file unchanged."""
    check_kind(path, "model")
    stored = {name: inputs[name] for name in inputs.model.inputs if name in inputs.values}
    parts = (
        FORMAT,
        FORMAT_VERSION,
        inputs.model.name,
        dict(sorted(inputs.sources.items())),
        stored,
    )
    write_atomically(path, encode(dict(zip(_PARTS, parts, strict=True))))


def is_model_file(path: FilePath) -> bool:
    """By its name, or failing that by how it begins."""
    if Path(path).suffix.lower() == SUFFIX:
        return True
    try:
        with Path(path).open("rb") as file:
            return f'"{FORMAT}"'.encode() in file.read(200).replace(b"\0", b"")
    except (OSError, ValueError):
        return False


def read_assumptions(path: FilePath, expected: Model | None = None) -> Assumptions:
    """Raises InputError, with one line that names the file."""
    with prefix_errors(Path(path).name):
        document = decode(read_bytes(path, 10 * MEGABYTE))
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise InputError(_("it is not a file of a Spectrum-Py model"))
        version = document.get("format_version")
        if type(version) is not int or version < 1:
            raise Node(version, "format_version").refusal(_("a version number is needed"))
        refuse_newer(version, FORMAT_VERSION)
        parts = Node(document).exactly(_PARTS)
        name = parts["model"].text()
        if name not in MODELS:
            raise parts["model"].refusal(_("“{name}” is not known").format(name=quoted(name)))
        model = MODELS[name]
        if expected not in (None, model):
            raise InputError(_("it belongs to another model: {model}").format(model=_(model.label)))
        inputs = model.assumptions(**_values(model, parts["inputs"], version))
        for key, note in parts["sources"].exactly((), model.inputs).items():
            inputs = inputs.with_source(key, note.text())
        return inputs


def _values(model: Model, node: Node, version: int) -> dict[str, Any]:
    absent = model.added_in_version_2 if version == 1 else ()
    stored = {name: entry for name, entry in model.inputs.items() if entry.read is None}
    values: dict[str, Any] = {}
    for name, cells in node.exactly([name for name in stored if name not in absent]).items():
        entry = stored[name]
        depth = len(entry.axes) + entry.yearly
        values[name] = cells.text() if entry.choices else cells.array(*[None] * depth)
    return values


def _table_of(model: Model) -> InputTable:
    if model.table is None:
        message = _("{model} has no table of inputs to read from a spreadsheet")
        raise InputError(message.format(model=_(model.label)))
    return model.table


def _labels(model: Model, in_file: Collection[str] = ()) -> tuple[list[str], list[str]]:
    """Rows and columns, each as the file has it if it does: in any language, with % or without."""

    def spelling(label: str, unit: str = "") -> str:
        names = in_every_language(lambda: _(label))
        ways = [name + end for name in names for end in (" (%)" * (unit == PERCENT), "")]
        return next((way for way in ways if plain(way) in in_file), ways[0])

    entries = [model.inputs[name] for name in _table_of(model).columns]
    return [*map(spelling, entries[0].axes[0].items)], [spelling(e.label, e.unit) for e in entries]


def write_table(inputs: Assumptions, path: FilePath) -> None:
    """The spreadsheet that `read_table` reads, as .xlsx or .csv."""
    model = inputs.model
    values = np.column_stack([inputs[name] for name in _table_of(model).columns])
    write_grid(path, _(model.label), *_labels(model), values)


def _read_grid(model: Model, path: FilePath) -> Array:
    with prefix_errors(Path(path).name):
        sheets = read_sheets(read_bytes(path, SHEET_SIZE_LIMIT))
        cells = {cell for sheet in sheets for row in sheet.rows.values() for cell in row}
        return grid_in(sheets, [_labels(model, {plain(c) for c in cells if isinstance(c, str)})])


def read_table(inputs: Assumptions, path: FilePath) -> Assumptions:
    """`inputs` with their table replaced. An empty cell is never filled from the earlier one."""
    table = _table_of(inputs.model)
    columns = zip(table.columns, _read_grid(inputs.model, path).T, strict=True)
    given = {k: v for k, v in columns if k not in table.optional or not np.isnan(v).all()}
    with prefix_errors(Path(path).name):
        read = inputs.with_values(**given)
        read = read.with_values(**table.then(read))
    for name in given.keys() - inputs.sources.keys():
        read = read.with_source(name, _("Read from {file}").format(file=Path(path).name))
    return read

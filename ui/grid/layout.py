"""How inputs are laid out as one table of rows and columns."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, in_every_language
from spectrum_py.projection.declaration import Input

_FEW_ROWS = 8
#: In a longer list of tables, an input is easier to find under its own name.
_FEW_TABLES = 4
_INDENT = "    "


def titled(entry: Input) -> str:
    """The input's label, with its unit."""
    if not entry.unit:
        return _(entry.label)
    return _("{label} ({unit})").format(label=_(entry.label), unit=_(entry.unit))


def group_inputs(inputs: Sequence[Input]) -> list[tuple[Input, ...]]:
    """The arrays among `inputs`, gathered into those that share a grid."""
    arrays = [entry for entry in inputs if entry.is_array]
    yearly = [entry for entry in arrays if entry.yearly]
    large = [entry for entry in yearly if math.prod(entry.shape([0])) > _FEW_ROWS]
    # A lone large input joins the small ones, unless one of those is a view of it.
    apart = large if len(large) > 1 or any(entry.read for entry in yearly) else []
    groups: dict[object, list[Input]] = {}
    for entry in arrays:
        if entry.yearly:
            key: object = entry if entry in apart else "yearly"
        else:
            key = tuple(entry.row_labels()) if len(entry.column_labels()) <= 2 else entry
        groups.setdefault(key, []).append(entry)
    if len(groups) > _FEW_TABLES:
        return [(entry,) for entry in arrays]
    return [tuple(sorted(group, key=large.__contains__)) for group in groups.values()]


@dataclass(frozen=True, eq=False)
class Part:
    """The cells that one input takes."""

    entry: Input
    rows: slice
    columns: slice

    def contains(self, row: int, column: int) -> bool:
        return (
            self.rows.start <= row < self.rows.stop
            and self.columns.start <= column < self.columns.stop
        )

    def mask(self, shape: tuple[int, int]) -> NDArray[np.bool_]:
        inside = np.zeros(shape, dtype=bool)
        inside[self.rows, self.columns] = True
        return inside


class GridLayout:
    """Yearly inputs one under another, or tables with the same rows side by side."""

    def __init__(self, inputs: Sequence[Input], years: Sequence[int]) -> None:
        self.inputs, self.years = tuple(inputs), years
        self.yearly = any(entry.yearly for entry in inputs)
        self.parts: list[Part] = []
        #: Labels name a row or column in full; headers are their shorter form on the screen.
        labels: list[str] = []
        headers: list[str] = []
        shared: list[str] = []
        for entry in inputs:
            rows, columns = entry.row_labels(), entry.column_labels(years)
            own, shared = (rows, columns) if self.yearly else (columns, rows)
            span, whole = slice(len(labels), len(labels) + len(own)), slice(0, len(shared))
            self.parts.append(Part(entry, *((span, whole) if self.yearly else (whole, span))))
            labels += self._labels(entry, own)
            headers += self._headers(entry, own)
        self.row_labels, self.column_labels = (labels, shared) if self.yearly else (shared, labels)
        self.row_headers, self.column_headers = (
            (headers, shared) if self.yearly else (shared, headers)
        )
        self.shape = len(self.row_labels), len(self.column_labels)

    def _labels(self, entry: Input, own: list[str]) -> list[str]:
        if len(own) == 1 or len(self.inputs) == 1:
            return own
        return [f"{_(entry.label)}, {label}" for label in own]

    def _headers(self, entry: Input, own: list[str]) -> list[str]:
        width = 40 if self.yearly else 20
        if not self.yearly and len(self.inputs) > 1:
            # Short lines, so that the columns of a narrow grid show without scrolling.
            width = min(width, max(14, len(titled(entry)) // 2 + 2))
        title = textwrap.fill(titled(entry), width, break_long_words=False)
        if len(own) == 1:
            return [title]
        if not self.yearly:
            wrapped = [textwrap.fill(label, 16, break_long_words=False) for label in own]
            return wrapped if len(self.inputs) == 1 else [f"{title}\n{text}" for text in wrapped]
        if len(self.inputs) == 1:
            return own
        return [_INDENT + label for label in own]

    def labels_in_every_language(self) -> list[tuple[list[str], list[str]]]:
        sheets = in_every_language(lambda: GridLayout(self.inputs, self.years))
        return [(sheet.row_labels, sheet.column_labels) for sheet in sheets]

    @property
    def group_titles(self) -> dict[int, str]:
        """The first row of each input that has several, to its heading."""
        grouped = self.parts if self.yearly and len(self.parts) > 1 else []
        return {part.rows.start: titled(part.entry) for part in grouped if part.entry.axes}

    @property
    def title(self) -> str:
        return " · ".join(map(titled, self.inputs))

    def part_at(self, row: int, column: int) -> Part:
        return next(p for p in self.parts if row < p.rows.stop and column < p.columns.stop)

    def place(self, row: int, column: int) -> str:
        return f"{self.row_labels[row]}, {self.column_labels[column]}"

    def read(self, value_of: Callable[[Input], Any]) -> Array:
        cells = np.empty(self.shape)
        for part in self.parts:
            cells[part.rows, part.columns] = part.entry.to_grid(value_of(part.entry))
        return cells

    def split(self, cells: NDArray) -> dict[Input, NDArray]:
        return {part.entry: cells[part.rows, part.columns] for part in self.parts}

    def changes(self, before: Array, after: Array) -> dict[Input, Array]:
        """The inputs that differ. Raises InputError for the first cell that cannot be."""
        differs = (before != after) & ~(np.isnan(before) & np.isnan(after))
        for row, column in np.argwhere(differs).tolist():
            if cause := self.part_at(row, column).entry.refusal(float(after[row, column])):
                place = self.place(row, column)
                raise InputError(_("{place}: {cause}").format(place=place, cause=cause))
        return {
            part.entry: part.entry.from_grid(after[part.rows, part.columns], self.years)
            for part in self.parts
            if differs[part.rows, part.columns].any()
        }

"""Any grid of inputs to a spreadsheet, and back.

Cells are matched by their row and column labels, in any order and either way round. Where
the sheet has no labels for an axis, it must have just the grid's number of rows or columns.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_cells import read_cells
from spectrum_py.formats.io.reading import FilePath, quoted
from spectrum_py.formats.series import vocabulary
from spectrum_py.formats.series.meaning import COUNTS, meaning_of
from spectrum_py.formats.spreadsheets.figures import is_figure
from spectrum_py.formats.spreadsheets.numbers import Cell, is_number
from spectrum_py.formats.spreadsheets.sheet_writer import write_sheet
from spectrum_py.formats.spreadsheets.sheets import (
    Sheet,
    as_text,
    plain,
)
from spectrum_py.formats.spreadsheets.years import year_of
from spectrum_py.i18n import _

# The words of labels that differ by language or habit, and those that add nothing.
_SAME_WORDS = {
    **dict.fromkeys(("m", "h"), "male"),
    **dict.fromkeys(("age", "ages", "aged", "ans", "anos", "years", "to", "a", "and", "et"), ""),
    **dict.fromkeys(("de", "y", "e"), ""),
    **dict.fromkeys(("over", "plus", "mas", "mais"), "+"),
    "f": "female",
    "naissance": "birth",
}
#: Index in the grid to index in the sheet.
Matches = dict[int, int]
#: Column to what is there, for the cells that are not empty.
Line = dict[int, Cell]
#: Those of the rows, and of the columns.
Labels = tuple[Sequence[str], Sequence[str]]
#: Each input's cells in the grid, and whether they are counts: see `Notation.of`.
Parts = Sequence[tuple[NDArray[np.bool_], bool | None]]


def write_grid(
    path: FilePath,
    title: str,
    row_labels: Sequence[str],
    column_labels: Sequence[str],
    values: Array,
) -> None:
    """Save as .xlsx or .csv, by the name's ending. Raises InputError."""
    header: list[Cell] = ["", *(year_of(label) or label for label in column_labels)]
    rows = [
        [label, *row] for label, row in zip(row_labels, np.asarray(values).tolist(), strict=True)
    ]
    write_sheet(path, title, [header, *rows])


@lru_cache(maxsize=8192)
def _key(label: Cell) -> str:
    if year := year_of(label):
        return str(year)
    text = vocabulary.UNITS["thousands"].sub("", plain(label))
    text = vocabulary.FEMALE.sub("female", vocabulary.MALE.sub("male", text))
    return " ".join(filter(None, (_SAME_WORDS.get(word, word) for word in text.split())))


def _is_total(label: Cell) -> bool:
    meaning = meaning_of(as_text(label))
    return (meaning.total or meaning.sex == "both") and not meaning.rest


@dataclass(frozen=True, eq=False)
class _View:
    """A sheet as it is, or turned so that its columns are the grid's rows."""

    sheet: Sheet
    turned: bool
    lines: dict[int, Line]

    @classmethod
    def of(cls, sheet: Sheet, turned: bool) -> "_View":
        lines: dict[int, Line] = {}
        for r, row in sheet.rows.items():
            for c, cell in enumerate(row):
                if cell != "":
                    lines.setdefault(c if turned else r, {})[r if turned else c] = cell
        return cls(sheet, turned, dict(sorted(lines.items())))

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(column, row) if self.turned else self.sheet.place(row, column)

    def error(self, row: int, column: int, cause: str) -> InputError:
        return InputError(_("{place}: {cause}").format(place=self.place(row, column), cause=cause))


@dataclass(frozen=True)
class _Placement:
    """Where in a sheet the grid's rows and columns are."""

    view: _View
    rows: Matches
    columns: Matches
    #: The grid has one column, and was looked for as one row.
    as_list: bool = False

    def read(self, shape: tuple[int, int], parts: Parts) -> Array:
        cells = {
            (j, i) if self.as_list else (i, j): (row, column)
            for i, row in self.rows.items()
            for j, column in self.columns.items()
        }
        grid = np.full(shape, np.nan)
        for inside, count in parts:
            own = [at for at in cells if inside[at]]
            numbers = self._numbers([cells[at] for at in own], count)
            for at, number in zip(own, numbers, strict=True):
                grid[at] = number
        return grid

    def _numbers(self, places: list[tuple[int, int]], count: bool | None) -> list[float]:
        view = self.view
        cells = [view.lines[row].get(column, "") for row, column in places]
        return read_cells(cells, count, view.sheet.usual_mark(), lambda k: view.place(*places[k]))


def grid_in(sheets: list[Sheet], choices: list[Labels], parts: Parts = ()) -> Array:
    """(row, column), with NaN where the sheets give nothing. Raises InputError.

    `choices` has the labels in each language.
    """
    rows, columns = _in_the_language_of(sheets, choices)
    shape = len(rows), len(columns)
    parts = parts or [(np.ones(shape, dtype=bool), None)]
    first, *others = _placements(sheets, rows, columns)
    grid = first.read(shape, parts)
    for other in others:
        if not np.array_equal(grid, other.read(shape, parts), equal_nan=True):
            cause = _("the sheets “{first}” and “{second}” both fit the grid; keep only one")
            names = quoted(first.view.sheet.name), quoted(other.view.sheet.name)
            raise InputError(cause.format(first=names[0], second=names[1]))
    multiple = _stated_multiple(first.view.sheet)
    for inside, count in parts:
        grid[inside] *= multiple if count else 1
    return grid


def _stated_multiple(sheet: Sheet) -> float:
    """The UN gives populations in thousands, and says so in a title or a heading."""
    texts = {cell for row in sheet.rows.values() for cell in row if not is_figure(cell)}
    return max((COUNTS.get(meaning_of(as_text(text)).unit, 1) for text in texts), default=1)


def _in_the_language_of(sheets: list[Sheet], choices: list[Labels]) -> tuple[list[str], list[str]]:
    """As keys, the first of the labels that share the most words with the file."""
    cells = {cell for sheet in sheets for row in sheet.rows.values() for cell in row}
    words = {word for cell in cells if not is_number(cell) for word in _key(cell).split()}
    keys = [(list(map(_key, rows)), list(map(_key, columns))) for rows, columns in choices]
    return max(keys, key=lambda pair: len(words.intersection(" ".join(chain(*pair)).split())))


def _placements(sheets: list[Sheet], rows: list[str], columns: list[str]) -> list[_Placement]:
    """Every sheet that fits. One that nearly fits matters only if no other does."""
    for find in (_by_labels, _by_shape):
        found, errors = [], []
        for sheet in sheets:
            try:
                placement = find([_View.of(sheet, False), _View.of(sheet, True)], rows, columns)
                found += [placement] if placement and placement.rows else []
            except InputError as error:
                errors.append(error)
        if found:
            return found
        if errors:
            raise errors[0]
    raise InputError(
        _(
            "no table has the grid's labels, or just {rows} × {columns} numbers; save the grid to "
            "a spreadsheet to see its layout"
        ).format(rows=len(rows), columns=len(columns))
    )


def _by_labels(views: list[_View], rows: list[str], columns: list[str]) -> _Placement | None:
    """Find the fullest header of the columns, then name the lines under it."""
    if len(columns) == 1 and len(rows) > 1:
        placement = _by_labels(views, columns, rows)
        return placement and replace(placement, as_list=True)
    index = {label: k for k, label in enumerate(columns)}
    headers = ((v, top, _header(line, index)) for v in views for top, line in v.lines.items())
    view, top, matched = max(headers, key=lambda header: len(header[2]), default=(views[0], 0, {}))
    if not matched:
        return None
    _refuse_repeats(view, top, matched)
    left = min(_headed(view.lines[top], matched))
    body = {}
    for row, line in view.lines.items():
        cells = [line[column] for column in line.keys() & matched.keys()]
        if (
            row > top
            and cells
            and (any(map(is_number, cells)) or _key(line.get(left - 1, "")) in rows)
        ):
            body[row] = line
    if not view.turned:
        view.sheet.refuse_split_numbers(top, body)
    elif len(view.sheet.rows.get(left - 1, [])) > 1:
        view.sheet.refuse_split_numbers(left - 1, matched)
    if len(matched) < len(columns):
        _refuse_unlabelled(view, top, _headed(view.lines[top], matched), body, rows)
    places = {k: column for column, k in matched.items()}
    return _Placement(view, _name_lines(view, body, left, rows), places)


def _headed(line: Line, matched: dict[int, int]) -> set[int]:
    """A header's own columns: those matched, and years that the grid does not have."""
    return {column for column, cell in line.items() if column in matched or year_of(cell)}


def _header(line: Line, index: dict[str, int]) -> dict[int, int]:
    """Column to index of label; nothing if these are figures that happen to be ages or years."""
    matched = {column: index[key] for column, cell in line.items() if (key := _key(cell)) in index}
    if matched and all(is_number(line[column]) for column in matched):
        headed = _headed(line, matched)
        figures = sum(is_number(line[column]) for column in line.keys() - headed)
        if 4 * figures > len(headed) or 2 * len(set(matched.values())) <= len(matched):
            return {}
    return matched


def _refuse_repeats(view: _View, top: int, matched: dict[int, int]) -> None:
    seen = set()
    for column, k in matched.items():
        if k in seen:
            text = quoted(as_text(view.lines[top][column]))
            raise view.error(top, column, _("“{text}” is given twice").format(text=text))
        seen.add(k)


def _refuse_unlabelled(
    view: _View, top: int, headed: set[int], body: dict[int, Line], labels: list[str]
) -> None:
    """Figures under a wrong or missing heading may be a column that was not found."""
    # Numbers left of the header may be the lines' own labels: years, or single ages.
    names = {found[1] for label in labels if (found := re.fullmatch(r"\D*(\d+)[^\d+]*", label))}
    figures: dict[int, set[str]] = {}
    for line in body.values():
        for column in line.keys() - headed:
            if column >= min(headed) - 1 and is_number(line[column]):
                figures.setdefault(column, set()).add(_key(line[column]))
    for column, keys in sorted(figures.items()):
        heading = view.lines[top].get(column, "")
        names_lines = column < min(headed) and not keys.isdisjoint(names)
        if not names_lines and not _is_total(heading):
            raise view.error(top, column, _not_in_grid(as_text(heading)))


def _not_in_grid(label: str) -> str:
    if label:
        return _("“{text}” is not in the grid").format(text=quoted(label))
    return _("these figures need a label, as the grid has another number of lines")


def _name_lines(view: _View, body: dict[int, Line], left: int, labels: list[str]) -> Matches:
    """Match lines by the cells on their left, of which an empty one repeats that above it."""
    index = {label: k for k, label in enumerate(labels)}
    named: Matches = {}
    unknown: dict[int, str] = {}
    above: Line = {}
    for row, line in body.items():
        own = {column: cell for column, cell in line.items() if column < left}
        above = {c: cell for c, cell in above.items() if own and c < min(own)} | own
        parts = [as_text(cell) for cell in above.values()][-4:]
        tails = [parts[k:] for k in range(len(parts))]
        keys = (_key(" ".join(words)) for words in (*tails, parts[::-1], parts[:1]))
        found = next((index[key] for key in keys if key in index), None)
        if found in named:
            cause = _("“{text}” is given twice").format(text=quoted(" ".join(parts)))
            raise view.error(row, max(own, default=0), cause)
        if found is not None:
            named[found] = row
        elif not any(_is_total(part) for part in parts):
            unknown[row] = " ".join(parts)
    labels_optional = len(labels) == 1 or not any(unknown.values())
    if labels_optional and not named and len(unknown) == len(labels):
        return dict(enumerate(unknown))
    if unknown and len(named) < len(labels):
        row, text = next(iter(unknown.items()))
        raise view.error(row, max(left - 1, 0), _not_in_grid(text))
    return named


def _by_shape(views: list[_View], rows: list[str], columns: list[str]) -> _Placement | None:
    """Numbers with no header. Titles and notes are ignored; labels must be the grid's."""
    for view in views:
        body = {row: line for row, line in view.lines.items() if any(map(is_number, line.values()))}
        used = {column for line in body.values() for column in line if is_number(line[column])}
        if not used or max(used) - min(used) + 1 != len(columns):
            continue
        places, first = range(min(used), max(used) + 1), min(body)
        # A header that was not recognised says that these are other columns.
        other_years = len(places) > 1 and all(year_of(body[first].get(c, "")) for c in places)
        other_words = any(len(view.lines[r].keys() & used) > 1 for r in view.lines if r < first)
        labelled = min(body[first]) < places.start
        if not (other_years or other_words) and (labelled or len(body) == len(rows)):
            return _Placement(
                view, _name_lines(view, body, places.start, rows), dict(enumerate(places))
            )
    return None
